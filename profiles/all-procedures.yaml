# Runs every procedure of iuload a few times, in about five seconds. Capture it to see each one on the wire.
name: all-procedures
# The last flow sends Reset, which can end any other flow. So all flows tolerate the causes of a reset.
flows:
  voice-call:
    weight: 3
    domain: cs
    tolerate: &resets [reset, connection-lost, interaction-with-other-procedure]
    steps:
      - page: {tmsi: true, drx: 7, searching: true, global-cn-id: true}
      - common-id
      - security-mode
      - direct-transfer
      - invoke-trace
      - rab-setup: amr-12.2
      - location-report: on-change
      - rnc-starts: service-area-change
      - location-report: {event: direct, accuracy: 20, response-time: low-delay, priority: high}
      - location-related-data: keys-gps
      - location-related-data: assistance-gps
      - relocate: {cancel: true}
      - relocate
      - location-report: stop
      - deactivate-trace
      - relocate-out: gsm
  data-session:
    weight: 3
    domain: ps
    tolerate: *resets
    steps:
      - page
      - security-mode
      - rab-setup: [metered, streaming-128k]
      - rnc-starts: rab-modify-request
      - data-volume-report
      - relocate: ue-involved
      - relocate: ue-not-involved
      - srns-context
      - srns-data-forward
      - rnc-starts: rab-release-request
      - rab-release
      - rnc-starts: iu-release-request
  both-domains:
    weight: 2
    domain: cs
    tolerate: *resets
    steps:
      - page
      - page: ps
      - security-mode
      - security-mode: ps
      - rab-setup: video-64k
      - rab-setup: hspa
      - relocate
      - relocate: {answer: reject}
      - relocate-out
  inbound:
    weight: 2
    domain: ps
    tolerate: *resets
    steps:
      - relocate-in: interactive-384k
      - forward-srns-context
      - rnc-starts: restricted-zone
      - error-indication
      - rnc-starts: error-indication
      - overload
      - rnc-starts: overload
      - choose:
          - steps: [reset-resource]
          - steps: [rnc-starts: reset-resource]
  restart:
    domain: cs
    tolerate: *resets
    steps:
      - relocate-in: {bearer: amr-12.2, from: gsm}
      - choose:
          - steps: [reset]
          - steps: [rnc-starts: reset]
bearers:
  metered: {like: interactive-384k, report-data-volume: true, sequence-numbers: {gtp-down: 100, gtp-up: 40}}
load:
  - {rate: 40/s, for: 5s}
thresholds:
  flows: {success: 100%}
  violations: 0
