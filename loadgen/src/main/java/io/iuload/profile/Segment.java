package io.iuload.profile;

/**
 * A stretch of arrivals whose rate, in flows a second, goes straight from one value to another. If it is counted, it
 * has exactly its number of flows, also with Poisson arrivals.
 */
public record Segment(double fromRate, double toRate, long nanos, boolean poisson, boolean counted) {
    public static Segment of(double fromRate, double toRate, long nanos, boolean poisson) {
        return new Segment(fromRate, toRate, nanos, poisson, false);
    }

    static Segment counted(long flows, long nanos, boolean poisson) {
        double rate = (double) flows * 1e9 / (double) nanos;
        return new Segment(rate, rate, nanos, poisson, true);
    }

    /** Returns how many flows arrive, on average. */
    public double flows() {
        double flows = (fromRate + toRate) / 2 * (double) nanos / 1e9;
        return counted ? Math.rint(flows) : flows;
    }

    public double peakRate() {
        return Math.max(fromRate, toRate);
    }
}
