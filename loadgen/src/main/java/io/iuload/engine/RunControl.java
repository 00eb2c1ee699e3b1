package io.iuload.engine;

import java.util.concurrent.atomic.AtomicInteger;

/** The little that the workers of a run share: when the load starts, and whether to stop. Thread-safe. */
public final class RunControl {
    static final long NOT_YET = Long.MIN_VALUE;

    private final AtomicInteger unready;
    private final AtomicInteger interrupts = new AtomicInteger();
    private volatile long start = NOT_YET;
    private volatile boolean linkFailed;
    private volatile boolean aborted;
    private volatile boolean stopped;

    public RunControl(int workers) {
        unready = new AtomicInteger(workers);
    }

    /** The first stops arrivals and releases the UEs. The second does not wait for that. */
    public void interrupt() {
        interrupts.incrementAndGet();
    }

    /** Like a first interrupt, for a reason of the run's own. */
    public void stop() {
        stopped = true;
    }

    public void abort() {
        aborted = true;
    }

    public boolean isInterrupted() {
        return stopped || interrupts.get() > 0;
    }

    public boolean hasStarted() {
        return start != NOT_YET;
    }

    public boolean hasLinkFailed() {
        return linkFailed;
    }

    public long start() {
        return start;
    }

    boolean isAborted() {
        return aborted || linkFailed || interrupts.get() > 1;
    }

    /** Adds one more to wait for beside the workers, before those start. */
    public void hold() {
        unready.incrementAndGet();
    }

    /** The load starts with the last to be ready. */
    public void onReady(long now) {
        if (unready.decrementAndGet() == 0) {
            start = now;
        }
    }

    void onLinkFailed() {
        linkFailed = true;
    }
}
