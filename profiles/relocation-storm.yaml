# A train crosses the border between two RNCs. Every UE is relocated, many of them several times, and some relocations
# are cancelled.
name: relocation-storm
flows:
  passenger-on-a-call:
    weight: 3
    domain: cs
    steps:
      - relocate-in: amr-12.2
      - repeat:
          times: 3
          steps:
            - hold: {exponential: 100ms}
            - choose:
                - {weight: 9, steps: [relocate]}
                - {weight: 1, steps: [relocate: {cancel: true}]}
      - iu-release
  passenger-online:
    weight: 2
    domain: ps
    steps:
      - relocate-in: [hspa, streaming-128k]
      - hold: {exponential: 200ms}
      - relocate: ue-not-involved
      - hold: {exponential: 200ms}
      - relocate-out
load:
  - {rate: 200/s, for: 2s}
  - {ramp: 200/s..3000/s, for: 2s}
  - {rate: 3000/s, for: 4s, arrivals: poisson}
  - {rate: 200/s, for: 2s}
thresholds:
  flows: {success: 99%}
  relocation: {p99: 200ms, success: 99.9%}
  relocation-resource-allocation: {p99: 100ms}
  violations: 0
simulated-rnc:
  service-time: 1ms
