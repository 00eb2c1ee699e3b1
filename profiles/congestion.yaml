# Requests more RABs than the RNC has room for. Emergency calls pre-empt other RABs, and ordinary calls are queued.
# Data sessions get a lower bit rate, or are refused or pre-empted.
name: congestion
flows:
  emergency-call:
    weight: 1
    domain: cs
    steps: [page, rab-setup: emergency, hold: 1s, iu-release]
  voice-call:
    weight: 10
    domain: cs
    tolerate: [tqueing-expiry]
    steps: [page, rab-setup: amr-12.2, hold: {exponential: 1s}, iu-release]
  download:
    weight: 4
    domain: ps
    tolerate:
      - requested-maximum-bit-rate-not-available
      - requested-maximum-bit-rate-for-dl-not-available
      - requested-maximum-bit-rate-for-ul-not-available
      - no-resource-available
    steps: [page, rab-setup: best-effort, hold: {exponential: 1s}, iu-release]
bearers:
  emergency:
    like: amr-12.2
    priority: {level: 1, may-pre-empt: true, pre-emptable: false}
  best-effort:
    like: interactive-384k
    priority: {level: 13, queuing: false}
    alternative-max-bit-rate: [{down: 128k, up: 64k}, 64k]
load:
  - {ramp: 200/s..1500/s, for: 4s}
  - {rate: 1500/s, for: 4s, arrivals: poisson}
drain: 5s
thresholds:
  flows: {success: 100%}
  violations: 0
simulated-rnc:
  limits: {rabs: 900, downlink: 40M, uplink: 20M}
  tqueuing: 500ms
