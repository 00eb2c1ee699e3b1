package io.iuload.ue;

import io.iuload.profile.Domain;
import org.jspecify.annotations.Nullable;

/**
 * One compiled part of a step. It is passed over unless it is needed. One that has a domain sends there, so it first
 * waits for the link, and for any other flow that has the UE's connection.
 */
record Op(@Nullable Domain domain, Condition needed, Action action) {
    static final Condition ALWAYS = (flow, leg) -> true;

    /** The leg is the UE's in the domain, if there is one. */
    interface Condition {
        boolean holds(int flow, int leg);
    }

    interface Action {
        void start(int flow, int leg);
    }
}
