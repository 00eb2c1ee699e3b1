# UEs are held so briefly that the pair is never idle, so the state of each is out of the cache when it is needed.
name: churn
warm-up: 15s
drain: 5s
flows:
  voice-call:
    domain: cs
    steps: [page, common-id, rab-setup: amr-12.2, hold: 2s, iu-release]
  inbound-relocation:
    domain: ps
    steps: [relocate-in: interactive-384k, hold: 2s, iu-release]
load:
  - {population: 1000000, fill: unlimited, for: 16s}
