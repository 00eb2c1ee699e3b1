package io.iuload.results;

import io.iuload.metrics.Count;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** What a set of thresholds is held against: the whole run, or one phase. */
final class Stretch {
    /** Fewer answers than this have no median worth following. */
    private static final int LEAST_SAMPLES = 20;

    /** A third of the span, and the time that its intervals really cover. */
    private static final class Third {
        private final Tally tally = Tally.empty();
        private long start = Long.MAX_VALUE;
        private long end;

        void add(Tally more, long from, long to) {
            tally.add(more);
            start = Math.min(start, from);
            end = Math.max(end, to);
        }

        double median(String procedure, Function<ProcedureTally, Histogram> measure) {
            ProcedureTally found = tally.procedures().get(procedure);
            return found == null || measure.apply(found).getTotalCount() < LEAST_SAMPLES
                    ? Double.NaN
                    : (double) measure.apply(found).getValueAtPercentile(50);
        }

        double middle() {
            return ((double) start + (double) end) / 2;
        }
    }

    /** By how many seconds each second a procedure's median rose. */
    record Growth(String procedure, double share) {}

    final Span span;

    /** With the drain, if the span is the last of the load. */
    final Tally whole = Tally.empty();

    /** Only where there is a drain and thresholds of a phase, since the drain's releases must not water them down. */
    final Tally loaded = Tally.empty();

    private final boolean takesDrain;
    private final List<Third> thirds;
    private long workerNanos;
    private long busyNanos;
    private long longestPause;

    Stretch(Span span, boolean takesDrain, boolean followsGrowth) {
        this.span = span;
        this.takesDrain = takesDrain;
        thirds = Stream.generate(Third::new).limit(followsGrowth ? 3 : 0).toList();
    }

    void add(Entry.Slice slice) {
        long at = slice.middleNanos() - span.startNanos();
        if (at < 0 || (at >= span.nanos() && !takesDrain)) {
            return;
        }
        whole.add(slice.tally());
        longestPause = Math.max(longestPause, slice.longestPause());
        if (at >= span.nanos()) {
            return;
        }
        workerNanos += slice.endNanos() - slice.startNanos();
        busyNanos += slice.tally().count(Count.BUSY_NANOS);
        if (takesDrain && !span.name().isEmpty()) {
            loaded.add(slice.tally());
        }
        if (!thirds.isEmpty()) {
            thirds.get((int) (3 * at / span.nanos())).add(slice.tally(), slice.startNanos(), slice.endNanos());
        }
    }

    void add(Stretch other) {
        whole.add(other.whole);
        longestPause = Math.max(longestPause, other.longestPause);
        loaded.add(other.loaded);
        workerNanos += other.workerNanos;
        busyNanos += other.busyNanos;
        for (int i = 0; i < Math.min(thirds.size(), other.thirds.size()); i++) {
            Third third = other.thirds.get(i);
            thirds.get(i).add(third.tally, third.start, third.end);
        }
    }

    long longestPause() {
        return longestPause;
    }

    boolean wasReached() {
        return workerNanos > 0;
    }

    /** The share of the time under load in which the workers had something to do. */
    double busy() {
        return workerNanos == 0 ? 0 : (double) busyNanos / (double) workerNanos;
    }

    /** The steepest steady rise: the lesser of those from the first third to the second, and on to the last. */
    Optional<Growth> growth(Function<ProcedureTally, Histogram> measure) {
        return whole.procedures().keySet().stream()
                .map(name -> new Growth(name, Math.min(rise(name, measure, 0), rise(name, measure, 1))))
                .filter(growth -> !Double.isNaN(growth.share))
                .max(Comparator.comparingDouble(Growth::share));
    }

    private double rise(String procedure, Function<ProcedureTally, Histogram> measure, int from) {
        Third before = thirds.get(from);
        Third after = thirds.get(from + 1);
        return (after.median(procedure, measure) - before.median(procedure, measure))
                / (after.middle() - before.middle());
    }
}
