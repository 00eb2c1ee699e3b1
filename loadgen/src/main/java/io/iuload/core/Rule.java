package io.iuload.core;

import io.iuload.metrics.Catalog;

/** A rule that binds the RNC. A breach is counted with the PDU that showed it. */
record Rule(Core core, Catalog.Rule entry) {
    /** Returns whether it holds. */
    boolean check(boolean holds) {
        if (!holds) {
            breach();
        }
        return holds;
    }

    void breach() {
        core.inbox.blame(entry);
    }
}
