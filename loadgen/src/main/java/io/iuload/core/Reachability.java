package io.iuload.core;

import io.iuload.engine.Role;
import io.iuload.profile.Domain;

/** Follows whether each RNC can be reached. When one comes back it is reset, and only then used again. */
final class Reachability {
    private final Core core;
    private final boolean[] reachable;
    private final long patience;
    private long firstAsked;
    private boolean asked;

    Reachability(Core core) {
        this.core = core;
        reachable = new boolean[core.rncCount()];
        patience = core.timer("link-up", "10s");
    }

    void poll() {
        for (int rnc = 0; rnc < reachable.length; rnc++) {
            boolean now = core.sccp.isReachable(Core.route(rnc, Domain.CS));
            if (now == reachable[rnc]) {
                continue;
            }
            reachable[rnc] = now;
            // Workers that share their links leave it to the first.
            if (now && (core.share.index() == 0 || !core.sccp.isShared(Core.route(rnc, Domain.CS)))) {
                core.procedures.reset.restart(rnc);
            } else if (!now) {
                core.procedures.reset.onUnreachable(rnc);
            }
        }
    }

    boolean isUp(int rnc) {
        return reachable[rnc] && !core.procedures.reset.isRestarting(rnc);
    }

    /** Whether the load can begin. */
    Role.Readiness readiness() {
        firstAsked = asked ? firstAsked : core.now();
        asked = true;
        boolean up = true;
        boolean linked = true;
        for (int rnc = 0; rnc < reachable.length; rnc++) {
            up &= isUp(rnc);
            linked &= reachable[rnc];
        }
        if (up) {
            return Role.Readiness.READY;
        }
        return core.procedures.reset.hasGivenUp() || (!linked && core.now() - firstAsked > patience)
                ? Role.Readiness.FAILED
                : Role.Readiness.PENDING;
    }
}
