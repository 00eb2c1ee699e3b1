# UEs that register, call and activate PDP contexts, as load for an MSC and an SGSN. Without a link, iuload plays the
# core too. The peer can also be answering-core.yaml in a second process, or "lab/osmocom-core --subscribers 1000".
#   iuload rnc profiles/ue-load.yaml --connect sctp://198.51.100.2:2905
name: ue-load
subscribers:
  # These keys are made up, and not secret.
  imsi: 001010000000001..001010000001000
  msisdn: 1001
  k: 000102030405060708090a0b0c0d0e0f
  opc: 101112131415161718191a1b1c1d1e1f
network:
  rncs: [{point-code: 189}]
flows:
  location-update:
    weight: 5
    steps: [location-update]
  call:
    weight: 2
    steps: [call, hold: 2s, hang-up]
  data-session:
    weight: 3
    steps: [activate-pdp: internet, hold: 2s, deactivate-pdp]
timers: {ring: 1s, reconnect: 200ms}    # Osmocom's core needs these pauses; real UEs pause too
load: {rate: 10/s, for: 30s, arrivals: poisson}
thresholds:
  flows: {success: 100%}
  violations: 0
