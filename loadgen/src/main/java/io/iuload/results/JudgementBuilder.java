package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.profile.Units;
import io.iuload.results.tally.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Gathers what speaks against a run or a phase, by how much it weighs. */
final class JudgementBuilder {
    /** This is far above a busy machine's scheduling jitter, and well below a stop of one second. */
    private static final long MAX_LAG_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    private static final long MAX_USUAL_LAG_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final double USUAL_PERCENTILE = 75;

    final List<String> invalid = new ArrayList<>();
    final List<String> missed = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    private final List<ThresholdCheck> checks = new ArrayList<>();

    void add(ThresholdCheck check) {
        checks.add(check);
        if (check.status() == ThresholdCheck.Status.MISSED) {
            missed.add(check.reason());
        } else if (check.status() == ThresholdCheck.Status.SPOILT) {
            invalid.add(check.reason());
        }
    }

    void add(UncoveredFailures failures) {
        if (failures.causes().total() > 0) {
            (failures.areTooMany() ? missed : warnings).add(failures.sentence());
        }
    }

    /** Fails a run that has no thresholds for any failed flow or broken rule. */
    void addAnyFailure(Tally total) {
        if (total.count(Count.FAILED) > 0) {
            missed.add(String.format(
                    Locale.ROOT, "%,d flows failed: %s", total.count(Count.FAILED), total.flowFailures()));
        }
        if (total.violationCount() > 0) {
            missed.add("the peer broke rules: "
                    + String.join(", ", total.violations().keySet()));
        }
    }

    /** Makes the run invalid unless the generator kept its schedule and had room. */
    void addGeneratorFaults(PhaseTally phase) {
        Tally total = phase.total;
        long worstNanos = Math.max(phase.longestPauseNanos(), total.lag().getMaxValue());
        long usualNanos = total.lag().getValueAtPercentile(USUAL_PERCENTILE);
        if (worstNanos > MAX_LAG_NANOS) {
            invalid.add("the generator fell behind by " + Units.time(worstNanos)
                    + ": it was paused, it had too little CPU, or the rate is more than it can send");
        } else if (usualNanos > MAX_USUAL_LAG_NANOS) {
            invalid.add(
                    "the generator fell behind: a quarter of its steps were over " + Units.time(usualNanos) + " late");
        }
        if (total.count(Count.TABLE_FULL) > 0) {
            invalid.add(
                    "the generator ran out of room for UEs or their identities: raise max-ues, widen the ranges under identities, or add subscribers");
        }
    }

    Judgement build() {
        Judgement.Verdict verdict = !invalid.isEmpty()
                ? Judgement.Verdict.INVALID
                : missed.isEmpty() ? Judgement.Verdict.PASS : Judgement.Verdict.FAIL;
        return new Judgement(
                verdict,
                Stream.concat(invalid.stream(), missed.stream()).toList(),
                List.copyOf(warnings),
                List.copyOf(checks));
    }
}
