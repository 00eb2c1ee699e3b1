# A core for an RNC that has real UEs or a UE simulator behind it. It registers and authenticates the UEs, accepts
# their calls and PDP contexts, and calls those that have registered. Without a link, iuload plays the UEs too.
#   iuload run profiles/answering-core.yaml --listen tcp://127.0.0.1:2905
name: answering-core
subscribers:
  # These keys are made up, and not secret. For real USIMs, name a CSV file here.
  imsi: 001010000000001..001010000100000
  k: 000102030405060708090a0b0c0d0e0f
  opc: 101112131415161718191a1b1c1d1e1f
network:
  rncs: [{point-code: 189}]
flows:
  location-update:
    steps: [initial-ue: location-update, authenticate, common-id, security-mode, accept, serve]
  call-from-ue:
    steps: [initial-ue: call, authenticate, common-id, security-mode, accept, serve: amr-12.2]
  imsi-detach:
    steps: [initial-ue: imsi-detach, accept]
  packet-service:
    domain: ps
    steps:
      - initial-ue: [attach, routing-area-update, service-request]
      - authenticate
      - common-id
      - security-mode
      - accept
      - serve: interactive-384k
  detach:
    domain: ps
    steps: [initial-ue: detach, accept]
  call-to-ue:                       # the only flow that the load starts
    tolerate: subscriber-busy
    steps:
      - page
      - authenticate
      - common-id
      - security-mode
      - offer-call
      - serve: {bearer: amr-12.2, until: active}
      - hold: 2s
      - clear-call
load: {rate: 2/s, for: 1m}
thresholds:
  flows: {success: 100%}
  violations: 0
