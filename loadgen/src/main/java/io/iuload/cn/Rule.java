package io.iuload.cn;

import io.iuload.metrics.Catalog;

/** A rule that binds the RNC. Unless the profile has turned it off, a breach is counted with the PDU that showed it. */
record Rule(CoreNetwork core, Catalog.Rule entry, boolean isOn) {
    /** Returns whether it holds. */
    boolean check(boolean holds) {
        if (!holds) {
            breach();
        }
        return holds;
    }

    /** Like {@link #check}, for a rule whose breach ends a procedure. Returns whether that can go on. */
    boolean permits(boolean holds) {
        return check(holds) || !isOn;
    }

    void breach() {
        if (isOn) {
            core.inbox.blame(entry);
        }
    }
}
