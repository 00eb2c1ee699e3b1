package io.iuload.metrics;

import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/** Histograms of nanoseconds, to three significant digits. */
public final class Latency {
    private static final long RESOLUTION_NANOS = 64;
    private static final long MAX_NANOS = TimeUnit.HOURS.toNanos(1);

    private Latency() {}

    public static Histogram histogram() {
        return new Histogram(RESOLUTION_NANOS, MAX_NANOS, 3);
    }

    /** Makes a histogram for sums, which takes only the memory that its values need. */
    public static Histogram growingHistogram() {
        Histogram histogram = new Histogram(RESOLUTION_NANOS, 2 * RESOLUTION_NANOS, 3);
        histogram.setAutoResize(true);
        return histogram;
    }

    /** A percentile of nothing is 0. */
    public static long nanosAtPercentile(Histogram histogram, double percentile) {
        return histogram.getTotalCount() == 0 ? 0 : histogram.getValueAtPercentile(percentile);
    }

    /** Rounds up, so that no latency reads better than it was. */
    public static long micros(long nanos) {
        return (nanos + 999) / 1000;
    }

    public static void record(Histogram histogram, long nanos) {
        histogram.recordValue(Math.max(0, Math.min(nanos, MAX_NANOS)));
    }
}
