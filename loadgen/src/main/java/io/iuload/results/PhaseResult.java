package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.results.queue.Span;
import io.iuload.results.tally.Counts;
import io.iuload.results.tally.ProcedureResult;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.stream.Stream;

/**
 * One phase of the load, judged by the run's thresholds and by its own. It counts what began in it and what ended in
 * it, so the phases add up to the run. The last one includes the drain.
 *
 * @param span the part of the phase that the summary covers
 * @param offeredUnderLoad the flows that were offered within that span, without those that the peer began in the drain
 * @param setUpUnderLoad the flows that were set up within that span, and so not in the drain
 */
public record PhaseResult(
        Span span,
        Judgement.Verdict verdict,
        List<String> reasons,
        Counts counts,
        long offeredUnderLoad,
        long setUpUnderLoad,
        SortedMap<String, ProcedureResult> procedures) {
    public long count(Count count) {
        return counts.get(count.key());
    }

    public double offeredPerSecond() {
        return perSecond(offeredUnderLoad);
    }

    public double setUpPerSecond() {
        return perSecond(setUpUnderLoad);
    }

    private double perSecond(long flows) {
        return span.nanos() <= 0 ? 0 : (double) flows * 1e9 / (double) span.nanos();
    }

    /** Returns nothing if no flow finished in the phase. */
    public OptionalDouble successRatio() {
        long finished = count(Count.SUCCEEDED) + count(Count.FAILED);
        return finished == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of((double) count(Count.SUCCEEDED) / (double) finished);
    }

    /** Adds a reason that only the end of the run shows. It does not make a verdict milder. */
    PhaseResult overruled(Judgement.Verdict other, String reason) {
        return new PhaseResult(
                span,
                other.compareTo(verdict) > 0 ? other : verdict,
                Stream.concat(Stream.of(reason), reasons.stream()).toList(),
                counts,
                offeredUnderLoad,
                setUpUnderLoad,
                procedures);
    }

    PhaseResult until(long endNanos) {
        return new PhaseResult(
                new Span(
                        span.name(),
                        span.startNanos(),
                        Math.max(span.startNanos(), Math.min(span.endNanos(), endNanos))),
                verdict,
                reasons,
                counts,
                offeredUnderLoad,
                setUpUnderLoad,
                procedures);
    }
}
