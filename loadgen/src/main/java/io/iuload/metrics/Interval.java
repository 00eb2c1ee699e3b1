package io.iuload.metrics;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.agrona.DirectBuffer;

/** What one worker saw in about a second. The worker writes it, then the recorder reads it: never both at once. */
public final class Interval {
    static final int SAMPLES_PER_RULE = 3;

    private static final int MAX_SAMPLE = 1024;

    private final Catalog catalog;
    private final long[] counts = new long[Count.values().length];
    private final ProcedureStats[] procedures;
    private final long[] flowFailures;
    private final long[] violations;
    private final long[] events;
    private final Histogram lag = Latency.histogram();

    /** Offending PDUs, each as its rule, its length and its octets. */
    private final ByteBuffer samples;

    private long startNanos;
    private long endNanos;
    private long longestPause;
    private int activeUes;
    private int peakUes;

    Interval(Catalog catalog) {
        this.catalog = catalog;
        procedures = new ProcedureStats[catalog.procedures().size()];
        Arrays.setAll(procedures, i -> new ProcedureStats(catalog.causes().size()));
        flowFailures = new long[catalog.causes().size()];
        events = new long[catalog.events().size()];
        violations = new long[catalog.rules().size()];
        samples = ByteBuffer.allocate(violations.length * SAMPLES_PER_RULE * (MAX_SAMPLE + 2 * Integer.BYTES));
    }

    public void add(Count count, long delta) {
        counts[count.ordinal()] += delta;
    }

    public void increment(Count count) {
        counts[count.ordinal()]++;
    }

    public void note(int event) {
        events[event]++;
    }

    public void flowFailed(int cause) {
        increment(Count.FAILED);
        flowFailures[cause]++;
    }

    /** How long after it was due the worker got round to an arrival or the end of a hold. */
    public void lag(long nanos) {
        Latency.record(lag, nanos);
    }

    /** The time between two of the worker's duty cycles. */
    public void pause(long nanos) {
        longestPause = Math.max(longestPause, nanos);
    }

    public void ues(int active) {
        activeUes = active;
        peakUes = Math.max(peakUes, active);
    }

    void violate(Catalog.Rule rule) {
        violations[rule.index()]++;
    }

    void keep(Catalog.Rule rule, DirectBuffer pdu, int offset, int length) {
        int kept = Math.min(length, MAX_SAMPLE);
        pdu.getBytes(offset, samples.putInt(rule.index()).putInt(kept), kept);
    }

    void span(long start, long end) {
        startNanos = start;
        endNanos = end;
    }

    public Catalog catalog() {
        return catalog;
    }

    public long count(Count count) {
        return counts[count.ordinal()];
    }

    public ProcedureStats procedure(int index) {
        return procedures[index];
    }

    public long events(int event) {
        return events[event];
    }

    public long flowFailures(int cause) {
        return flowFailures[cause];
    }

    public long violations(Catalog.Rule rule) {
        return violations[rule.index()];
    }

    /** In hex. */
    public List<String> samples(Catalog.Rule rule) {
        List<String> found = new ArrayList<>();
        for (ByteBuffer log = samples.duplicate().flip(); log.hasRemaining(); ) {
            int index = log.getInt();
            byte[] pdu = new byte[log.getInt()];
            log.get(pdu);
            if (index == rule.index()) {
                found.add(HexFormat.of().formatHex(pdu));
            }
        }
        return found;
    }

    public Histogram lags() {
        return lag;
    }

    /** From the start of the load. */
    public long startNanos() {
        return startNanos;
    }

    public long endNanos() {
        return endNanos;
    }

    public long longestPause() {
        return longestPause;
    }

    public int activeUes() {
        return activeUes;
    }

    public int peakUes() {
        return peakUes;
    }

    void reset() {
        Arrays.fill(counts, 0);
        Arrays.fill(flowFailures, 0);
        Arrays.fill(violations, 0);
        Arrays.fill(events, 0);
        for (ProcedureStats procedure : procedures) {
            procedure.reset();
        }
        lag.reset();
        samples.clear();
        longestPause = 0;
        peakUes = 0;
    }
}
