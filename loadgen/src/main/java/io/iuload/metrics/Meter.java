package io.iuload.metrics;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A worker's two intervals. It fills one while the recorder reads and clears the other, so recording takes no atomic
 * operation and an interval's counts always agree with its histograms.
 */
public final class Meter {
    private final Catalog catalog;
    private int[] samplesKept = {};
    private Interval current;
    private Interval other;

    /** This is true while the recorder has {@link #other}. Its volatile accesses also publish that interval. */
    private volatile boolean handedOver;

    private @Nullable FlowRecordRing flowRing;
    private volatile long loadStartNanos;

    /** Names can be added to the catalog until {@link #allocate}, and nothing can be counted before that. */
    public Meter(Catalog catalog) {
        this.catalog = catalog;
        current = new Interval(catalog);
        other = current;
    }

    public Meter allocate(boolean flowRecords) {
        flowRing = flowRecords ? new FlowRecordRing(catalog) : null;
        current = new Interval(catalog);
        other = new Interval(catalog);
        samplesKept = new int[catalog.rules().size()];
        return this;
    }

    public Catalog catalog() {
        return catalog;
    }

    public Interval current() {
        return current;
    }

    /** Tells when the load began, by the worker's clock. */
    public void begin(long startNanos) {
        loadStartNanos = startNanos;
    }

    public long loadStartNanos() {
        return loadStartNanos;
    }

    /** There is a ring only if flow records were asked for. */
    public FlowRecordRing flowRing() {
        return requireNonNull(flowRing);
    }

    /** Returns whether the PDU was kept, and so can be attributed to its flow. */
    public boolean countViolation(Catalog.Rule rule, DirectBuffer pdu, int offset, int length) {
        current.countViolation(rule);
        boolean keep = length > 0 && samplesKept[rule.index()] < EvidenceLog.PER_RULE;
        if (keep) {
            samplesKept[rule.index()]++;
            current.samples().keep(rule, pdu, offset, length);
        }
        return keep;
    }

    /** Returns false while the recorder is behind. The interval then just runs on, and nothing is lost. */
    public boolean canHandOver() {
        return !handedOver;
    }

    public void handOver(long startNanos, long endNanos) {
        Interval full = current;
        full.setSpan(startNanos, endNanos);
        current = other;
        current.setActiveUes(full.activeUes());
        other = full;
        handedOver = true;
    }

    /** The recorder calls this. Returns whether there was an interval to read. */
    public boolean drain(Consumer<Interval> reader) {
        if (!handedOver) {
            return false;
        }
        reader.accept(other);
        other.reset();
        handedOver = false;
        return true;
    }

    /** The recorder calls this. */
    public void drainFlows(Consumer<FlowRecord> reader) {
        if (flowRing != null) {
            flowRing.drain(loadStartNanos, reader);
        }
    }
}
