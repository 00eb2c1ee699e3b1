# Each step with which the core speaks NAS, for SchemaTest to probe.
subscribers: {imsi: 001010000000001..001010000000002, msisdn: 1001, k: "00000000000000000000000000000001", opc: "00000000000000000000000000000002"}
flows:
  welcome:
    steps: [initial-ue: location-update, identify, authenticate, accept]
  refusal:
    steps: [initial-ue: call, reject]
  call:
    steps: [page, offer-call, serve, clear-call]
