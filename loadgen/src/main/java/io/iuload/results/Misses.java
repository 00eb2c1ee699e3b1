package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Threshold;
import org.HdrHistogram.Histogram;

/** How many of the cases that a threshold looks at count against it. What was unfinished is neither kind. */
record Misses(long count, long among) {
    static Misses of(Threshold threshold, Tally tally) {
        if (threshold.kind() == Threshold.Kind.VIOLATIONS) {
            Violation named = tally.violations().get(threshold.measure());
            long count = threshold.measure().equals(Threshold.COUNT)
                    ? tally.violationCount()
                    : named == null ? 0 : named.count();
            return new Misses(count, count);
        }
        if (threshold.subject().equals(Threshold.FLOWS)) {
            return new Misses(tally.count(Count.FAILED), tally.count(Count.FAILED) + tally.count(Count.SUCCEEDED));
        }
        ProcedureTally procedure = tally.procedures().get(threshold.subject());
        if (procedure == null) {
            return new Misses(0, 0);
        }
        if (threshold.kind() == Threshold.Kind.SUCCESS) {
            return new Misses(procedure.failures(), procedure.failures() + procedure.count(Outcome.SUCCEEDED));
        }
        Histogram response = procedure.response();
        long within = response.getCountBetweenValues(0, (long) threshold.limit());
        return new Misses(response.getTotalCount() - within, response.getTotalCount());
    }

    /** Whether they already exceed what the threshold allows in all, if cases go on coming at the same pace. */
    boolean exceed(Threshold threshold, double progress) {
        double allowed = switch (threshold.kind()) {
            case VIOLATIONS -> threshold.limit();
            case SUCCESS -> (1 - threshold.limit()) * (double) among / progress;
            case LATENCY -> (1 - threshold.percentile() / 100) * (double) among / progress;
            case BACKLOG_GROWTH -> Double.POSITIVE_INFINITY;
        };
        return count > allowed + 1e-6;
    }
}
