# For `iuload capacity`: short calls at a simulated RNC that serves 5,000 RAB assignments a second.
# For a real RNC, add `network` as in real-rnc.yaml, and use the holding times of your own traffic.
name: capacity
flows:
  voice-call:
    domain: cs
    steps:
      - page
      - common-id
      - security-mode
      - rab-setup: amr-12.2
      - hold: 500ms
      - iu-release
load:
  - {rate: 1000/s, for: 10s} # The search starts at this rate.
thresholds:
  flows: {success: 99%}
  rab-assignment: {p99: 50ms, success: 99.9%}
  violations: 0
simulated-rnc:
  service-time: 2ms
  capacity: 5000/s
