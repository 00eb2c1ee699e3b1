package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Threshold;
import io.iuload.profile.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The verdict on a run, and the reasons for it. docs/results.md states these rules. */
public record Judgement(Verdict verdict, List<String> reasons) {
    /** Each with its exit code. */
    public enum Verdict {
        PASS(0),
        FAIL(1),
        INVALID(3);

        private final int exitCode;

        Verdict(int exitCode) {
            this.exitCode = exitCode;
        }

        public int exitCode() {
            return exitCode;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Far above a busy machine's scheduling jitter, and well below a stop of one second. */
    private static final long WORST_LAG = TimeUnit.MILLISECONDS.toNanos(500);

    private static final long USUAL_LAG = TimeUnit.MILLISECONDS.toNanos(50);
    private static final double USUAL_PERCENTILE = 75;

    static Judgement of(Summary summary) {
        List<String> invalid = invalidity(summary);
        List<String> missed = new ArrayList<>();
        Tally total = summary.total();
        List<Threshold> thresholds = summary.start().thresholds();
        for (Threshold threshold : thresholds) {
            miss(threshold, total).ifPresent(reason -> {
                boolean ours = isGeneratorsFault(threshold, total);
                (ours ? invalid : missed)
                        .add(reason
                                + (ours ? ", but only because the generator was late: the service time meets it" : ""));
            });
        }
        if (thresholds.isEmpty() && total.count(Count.FAILED) > 0) {
            missed.add(String.format(
                    Locale.ROOT, "%,d flows failed: %s", total.count(Count.FAILED), total.flowFailures()));
        }
        if (thresholds.isEmpty() && total.violationCount() > 0) {
            missed.add("the RNC broke rules: "
                    + String.join(", ", total.violations().keySet()));
        }
        Verdict verdict = !invalid.isEmpty() ? Verdict.INVALID : missed.isEmpty() ? Verdict.PASS : Verdict.FAIL;
        return new Judgement(
                verdict, Stream.concat(invalid.stream(), missed.stream()).toList());
    }

    private static List<String> invalidity(Summary summary) {
        List<String> reasons = new ArrayList<>();
        Tally total = summary.total();
        String problem =
                summary.end().map(Entry.End::problem).orElse("the run has no end: it was killed, or is still going");
        if (!problem.isEmpty()) {
            reasons.add(problem);
        } else if (total.openFlows() != 0
                || total.procedures().values().stream().anyMatch(procedure -> procedure.open() != 0)) {
            reasons.add("the counts do not add up, which is a fault in iuload");
        }
        if (problem.isEmpty() && total.count(Count.PLANNED) == 0) {
            reasons.add("no flow ran");
        }
        long worst = Math.max(summary.longestPause(), total.lag().getMaxValue());
        long usual = total.lag().getValueAtPercentile(USUAL_PERCENTILE);
        if (worst > WORST_LAG) {
            reasons.add("the generator fell behind by " + Units.time(worst)
                    + ": it was stopped, starved of CPU, or asked for more than it can send");
        } else if (usual > USUAL_LAG) {
            reasons.add("the generator fell behind: a quarter of its steps were over " + Units.time(usual) + " late");
        }
        if (total.count(Count.TABLE_FULL) > 0) {
            reasons.add(
                    "the generator ran out of room for UEs or their identities: raise max-ues, or widen the ranges under identities");
        }
        return reasons;
    }

    private static Optional<String> miss(Threshold threshold, Tally total) {
        if (threshold.measure() == Threshold.Measure.COUNT) {
            long count = total.violationCount();
            return missed(count > threshold.limit(), threshold, Long.toString(count));
        }
        if (threshold.subject().equals(Threshold.FLOWS)) {
            return success(threshold, total.count(Count.SUCCEEDED), total.count(Count.FAILED));
        }
        ProcedureTally procedure = total.procedures().get(threshold.subject());
        if (procedure == null
                || (threshold.measure().isLatency() && procedure.response().getTotalCount() == 0)) {
            return missed(true, threshold, "never measured");
        }
        if (!threshold.measure().isLatency()) {
            return success(
                    threshold,
                    procedure.count(Outcome.SUCCEEDED),
                    procedure.count(Outcome.FAILED) + procedure.count(Outcome.TIMED_OUT));
        }
        long nanos =
                procedure.response().getValueAtPercentile(threshold.measure().percentile());
        return missed(nanos > threshold.limit(), threshold, Units.time(nanos));
    }

    /** What was unfinished is neither a success nor a failure. */
    private static Optional<String> success(Threshold threshold, long succeeded, long failed) {
        if (succeeded + failed == 0) {
            return missed(true, threshold, "never measured");
        }
        double share = (double) succeeded / (double) (succeeded + failed);
        return missed(share < threshold.limit() - 1e-12, threshold, Threshold.percent(share));
    }

    private static Optional<String> missed(boolean missed, Threshold threshold, String found) {
        return missed ? Optional.of("wanted " + threshold + ", and it was " + found) : Optional.empty();
    }

    /** Without back-pressure, all that response time has beyond service time is the generator's own delay. */
    private static boolean isGeneratorsFault(Threshold threshold, Tally total) {
        ProcedureTally procedure = total.procedures().get(threshold.subject());
        return procedure != null
                && threshold.measure().isLatency()
                && procedure.service().getTotalCount() > 0
                && total.count(Count.BACK_PRESSURED) == 0
                && procedure.service().getValueAtPercentile(threshold.measure().percentile()) <= threshold.limit();
    }
}
