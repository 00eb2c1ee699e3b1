package io.iuload.load;

import io.iuload.metrics.Meter;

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

    /** Why {@link #prepare()} has failed. It allocates. */
    String startFailure();

    /** Handles messages and timers, and returns how many. */
    int poll();

    FlowDriver flows();

    /** Sends what the arrivals have left to send. */
    void flush();

    /** Brings the current interval up to date, just before it is handed over. */
    void closeInterval();

    Meter meter();
}
