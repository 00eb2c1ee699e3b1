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

    /** For sums. It takes only the memory that its values need. */
    public static Histogram growing() {
        Histogram histogram = new Histogram(FINEST, 2 * FINEST, 3);
        histogram.setAutoResize(true);
        return histogram;
    }

    /** A percentile of nothing is 0. */
    public static long at(Histogram histogram, double percentile) {
        return histogram.getTotalCount() == 0 ? 0 : histogram.getValueAtPercentile(percentile);
    }

    /** Rounded up, so that no latency reads better than it was. */
    public static long micros(long nanos) {
        return (nanos + 999) / 1000;
    }

    public static void record(Histogram histogram, long nanos) {
        histogram.recordValue(Math.max(0, Math.min(nanos, LONGEST)));
    }
}
