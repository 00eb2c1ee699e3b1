# The profile that runs if you name none: ten seconds of voice calls, data sessions and relocations, with about 25,000 UEs at once.
name: default
flows:
  voice-call:
    weight: 4
    domain: cs
    steps:
      - page
      - common-id
      - security-mode
      - rab-setup: amr-12.2
      - hold: 3s
      - iu-release
  data-session:
    weight: 3
    domain: ps
    steps:
      - page
      - common-id
      - security-mode
      - rab-setup: interactive-384k
      - hold: 1s
      - rab-modify: hspa
      - hold: 1500ms
      - rab-release
      - iu-release
  call-on-the-move:
    weight: 2
    domain: cs
    steps:
      - page
      - common-id
      - security-mode
      - rab-setup: amr-12.2
      - hold: 1s
      - relocate
      - hold: 1s
      - iu-release
  inbound-relocation:
    domain: ps
    steps:
      - relocate-in: [interactive-384k, streaming-128k]
      - hold: 2s
      - iu-release
load:
  - {rate: 10000/s, for: 10s}
thresholds:
  flows: {success: 100%}
  violations: 0
