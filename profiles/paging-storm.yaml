# A burst of paging in both domains, as after a mass notification. Some UEs miss the first Paging, and answer a repetition.
name: paging-storm
flows:
  text-message:
    domain: cs
    steps: [page: {repeats: 3}, direct-transfer, iu-release]
  push-notification:
    domain: ps
    steps: [page: {repeats: 3, cause: terminating-background-call}, iu-release]
timers:
  paging: 500ms
load:
  - {rate: 500/s, for: 2s}
  - {rate: 15000/s, for: 4s, arrivals: poisson}
  - {rate: 500/s, for: 2s}
thresholds:
  flows: {success: 99%}
  paging: {p90: 100ms, success: 99.9%}
simulated-rnc:
  paging-misses: 5%
