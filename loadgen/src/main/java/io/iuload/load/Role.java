package io.iuload.load;

import io.iuload.metrics.Meter;
import org.jspecify.annotations.Nullable;

/** What a worker drives. Times are those of the worker's clock. */
public interface Role {
    /** How far the interface has come up. */
    enum Readiness {
        PENDING,
        READY,
        FAILED
    }

    /** Called in each duty cycle until it is no longer pending, and once more at the end of the run. */
    Readiness prepare();

    /** Why it is not ready, or null if it is. It allocates. */
    default @Nullable StartFailure startFailure() {
        return null;
    }

    /** Handles messages and timers, and returns how many. */
    int poll();

    /** Starts the flow that has this place in the plan. */
    void arrive(long index, long due);

    /** Whether steps are waiting for room, behind which a new flow would only queue. */
    default boolean isBackPressured() {
        return false;
    }

    /** Sends what the arrivals have left to send. */
    void flush();

    /** No more flows will arrive. Those that would not end by the deadline are to be released. */
    void drain(long deadline);

    boolean isDrained();

    /** Counts whatever is still going on as unfinished. */
    void abandon();

    /** Brings the current interval up to date, just before it is handed over. */
    void closeInterval();

    Meter meter();
}
