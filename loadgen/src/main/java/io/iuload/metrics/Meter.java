package io.iuload.metrics;

import java.util.function.Consumer;
import org.agrona.DirectBuffer;

/**
 * A worker's two intervals. It fills one while the recorder reads and clears the other, so recording takes no atomic
 * operation and an interval's counts always agree with its histograms.
 */
public final class Meter {
    private final int[] samplesKept;
    private Interval current;
    private Interval other;

    /** Whether the recorder has {@link #other}. Its volatile accesses also publish that interval. */
    private volatile boolean handedOver;

    public Meter(Catalog catalog) {
        current = new Interval(catalog);
        other = new Interval(catalog);
        samplesKept = new int[catalog.rules().size()];
    }

    public Interval current() {
        return current;
    }

    public void violate(Catalog.Rule rule, DirectBuffer pdu, int offset, int length) {
        current.violate(rule);
        if (length > 0 && samplesKept[rule.index()] < Interval.SAMPLES_PER_RULE) {
            samplesKept[rule.index()]++;
            current.keep(rule, pdu, offset, length);
        }
    }

    /** False while the recorder is behind. The interval then just runs on, and nothing is lost. */
    public boolean canHandOver() {
        return !handedOver;
    }

    public void handOver(long startNanos, long endNanos) {
        Interval full = current;
        full.span(startNanos, endNanos);
        current = other;
        current.ues(full.activeUes());
        other = full;
        handedOver = true;
    }

    /** The recorder's side. Returns whether there was an interval to read. */
    public boolean drain(Consumer<Interval> reader) {
        if (!handedOver) {
            return false;
        }
        reader.accept(other);
        other.reset();
        handedOver = false;
        return true;
    }
}
