# A first test against Osmocom's MSC and SGSN, as lab/osmocom-core starts them. One UE runs every procedure once,
# and calls the second UE. For a load test, see ue-load.yaml.
#   iuload rnc profiles/osmocom-core.yaml --connect sctp://198.51.100.2:2905
name: osmocom-core
subscribers:
  # These keys are made up, and not secret.
  imsi: 001010000000001..001010000000002
  msisdn: 1001
  k: 000102030405060708090a0b0c0d0e0f
  opc: 101112131415161718191a1b1c1d1e1f
network:
  # The gateway reserves point code 187 for an RNC on port 2906. So this RNC registers a different point code.
  rncs: [{point-code: 189}]
flows:
  tour:
    steps:
      - location-update
      - call                        # the other subscriber registers first, and is then paged
      - hold: 1s
      - hang-up
      - attach
      - activate-pdp: internet
      - hold: 1s
      - deactivate-pdp
      - routing-area-update
      - detach: {service-request-first: true}   # osmo-sgsn ignores a Detach Request that opens a connection
      - imsi-detach
timers:
  ring: 1s                          # osmo-msc drops a call that is answered before its media gateway is ready
  reconnect: 500ms                  # osmo-sgsn loses a request that comes right after a release
  release: 2s                       # osmo-sgsn leaves the connection open after a routing area update
load: {flows: 1, for: 1s}
drain: 45s
thresholds:
  flows: {success: 100%}
  violations: 0
