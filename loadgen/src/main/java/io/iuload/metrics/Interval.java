package io.iuload.metrics;

import io.iuload.ranap.MessageType;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.HdrHistogram.Histogram;

/** What one worker saw in one interval. The worker writes it, then the recorder reads it: never both at once. */
public final class Interval {
    /** The counts that are also kept for each flow of the profile. They come first among all. */
    public static final List<Count> FLOW_COUNTS =
            List.of(Count.PLANNED, Count.NOT_STARTED, Count.SUCCEEDED, Count.FAILED, Count.UNFINISHED);

    private final Catalog catalog;
    private final long[] counts = new long[Count.values().length];
    private final ProcedureStats[] procedures;
    private final ProcedureStats forcedReleases;
    private final BitSet stepsReached;
    private final BitSet stepsCutOff;
    private final long[] flowFailures;
    private final long[] violations;
    private final long[] events;
    private final long[] losses;

    /** The first index is the reason, and the second the message type. */
    private final long[][] unexpected;

    private final Histogram lag = Latency.histogram();

    private final long[][] flows;
    private final EvidenceLog samples;

    private long startNanos;
    private long endNanos;
    private long longestPauseNanos;
    private int activeUes;
    private int peakUes;
    private int activeRabs;

    Interval(Catalog catalog) {
        this.catalog = catalog;
        procedures = new ProcedureStats[catalog.procedures().size()];
        Arrays.setAll(procedures, i -> new ProcedureStats(catalog.causes().size()));
        forcedReleases = new ProcedureStats(catalog.causes().size());
        stepsReached = new BitSet(catalog.steps().size());
        stepsCutOff = new BitSet(catalog.steps().size());
        flowFailures = new long[catalog.causes().size()];
        events = new long[catalog.events().size()];
        losses = new long[catalog.lossReasons().size()];
        unexpected = new long[catalog.unexpectedReasons().size()][MessageType.values().length];
        violations = new long[catalog.rules().size()];
        flows = new long[catalog.flows().size()][FLOW_COUNTS.size()];
        samples = new EvidenceLog(catalog);
    }

    public void add(Count count, long delta) {
        counts[count.ordinal()] += delta;
    }

    public void increment(Count count) {
        counts[count.ordinal()]++;
    }

    /** Takes one of {@link #FLOW_COUNTS} other than a failure, which has a cause and so goes to {@link #flowFailed}. */
    public void increment(Count count, int flow) {
        increment(count);
        flows[flow][count.ordinal()]++;
    }

    public void countEvent(int event) {
        events[event]++;
    }

    public void countEvent(int event, long times) {
        events[event] += times;
    }

    /** Adds to {@link Count#UNEXPECTED} too. The reason is from {@link Catalog#unexpectedReason}. */
    public void unexpected(MessageType type, int reason) {
        increment(Count.UNEXPECTED);
        unexpected[reason][type.ordinal()]++;
    }

    /** Counts messages that the generator could not deliver. The reason is from {@link Catalog#lossReason}. */
    public void lost(int reason, long messages) {
        losses[reason] += messages;
    }

    public void flowFailed(int flow, int cause) {
        increment(Count.FAILED, flow);
        flowFailures[cause]++;
    }

    /** Records how long after it was due the worker handled an arrival or the end of a hold. */
    public void recordLag(long nanos) {
        Latency.record(lag, nanos);
    }

    /** Records the time between two of the worker's duty cycles. */
    public void recordPause(long nanos) {
        longestPauseNanos = Math.max(longestPauseNanos, nanos);
    }

    public void setActiveUes(int active) {
        activeUes = active;
        peakUes = Math.max(peakUes, active);
    }

    public void setActiveRabs(int active) {
        activeRabs = active;
    }

    void countViolation(Catalog.Rule rule) {
        violations[rule.index()]++;
    }

    void setSpan(long start, long end) {
        startNanos = start;
        endNanos = end;
    }

    public Catalog catalog() {
        return catalog;
    }

    public long count(Count count) {
        return counts[count.ordinal()];
    }

    public long count(Count count, int flow) {
        return flows[flow][count.ordinal()];
    }

    public ProcedureStats procedure(int index) {
        return procedures[index];
    }

    /** These count what the generator does to release the UEs of flows that the end of the run has cut short. */
    public ProcedureStats forcedReleases() {
        return forcedReleases;
    }

    /** Has a bit, at {@link Catalog.Step#index()}, for each step that this worker has reached for the first time. */
    public BitSet stepsReached() {
        return stepsReached;
    }

    /** Has a bit, at {@link Catalog.Step#index()}, for each step that was next for a flow when the run ended. */
    public BitSet stepsCutOff() {
        return stepsCutOff;
    }

    public long events(int event) {
        return events[event];
    }

    public long unexpectedCount(MessageType type, int reason) {
        return unexpected[reason][type.ordinal()];
    }

    public long losses(int reason) {
        return losses[reason];
    }

    public long flowFailures(int cause) {
        return flowFailures[cause];
    }

    public long violations(Catalog.Rule rule) {
        return violations[rule.index()];
    }

    public EvidenceLog samples() {
        return samples;
    }

    public Histogram lags() {
        return lag;
    }

    /** Counts from the start of the load. */
    public long startNanos() {
        return startNanos;
    }

    public long endNanos() {
        return endNanos;
    }

    public long longestPauseNanos() {
        return longestPauseNanos;
    }

    public int activeUes() {
        return activeUes;
    }

    public int activeRabs() {
        return activeRabs;
    }

    public int peakUes() {
        return peakUes;
    }

    void reset() {
        Arrays.fill(counts, 0);
        Arrays.fill(flowFailures, 0);
        Arrays.fill(violations, 0);
        Arrays.fill(events, 0);
        Arrays.fill(losses, 0);
        for (long[] reason : unexpected) {
            Arrays.fill(reason, 0);
        }
        for (ProcedureStats procedure : procedures) {
            procedure.reset();
        }
        for (long[] flow : flows) {
            Arrays.fill(flow, 0);
        }
        forcedReleases.reset();
        stepsReached.clear();
        stepsCutOff.clear();
        lag.reset();
        samples.clear();
        longestPauseNanos = 0;
        peakUes = 0;
    }
}
