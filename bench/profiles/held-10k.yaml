# Each of 10,000 UEs is held so briefly that the pair is never idle, so every UE's state is visited in turn.
name: held-10k
warm-up: 15s
drain: 5s
flows:
  voice-call:
    domain: cs
    steps: [page, common-id, rab-setup: amr-12.2, hold: 20ms, iu-release]
  inbound-relocation:
    domain: ps
    steps: [relocate-in: interactive-384k, hold: 20ms, iu-release]
load:
  - {population: 10000, fill: unlimited, for: 10s}
