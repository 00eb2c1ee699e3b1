# The flows that the columns of a counter export can stand for, unless a profile gives others.
flows:
  voice-call:
    domain: cs
    steps: [page, common-id, security-mode, rab-setup: amr-12.2, hold: {exponential: 90s}, iu-release]
  video-call:
    domain: cs
    steps: [page, common-id, security-mode, rab-setup: video-64k, hold: {exponential: 60s}, iu-release]
  text-message:
    domain: cs
    steps: [page, common-id, security-mode, direct-transfer: {size: 120, sapi: 3}, hold: 1s, iu-release]
  location-update:
    domain: cs
    steps: [page, common-id, security-mode, direct-transfer: {size: 14}, iu-release]
  data-session:
    domain: ps
    steps: [page, common-id, security-mode, rab-setup: interactive-384k, hold: {exponential: 30s}, iu-release]
  inbound-relocation:
    domain: cs
    steps: [relocate-in: amr-12.2, hold: {exponential: 45s}, iu-release]
  paging:
    domain: cs
    steps: [page]
