package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Threshold;
import io.iuload.results.tally.ProcedureTally;
import io.iuload.results.tally.Tally;
import io.iuload.results.tally.Violation;
import org.HdrHistogram.Histogram;

/** How many of the cases that a threshold looks at count against it. What was unfinished is neither kind. */
record ThresholdMisses(long count, long cases) {
    static ThresholdMisses of(Threshold threshold, Tally tally) {
        if (threshold.kind() == Threshold.Kind.VIOLATIONS) {
            Violation named = tally.violations().get(threshold.measure());
            long count = threshold.measure().equals(Threshold.COUNT)
                    ? tally.violationCount()
                    : named == null ? 0 : named.count();
            return new ThresholdMisses(count, count);
        }
        if (threshold.subject().equals(Threshold.FLOWS)) {
            return new ThresholdMisses(
                    tally.count(Count.FAILED), tally.count(Count.FAILED) + tally.count(Count.SUCCEEDED));
        }
        ProcedureTally procedure = tally.procedures().get(threshold.subject());
        if (procedure == null) {
            return new ThresholdMisses(0, 0);
        }
        if (threshold.kind() == Threshold.Kind.SUCCESS) {
            return new ThresholdMisses(procedure.failures(), procedure.failures() + procedure.count(Outcome.SUCCEEDED));
        }
        Histogram response = procedure.response();
        long within = response.getCountBetweenValues(0, (long) threshold.limit());
        return new ThresholdMisses(response.getTotalCount() - within, response.getTotalCount());
    }

    /**
     * Gives the best outcome that is still possible: every flow that has started and not failed is a case. A flow may
     * fail at once but succeeds only after its holding times, so the finished flows alone overstate the failures.
     */
    static ThresholdMisses atBest(Threshold threshold, Tally tally) {
        ThresholdMisses misses = of(threshold, tally);
        if (threshold.kind() != Threshold.Kind.SUCCESS || !threshold.subject().equals(Threshold.FLOWS)) {
            return misses;
        }
        long startedFlows = tally.count(Count.PLANNED) - tally.count(Count.NOT_STARTED);
        return new ThresholdMisses(misses.count, Math.max(misses.cases, startedFlows));
    }

    /**
     * Returns whether the misses already exceed what the threshold allows in all, if cases go on coming at the same
     * pace.
     */
    boolean exceed(Threshold threshold, double progress) {
        double allowed = switch (threshold.kind()) {
            case VIOLATIONS -> threshold.limit();
            case SUCCESS -> (1 - threshold.limit()) * (double) cases / progress;
            case LATENCY -> (1 - threshold.percentile() / 100) * (double) cases / progress;
            case BACKLOG_GROWTH -> Double.POSITIVE_INFINITY;
        };
        return count > allowed + 1e-6;
    }
}
