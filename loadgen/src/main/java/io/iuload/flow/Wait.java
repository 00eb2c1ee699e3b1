package io.iuload.flow;

import java.util.function.IntConsumer;

/**
 * A kind of wait that is not for an answer, such as a holding time. A flow is in one at most.
 *
 * @param onExpiry takes the flow whose time is up, after it has been woken
 * @param outlastsStop whether a flow that fails, or is cut short, goes on waiting until it is resumed
 */
public record Wait(int number, AtDeadline atDeadline, boolean outlastsStop, IntConsumer onExpiry) {
    /** What becomes of a wait that would go on beyond the end of the run. */
    public enum AtDeadline {
        /** The flow is cut short as soon as that is known. */
        CUTS_SHORT,
        /** The wait expires at the deadline. */
        EXPIRES,
        /** The wait is short, or ends with another flow, and the run waits for it. */
        GOES_ON
    }
}
