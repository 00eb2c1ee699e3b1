# The embedded core that UEs play against: it authenticates them, and does whatever they ask.
cs: {domain: cs, steps: [initial-ue, authenticate, common-id, security-mode, accept, serve]}
ps: {domain: ps, steps: [initial-ue, authenticate, common-id, security-mode, accept, serve]}
imsi-detach: {domain: cs, steps: [initial-ue: imsi-detach, accept]}
detach: {domain: ps, steps: [initial-ue: detach, accept]}
