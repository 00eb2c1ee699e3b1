package io.iuload.engine;

import com.sun.management.ThreadMXBean;
import io.iuload.metrics.Count;
import io.iuload.metrics.Meter;
import io.iuload.profile.Profile;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.NanoClock;

/** Feeds a role its arrivals on schedule, whatever the peer does, and hands over an interval each second. */
public final class Worker implements Agent {
    public static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** Keeps answers flowing while a backlog of arrivals is worked off. */
    private static final int ARRIVAL_LIMIT = 4;

    /** Arrivals this late are counted as not started, so that a rate beyond the machine still ends on time. */
    private static final long HOPELESS_LAG = TimeUnit.SECONDS.toNanos(5);

    private static final int SKIP_LIMIT = 4096;

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private enum State {
        PREPARING,
        WAITING,
        LOADING,
        DRAINING,
        REPORTING,
        DONE
    }

    private final Role role;
    private final Meter meter;
    private final Arrivals arrivals;
    private final RunControl control;
    private final NanoClock clock;
    private final long loadNanos;
    private final long drainNanos;
    private State state = State.PREPARING;
    private boolean interrupted;
    private long start;
    private long lastCycle;
    private long intervalStart;
    private long allocated;
    private long loadedNanos;
    private volatile boolean done;

    public Worker(Role role, Profile profile, int index, int count, RunControl control, NanoClock clock) {
        this.role = role;
        this.control = control;
        this.clock = clock;
        meter = role.meter();
        arrivals = new Arrivals(profile.load(), profile.seed(), index, count);
        loadNanos = profile.loadNanos();
        drainNanos = profile.drainNanos();
    }

    @Override
    public int doWork() {
        if (state.compareTo(State.REPORTING) >= 0) {
            return report();
        }
        int work = role.poll();
        long now = clock.nanoTime();
        if (state.compareTo(State.LOADING) < 0) {
            prepare(now);
            return work;
        }
        meter.current().pause(now - lastCycle);
        lastCycle = now;
        work += state == State.LOADING ? load(now) : drain(now);
        if (now - start >= (intervalStart / INTERVAL_NANOS + 1) * INTERVAL_NANOS && meter.canHandOver()) {
            handOver();
        }
        return work;
    }

    private void prepare(long now) {
        if (state == State.PREPARING) {
            Role.Readiness readiness = role.prepare();
            if (readiness == Role.Readiness.READY) {
                state = State.WAITING;
                control.onReady(now);
            } else if (readiness == Role.Readiness.FAILED) {
                control.onLinkFailed();
            }
        }
        lastCycle = now;
        allocated = THREADS.getCurrentThreadAllocatedBytes();
        if (control.hasStarted()) {
            start = control.start();
            state = State.LOADING;
        } else if (control.isAborted() || control.isInterrupted()) {
            start = now;
            finish();
        }
    }

    private int load(long now) {
        long elapsed = now - start;
        int count = 0;
        for (; count < SKIP_LIMIT && arrivals.due() < elapsed - HOPELESS_LAG; count++) {
            meter.current().increment(Count.PLANNED);
            meter.current().increment(Count.NOT_STARTED);
            meter.current().lag(elapsed - arrivals.due());
            arrivals.advance();
        }
        for (; count < ARRIVAL_LIMIT && arrivals.due() <= elapsed; count++) {
            role.arrive(arrivals.index(), start + arrivals.due());
            arrivals.advance();
        }
        boolean complete = arrivals.due() == Arrivals.END && elapsed >= loadNanos;
        if (complete || control.isInterrupted() || control.isAborted()) {
            loadedNanos = Math.min(elapsed, loadNanos);
            state = State.DRAINING;
            role.drain(now + drainNanos);
        }
        return count;
    }

    private int drain(long now) {
        if (control.isInterrupted() && !interrupted) {
            interrupted = true;
            role.drain(now);
        }
        if (role.isDrained() || control.isAborted()) {
            finish();
        }
        return 0;
    }

    private void finish() {
        role.abandon();
        state = State.REPORTING;
    }

    private int report() {
        if (state == State.REPORTING && meter.canHandOver()) {
            handOver();
            state = State.DONE;
            done = true;
        }
        return 0;
    }

    private void handOver() {
        long total = THREADS.getCurrentThreadAllocatedBytes();
        meter.current().add(Count.ALLOCATED_BYTES, total - allocated);
        allocated = total;
        role.closeInterval();
        long end = Math.max(intervalStart, lastCycle - start);
        meter.handOver(intervalStart, end);
        intervalStart = end;
    }

    /** Whether the last interval has been handed over. Safe from any thread. */
    public boolean isDone() {
        return done;
    }

    /** For how long flows arrived. Read it once the worker is done. */
    public long loadedNanos() {
        return loadedNanos;
    }

    public Meter meter() {
        return meter;
    }

    @Override
    public String roleName() {
        return "iuload-worker";
    }
}
