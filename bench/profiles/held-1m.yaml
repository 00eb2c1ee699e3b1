# The flows of max-throughput, on top of 1,000,000 UEs that each hold a RAB.
name: held-1m
warm-up: 15s
drain: 1s
flows:
  held:
    domain: cs
    steps: [page, common-id, rab-setup: amr-12.2, hold: 1h, iu-release]
  voice-call:
    domain: cs
    steps: [page, common-id, rab-setup: amr-12.2, iu-release]
  inbound-relocation:
    domain: ps
    steps: [relocate-in: interactive-384k, iu-release]
load:
  - {population: 1000000, fill: unlimited, for: 6s, weights: {held: 1}}
  - {population: 1000512, fill: unlimited, for: 10s, weights: {voice-call: 1, inbound-relocation: 1}}
