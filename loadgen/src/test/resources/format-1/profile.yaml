name: format-1
flows:
  data:
    domain: ps
    steps:
    - page
    - rab-setup: hspa
    - hold: 200ms
    - relocate
    - iu-release
load:
- rate: 100/s
  for: 2s
thresholds:
  rab-assignment:
    p99: 1s
    success: 99.9%
simulated-rnc:
  rab-failures: 5%
  rab-queuing: 5%
  break: ps-rab-without-transport
version: 1
seed: 1
