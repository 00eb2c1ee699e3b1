# A starting point for a real RNC with no radio side. docs/real-rnc.md goes through it.
#   ./iuload run profiles/real-rnc.yaml --connect sctp://RNC:2905 --rate 1 --duration 1s --print
name: real-rnc
network:
  plmn: 001-01
  indicator: national
  msc: {point-code: 0-23-1}      # add routing-context: N if the RNC or its gateway has one for us
  sgsn: {point-code: 0-23-4}
  rncs:
    - {id: 1, point-code: 0-23-3, lac: 1, rac: 1, sac: 1}
  m3ua:
    register: false              # most RNCs are configured by hand
    # role: gateway              # with --connect, if the RNC insists on sending ASP Up itself
    # traffic-mode: loadshare
  # user-plane: true             # needed for voice RABs; give the addresses below
# identities:
#   gtp-address: 192.0.2.10      # addresses of this host that the RNC can reach
#   rtp-address: 192.0.2.10
#   rtp-port: 20000..29999
flows:
  # The core opens the connection, so no UE is needed. None will appear, so it cancels after the acknowledge.
  inbound-data:
    domain: ps
    steps:
      - relocate-in:
          bearer: interactive-384k
          cancel: true
          # rrc-container: ...   # an SRNS Relocation Info, in hex, that this RNC accepts
load:
  - {ramp: 1/s..100/s, for: 10s}
thresholds:
  relocation-resource-allocation: {p99: 500ms, success: 99%}
