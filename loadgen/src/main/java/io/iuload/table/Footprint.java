package io.iuload.table;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;

/**
 * Tells how much heap a set-up needs, by going through it without its large allocations. So the sizes are stated once,
 * where the memory is taken.
 */
public final class Footprint {
    private static final ThreadLocal<long @Nullable []> SURVEY = new ThreadLocal<>();

    private Footprint() {}

    /** What the set-up leaves behind has no memory, and must be thrown away. */
    public static long of(Runnable setUp) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] leftOut = new long[1];
        SURVEY.set(leftOut);
        try {
            long before = threads.getCurrentThreadAllocatedBytes();
            setUp.run();
            return leftOut[0] + threads.getCurrentThreadAllocatedBytes() - before;
        } finally {
            SURVEY.remove();
        }
    }

    /** For whatever grows with the load, or writes to something that does. */
    public static void take(long bytes, Runnable allocation) {
        long[] leftOut = SURVEY.get();
        if (leftOut == null) {
            allocation.run();
        } else {
            leftOut[0] += bytes;
        }
    }
}
