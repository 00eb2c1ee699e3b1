# Requests that an RNC must refuse, and faulty messages that it must report.
# A step succeeds if the RNC reacts as the standard requires.
name: negative-tests
flows:
  faulty-messages:
    domain: cs
    steps:
      - page
      - security-mode: {fault: unknown-ie-reject}
      - security-mode: {fault: missing-ie}
      - security-mode: {fault: unknown-ie-notify}
      - common-id: {fault: unknown-ie-notify}
      - common-id: {fault: unknown-ie-ignore}
      - common-id: {fault: unknown-procedure-reject}
      - common-id: {fault: unknown-procedure-notify}
      - common-id: {fault: unknown-procedure-ignore}
      - rab-setup: {bearer: amr-12.2, fault: duplicate-ie}
      - rab-release: {fault: {kind: truncated, share: 50%}}
      - error-indication: {fault: unknown-ie-reject}
      - iu-release
  impossible-requests:
    domain: ps
    steps:
      - page
      - rab-release: {id: 9, expect: invalid-rab-id}
      - data-volume-report: {id: 9, expect: invalid-rab-id}
      - rab-setup: {bearer: future-user-plane, expect: user-plane-versions-not-supported}
      - security-mode: {integrity: 7, expect: requested-ciphering-and-or-integrity-protection-algorithms-not-supported}
      - security-mode
      - security-mode:
          key-status: old
          expect: conflict-with-already-existing-integrity-protection-and-or-ciphering-information
      - location-report:
          ies:
            RequestType: {event: direct, reportArea: service-area}
            ClientType: emergency-Services
      - iu-release
  repeated-relocation-request:
    domain: cs
    steps:
      - relocate-in: {bearer: amr-12.2, send-twice: true, cancel: true}
bearers:
  future-user-plane: {like: interactive-384k, user-plane-versions: 16}
load:
  - {rate: 50/s, for: 3s}
thresholds:
  flows: {success: 100%}
  violations: 0
