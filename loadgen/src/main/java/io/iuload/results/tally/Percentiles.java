package io.iuload.results.tally;

import io.iuload.metrics.Latency;
import org.HdrHistogram.Histogram;

/** What the reports show of a histogram, in nanoseconds. All are 0 if it has no samples. */
public record Percentiles(long samples, long p50, long p90, long p99, long p999, long p9999, long max) {
    public static Percentiles of(Histogram histogram) {
        return new Percentiles(
                histogram.getTotalCount(),
                Latency.nanosAtPercentile(histogram, 50),
                Latency.nanosAtPercentile(histogram, 90),
                Latency.nanosAtPercentile(histogram, 99),
                Latency.nanosAtPercentile(histogram, 99.9),
                Latency.nanosAtPercentile(histogram, 99.99),
                Latency.nanosAtPercentile(histogram, 100));
    }
}
