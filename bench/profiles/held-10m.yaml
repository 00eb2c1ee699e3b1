# Ten million UEs. Iu Signalling Connection Identifiers have 23 bits, so a fifth of them are idle.
name: held-10m
warm-up: 12s
drain: 1s
identities: {rtp-address: 198.18.0.1..198.18.1.254}
flows:
  held:
    domain: cs
    steps: [page, common-id, rab-setup: amr-12.2, hold: 1h, iu-release]
  idle:
    domain: cs
    steps: [hold: 1h, page, iu-release]
  voice-call:
    domain: cs
    steps: [page, common-id, rab-setup: amr-12.2, iu-release]
  inbound-relocation:
    domain: ps
    steps: [relocate-in: interactive-384k, iu-release]
load:
  - {population: 10000000, fill: unlimited, for: 22s, weights: {held: 4, idle: 1}}
  - {population: 10000512, fill: unlimited, for: 6s, weights: {voice-call: 1, inbound-relocation: 1}}
