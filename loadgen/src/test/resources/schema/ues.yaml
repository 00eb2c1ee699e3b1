# Each step of a UE, for SchemaTest to probe.
subscribers: {imsi: 001010000000001..001010000000002, msisdn: 1001, k: "00000000000000000000000000000001", opc: "00000000000000000000000000000002"}
flows:
  cs:
    steps: [location-update, call, hang-up, imsi-detach]
  ps:
    steps: [attach, routing-area-update, service-request, activate-pdp, iu-release-request, deactivate-pdp, detach]
