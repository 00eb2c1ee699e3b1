package io.iuload.metrics;

import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/** Histograms of nanoseconds, to three significant digits. */
public final class Latency {
    private static final long FINEST = 64;
    private static final long LONGEST = TimeUnit.HOURS.toNanos(1);

    private Latency() {}

    public static Histogram histogram() {
        return new Histogram(FINEST, LONGEST, 3);
    }

    public static void record(Histogram histogram, long nanos) {
        histogram.recordValue(Math.max(0, Math.min(nanos, LONGEST)));
    }
}
