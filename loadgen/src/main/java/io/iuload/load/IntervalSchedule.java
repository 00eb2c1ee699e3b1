package io.iuload.load;

import com.sun.management.ThreadMXBean;
import io.iuload.metrics.Count;
import io.iuload.metrics.Meter;
import io.iuload.profile.Phase;
import io.iuload.profile.Profile;
import java.lang.management.ManagementFactory;

/** Ends a worker's intervals: at each multiple of their length, and where a phase ends, so that none lies in two. */
final class IntervalSchedule {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final Role role;
    private final long length;
    private final long[] phaseEnds;
    private int phase;
    private long start;
    private long end;
    private long allocated;

    IntervalSchedule(Role role, Profile profile) {
        this.role = role;
        length = profile.reporting().intervalNanos();
        phaseEnds = profile.load().phases().stream().mapToLong(Phase::endNanos).toArray();
        begin(0);
    }

    /** What the thread has allocated so far is not the load's. */
    void startCounting() {
        allocated = THREADS.getCurrentThreadAllocatedBytes();
    }

    boolean isOver(long elapsed) {
        return elapsed >= end;
    }

    /** Returns false while the recorder is behind. */
    boolean handOver(long elapsed) {
        Meter meter = role.meter();
        if (!meter.canHandOver()) {
            return false;
        }
        long before = allocated;
        startCounting();
        meter.current().add(Count.ALLOCATED_BYTES, allocated - before);
        role.closeInterval();
        meter.handOver(start, Math.max(start, elapsed));
        begin(Math.max(start, elapsed));
        return true;
    }

    private void begin(long elapsed) {
        start = elapsed;
        while (phase < phaseEnds.length && phaseEnds[phase] <= elapsed) {
            phase++;
        }
        end = Math.min((elapsed / length + 1) * length, phase < phaseEnds.length ? phaseEnds[phase] : Long.MAX_VALUE);
    }
}
