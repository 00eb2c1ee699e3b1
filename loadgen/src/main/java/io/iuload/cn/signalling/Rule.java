package io.iuload.cn.signalling;

import io.iuload.metrics.Catalog;

/** A rule that binds the RNC. Unless the profile has turned it off, a breach is counted with the PDU that showed it. */
public record Rule(ReceivedMessage received, Catalog.Rule entry, boolean isOn) {
    /** Returns whether it holds. */
    public boolean check(boolean holds) {
        if (!holds) {
            breach();
        }
        return holds;
    }

    /** Like {@link #check}, for a rule whose breach ends a procedure. Returns whether that can go on. */
    public boolean permits(boolean holds) {
        return check(holds) || !isOn;
    }

    public void breach() {
        if (isOn) {
            received.countViolation(entry);
        }
    }
}
