# The flows of max-throughput over a link. The warm-up cannot use that, so the first ten seconds compile its code.
name: linked
warm-up: 20s
flows:
  voice-call:
    domain: cs
    steps:
      - page
      - common-id
      - rab-setup: amr-12.2
      - iu-release
  inbound-relocation:
    domain: ps
    steps:
      - relocate-in: interactive-384k
      - iu-release
load:
  - {population: 512, fill: unlimited, for: 20s}
