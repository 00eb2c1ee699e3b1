package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.Span;
import io.iuload.results.tally.ProcedureTally;
import io.iuload.results.tally.Tally;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Adds up what a set of thresholds is checked against: one phase, or the whole run. */
final class PhaseTally {
    /** Fewer answers than this have no median worth following. */
    private static final int MIN_SAMPLES = 20;

    /** A third of the span, and the time that its intervals really cover. */
    private static final class Third {
        private final Tally tally = Tally.empty();
        private long startNanos = Long.MAX_VALUE;
        private long endNanos;

        void add(Tally more, long from, long to) {
            tally.add(more);
            startNanos = Math.min(startNanos, from);
            endNanos = Math.max(endNanos, to);
        }

        double medianNanos(String procedure, Function<ProcedureTally, Histogram> measure) {
            ProcedureTally found = tally.procedures().get(procedure);
            return found == null || measure.apply(found).getTotalCount() < MIN_SAMPLES
                    ? Double.NaN
                    : (double) measure.apply(found).getValueAtPercentile(50);
        }

        double middleNanos() {
            return ((double) startNanos + (double) endNanos) / 2;
        }
    }

    /** By how many seconds each second a procedure's median rose. */
    record Growth(String procedure, double share) {}

    final Span span;

    /** This includes the drain, if the span is the last of the load. */
    final Tally total = Tally.empty();

    /**
     * This is kept only for the last phase, whose thresholds the releases of the drain must not make easier to meet.
     */
    final Tally beforeDrain = Tally.empty();

    private final boolean includesDrain;
    private final List<Third> thirds;
    private long workerNanos;
    private long busyNanos;
    private long longestPauseNanos;

    PhaseTally(Span span, boolean includesDrain, boolean followsGrowth) {
        this.span = span;
        this.includesDrain = includesDrain;
        thirds = Stream.generate(Third::new).limit(followsGrowth ? 3 : 0).toList();
    }

    void add(Entry.WorkerInterval interval) {
        long sinceStartNanos = interval.middleNanos() - span.startNanos();
        if (sinceStartNanos < 0 || (sinceStartNanos >= span.nanos() && !includesDrain)) {
            return;
        }
        total.add(interval.tally());
        longestPauseNanos = Math.max(longestPauseNanos, interval.longestPauseNanos());
        if (sinceStartNanos >= span.nanos()) {
            return;
        }
        workerNanos += interval.endNanos() - interval.startNanos();
        busyNanos += interval.tally().count(Count.BUSY_NANOS);
        if (includesDrain && !span.name().isEmpty()) {
            beforeDrain.add(interval.tally());
        }
        if (!thirds.isEmpty()) {
            thirds.get((int) (3 * sinceStartNanos / span.nanos()))
                    .add(interval.tally(), interval.startNanos(), interval.endNanos());
        }
    }

    void add(PhaseTally other) {
        total.add(other.total);
        longestPauseNanos = Math.max(longestPauseNanos, other.longestPauseNanos);
        beforeDrain.add(other.beforeDrain);
        workerNanos += other.workerNanos;
        busyNanos += other.busyNanos;
        for (int i = 0; i < Math.min(thirds.size(), other.thirds.size()); i++) {
            Third third = other.thirds.get(i);
            thirds.get(i).add(third.tally, third.startNanos, third.endNanos);
        }
    }

    long longestPauseNanos() {
        return longestPauseNanos;
    }

    boolean wasReached() {
        return workerNanos > 0;
    }

    /** Returns the share of the time under load in which the workers had something to do. */
    double busyShare() {
        return workerNanos == 0 ? 0 : (double) busyNanos / (double) workerNanos;
    }

    /** Returns the steepest steady rise: the lesser of those from the first third to the second, and on to the last. */
    Optional<Growth> growth(Function<ProcedureTally, Histogram> measure) {
        return total.procedures().keySet().stream()
                .map(name -> new Growth(name, Math.min(rise(name, measure, 0), rise(name, measure, 1))))
                .filter(growth -> !Double.isNaN(growth.share))
                .max(Comparator.comparingDouble(Growth::share));
    }

    private double rise(String procedure, Function<ProcedureTally, Histogram> measure, int from) {
        Third before = thirds.get(from);
        Third after = thirds.get(from + 1);
        return (after.medianNanos(procedure, measure) - before.medianNanos(procedure, measure))
                / (after.middleNanos() - before.middleNanos());
    }
}
