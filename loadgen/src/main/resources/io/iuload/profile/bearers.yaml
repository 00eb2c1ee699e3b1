# The built-in bearers, in the notation of a profile's "bearers" section.

# AMR speech at 12.2 kbit/s. The subflows are the class A, B and C bits; the combinations are speech, SID and no data.
amr-12.2:
  domain: cs
  traffic-class: conversational
  max-bit-rate: 12200
  guaranteed-bit-rate: 12200
  max-sdu-size: 244
  transfer-delay: 80ms
  speech: true
  user-plane-mode: support
  user-plane-versions: [1, 2]
  nas-synchronisation: 6
  priority: 6
  subflows:
    - {sdu-error-ratio: 7e-3, bit-error-ratio: 1e-6, deliver-erroneous: yes, sizes: [81, 39, 0]}
    - {bit-error-ratio: 1e-3, deliver-erroneous: no-detection, sizes: [103, 0, 0]}
    - {bit-error-ratio: 5e-3, deliver-erroneous: no-detection, sizes: [60, 0, 0]}

# Video telephony over an unrestricted 64 kbit/s channel.
video-64k:
  domain: cs
  traffic-class: conversational
  max-bit-rate: 64k
  guaranteed-bit-rate: 64k
  max-sdu-size: 640
  transfer-delay: 200ms
  priority: 6
  subflows:
    - {bit-error-ratio: 1e-4, deliver-erroneous: no-detection}

streaming-128k:
  domain: ps
  traffic-class: streaming
  max-bit-rate: {down: 128k, up: 16k}
  guaranteed-bit-rate: {down: 128k, up: 16k}
  transfer-delay: 300ms
  priority: 8

interactive-384k:
  domain: ps
  traffic-class: interactive
  max-bit-rate: {down: 384k, up: 64k}

background-64k:
  domain: ps
  traffic-class: background
  max-bit-rate: 64k
  priority: 12

# HSDPA category 10 with HSUPA category 6.
hspa:
  domain: ps
  traffic-class: interactive
  max-bit-rate: {down: 14.4M, up: 5.76M}
