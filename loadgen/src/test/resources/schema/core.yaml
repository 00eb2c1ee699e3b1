# Each step of the core, and each section that needs other keys beside it, for SchemaTest to probe.
flows:
  all:
    domain: ps
    steps:
      - page
      - common-id
      - security-mode
      - rab-setup: own
      - rab-modify: hspa
      - rab-assignment: {setup: {bearer: hspa}}
      - srns-context
      - data-volume-report
      - srns-data-forward
      - location-report: direct
      - location-related-data: keys-gps
      - direct-transfer
      - invoke-trace
      - deactivate-trace
      - error-indication
      - overload
      - rnc-starts: overload
      - await: overload
      - relocate
      - repeat: {times: 2, steps: [hold: 1s]}
      - choose: {among: [{steps: [hold: 1s]}]}
      - rab-assignment: {release: {id: 5}}
      - rab-release
      - iu-release
  in:
    domain: ps
    steps: [relocate-in: hspa, forward-srns-context, relocate-out]
  spoilt:
    steps: [page, security-mode: {fault: {kind: truncated}}, reset-resource]
  restart:
    steps: [page, reset]
bearers:
  own:
    like: streaming-128k
    max-bit-rate: {down: 128k, up: 128k}
    alternative-guaranteed-bit-rate: {down-to: 8k}
load: [{rate: 1/s, for: 1s}]
simulated-rnc:
  stall: {at: 1s, for: 1s}
  starts: {overload: {share: 1%}}
