package io.iuload.load;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The little that the workers of a run share: when the load starts, and whether to stop. Thread-safe. */
@SuppressWarnings("unused")
public final class RunControl extends RunFlags {
    private long q0;
    private long q1;
    private long q2;
    private long q3;
    private long q4;
    private long q5;
    private long q6;
    private long q7;

    private final AtomicInteger unready;
    private final AtomicReference<@Nullable String> startFailure = new AtomicReference<>();

    public RunControl(int workers) {
        unready = new AtomicInteger(workers);
    }

    /** The first stops arrivals and releases the UEs. The second does not wait for that. */
    public synchronized void interrupt() {
        interrupts++;
    }

    /** Like a first interrupt, for a reason of the run's own. */
    public void stop() {
        stopped = true;
    }

    public void abort() {
        aborted = true;
    }

    public boolean isInterrupted() {
        return stopped || interrupts > 0;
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
        return aborted || linkFailed || interrupts > 1;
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

    /** Of the first worker that gave up, if one has. */
    public Optional<String> startFailure() {
        return Optional.ofNullable(startFailure.get());
    }

    void onLinkFailed(String failure) {
        startFailure.compareAndSet(null, failure);
        linkFailed = true;
    }
}
