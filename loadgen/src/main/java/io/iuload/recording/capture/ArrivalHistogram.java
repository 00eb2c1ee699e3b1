package io.iuload.recording.capture;

import java.util.concurrent.TimeUnit;
import org.agrona.collections.Long2LongHashMap;

/** Counts how many connections began when. The bins grow wider with the capture, so their number is bounded. */
final class ArrivalHistogram {
    private static final int MAX_BINS = 1 << 16;

    private Long2LongHashMap bins = new Long2LongHashMap(0);
    private long binNanos = TimeUnit.MILLISECONDS.toNanos(1);
    private long firstNanos = Long.MAX_VALUE;
    private long lastNanos = Long.MIN_VALUE;
    private long count;

    void add(long nanos) {
        count++;
        firstNanos = Math.min(firstNanos, nanos);
        lastNanos = Math.max(lastNanos, nanos);
        bins.put(nanos / binNanos, bins.get(nanos / binNanos) + 1);
        while (bins.size() > MAX_BINS) {
            Long2LongHashMap wider = new Long2LongHashMap(0);
            bins.forEachLong((bin, arrivals) -> wider.put(bin / 2, wider.get(bin / 2) + arrivals));
            bins = wider;
            binNanos *= 2;
        }
    }

    long count() {
        return count;
    }

    /**
     * Returns the time from the first arrival to where the one after the last would be. It is 0 for a single arrival.
     */
    double spanSeconds() {
        return count < 2 ? 0 : ((double) lastNanos - (double) firstNanos) / 1e9 * (double) count / (double) (count - 1);
    }

    /** Returns the number of arrivals in each of that many equal parts of {@link #spanSeconds}. */
    double[] countsInEqualParts(int parts) {
        double[] counts = new double[parts];
        double partNanos = Math.max(1, spanSeconds() * 1e9 / parts);
        bins.forEachLong((bin, arrivals) -> {
            double from = (double) Math.max(0, bin * binNanos - firstNanos) / partNanos;
            double to = (double) (Math.min(lastNanos + 1, (bin + 1) * binNanos) - firstNanos) / partNanos;
            for (int i = (int) from; i < to; i++) {
                counts[Math.min(i, parts - 1)] +=
                        (double) arrivals * (Math.min(to, i + 1) - Math.max(from, i)) / (to - from);
            }
        });
        return counts;
    }
}
