# Runs complete RAB assignment and relocation flows as fast as iuload and its peer can together.
# A new flow starts only when one ends (a closed loop), so the response times do not predict those at a fixed rate.
name: max-throughput
warm-up: 15s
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
  - {population: 512, fill: unlimited, for: 10s}
thresholds:
  flows: {success: 100%}
  violations: 0
