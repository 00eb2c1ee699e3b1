# A starting point for a real RNC that has no UEs on its radio side. docs/real-rnc.md explains it step by step.
#   ./iuload run profiles/real-rnc.yaml --connect sctp://RNC:2905 --rate 1 --duration 1s --print
name: real-rnc
network:
  plmn: 001-01
  indicator: national
  msc: {point-code: 0-23-1}      # add routing-context: N if the RNC or its gateway has one for the core
  sgsn: {point-code: 0-23-4}
  rncs:
    # `id` is the RNC-ID, and `cells` has the C-ID of a cell that is on the air. For several cells, write 1..200 or [7, 12].
    - {id: 1, point-code: 0-23-3, lac: 1, rac: 1, sac: 1, cells: 1}
  m3ua:
    register: false              # no routing key registration: most RNCs have static routing
    # role: gateway              # use this with --connect if the RNC always sends ASP Up itself
    # traffic-mode: loadshare
  # user-plane: true             # needed for voice RABs; also set the addresses below
# identities:
#   gtp-address: 192.0.2.10      # addresses of this host that the RNC can reach
#   rtp-address: 192.0.2.10
#   rtp-port: 20000..29999
flows:
  # The core opens the connection, so no UE is needed. No UE will arrive, so the core cancels after the acknowledge.
  # In a handover from GSM, the target needs only the UE's capabilities, and iuload sends valid ones.
  handover-from-gsm:
    domain: cs
    steps:
      - relocate-in:
          from: gsm
          cancel: true
          # bearer: amr-12.2     # makes it a voice call. Some RNCs refuse a handover without a RAB
load:
  - {ramp: 1/s..100/s, for: 10s}
thresholds:
  flows: {success: 99%}
  relocation-resource-allocation: {p99: 500ms, success: 99%}
simulated-rnc:
  relocation-losses: 100%        # in a run without a link, no UE arrives either
