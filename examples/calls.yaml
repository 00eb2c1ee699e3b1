# Recorded from a capture. It contains no subscriber data.
# 1,142 RANAP PDUs in 20.12s.
# 123 connections: 106 paged, 0 originated by the UE, 17 relocated in. 0 unanswered pages.
# Still open at the end of the capture: 0 of those. Already open at its start, and left out: 0 more.
# Not used: Reset (4), ResetAcknowledge (4).
name: calls
flows:  # A weight is a number of connections.
  cs-paged-amr-12.2:
    weight: 55  # 44.7%
    domain: cs
    steps:
      - page
      - common-id
      - security-mode
      - rab-setup: amr-12.2
      - hold: {exponential: 2.557s}
      - iu-release
  ps-paged-interactive-384k:
    weight: 27  # 22.0%
    domain: ps
    steps:
      - page
      - common-id
      - security-mode
      - rab-setup: interactive-384k
      - hold: {exponential: 1.929s}
      - rnc-starts: iu-release-request  # user-inactivity
  cs-paged-signalling:
    weight: 24  # 19.5%
    domain: cs
    steps:
      - page
      - common-id
      - security-mode
      - direct-transfer: {size: 120, sapi: 3}
      - hold: 303.1ms
      - direct-transfer: {uplink: 2}
      - iu-release
  cs-relocated-in-amr-12.2:
    weight: 17  # 13.8%
    domain: cs
    steps:
      - relocate-in: amr-12.2
      - hold: 2.001s
      - iu-release
load:
  - {rate: 12.21/s, for: 10.07s, arrivals: poisson}
