package io.iuload.recording;

import java.util.concurrent.TimeUnit;
import org.agrona.collections.Long2LongHashMap;

/** How many connections began when. The bins grow wider as the capture grows longer, so their number is bounded. */
final class Arrivals {
    private static final int MAX_BINS = 1 << 16;

    private Long2LongHashMap bins = new Long2LongHashMap(0);
    private long width = TimeUnit.MILLISECONDS.toNanos(1);
    private long first = Long.MAX_VALUE;
    private long last = Long.MIN_VALUE;
    private long count;

    void add(long nanos) {
        count++;
        first = Math.min(first, nanos);
        last = Math.max(last, nanos);
        bins.put(nanos / width, bins.get(nanos / width) + 1);
        while (bins.size() > MAX_BINS) {
            Long2LongHashMap wider = new Long2LongHashMap(0);
            bins.forEachLong((bin, arrivals) -> wider.put(bin / 2, wider.get(bin / 2) + arrivals));
            bins = wider;
            width *= 2;
        }
    }

    long count() {
        return count;
    }

    /** From the first arrival to where the one after the last would be. It is 0 for a single one. */
    double seconds() {
        return count < 2 ? 0 : ((double) last - (double) first) / 1e9 * (double) count / (double) (count - 1);
    }

    /** The arrivals in each of that many equal parts of {@link #seconds}. */
    double[] histogram(int parts) {
        double[] counts = new double[parts];
        double part = Math.max(1, seconds() * 1e9 / parts);
        bins.forEachLong((bin, arrivals) -> {
            double from = (double) Math.max(0, bin * width - first) / part;
            double to = (double) (Math.min(last + 1, (bin + 1) * width) - first) / part;
            for (int i = (int) from; i < to; i++) {
                counts[Math.min(i, parts - 1)] +=
                        (double) arrivals * (Math.min(to, i + 1) - Math.max(from, i)) / (to - from);
            }
        });
        return counts;
    }
}
