# A busy hour in half a minute: voice, video and data, with relocations and a few failures, as in a live network.
# The holding times are about a thirtieth of real ones. For a soak test, make them and the load longer.
name: busy-hour
flows:
  voice-call:
    weight: 40
    domain: cs
    steps:
      - page
      - common-id
      - security-mode
      - rab-setup: amr-12.2
      - hold: {exponential: 1500ms}
      - choose:
          - {weight: 85}
          - {weight: 10, steps: [relocate]}
          - {weight: 5, steps: [relocate-out: gsm]}
      - hold: {exponential: 1500ms}
      - iu-release
  video-call:
    weight: 2
    domain: cs
    steps: [page, common-id, security-mode, rab-setup: video-64k, hold: {exponential: 2s}, iu-release]
  text-message:
    weight: 13
    domain: cs
    steps: [page, common-id, security-mode, direct-transfer, iu-release]
  data-session:
    weight: 35
    domain: ps
    steps:
      - page
      - common-id
      - security-mode
      - rab-setup: interactive-384k
      - hold: {exponential: 1s}
      - choose:
          - {weight: 6, steps: [rab-modify: hspa]}
          - {weight: 1, steps: [relocate]}
          - {weight: 3}
      - hold: {exponential: 1s}
      - rnc-starts: iu-release-request
  call-with-data:
    weight: 5
    domain: cs
    steps:
      - page
      - page: ps
      - security-mode
      - security-mode: ps
      - rab-setup: amr-12.2
      - rab-setup: interactive-384k
      - hold: {exponential: 1s}
      - relocate
      - location-report
      - hold: {exponential: 1s}
      - iu-release
  inbound-relocation:
    weight: 5
    domain: ps
    steps: [relocate-in: hspa, hold: {exponential: 1s}, iu-release]
load:
  - {ramp: 200/s..2000/s, for: 5s}
  - {rate: 2000/s, for: 20s, arrivals: poisson}
drain: 10s
thresholds:
  rab-assignment: {p99: 150ms, success: 99.5%}
  relocation: {p99: 150ms, success: 99%}
  flows: {success: 99%}
  violations: 0
simulated-rnc:
  service-time: 2ms
  rab-failures: 0.1%
  rab-queuing: 0.2%
  queuing-time: 50ms
