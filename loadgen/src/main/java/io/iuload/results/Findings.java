package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.profile.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Gathers what speaks against a run or a phase, by how much it weighs. */
final class Findings {
    /** Far above a busy machine's scheduling jitter, and well below a stop of one second. */
    private static final long WORST_LAG = TimeUnit.MILLISECONDS.toNanos(500);

    private static final long USUAL_LAG = TimeUnit.MILLISECONDS.toNanos(50);
    private static final double USUAL_PERCENTILE = 75;

    final List<String> invalid = new ArrayList<>();
    final List<String> missed = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    private final List<Check> checks = new ArrayList<>();

    void add(Check check) {
        checks.add(check);
        if (check.status() == Check.Status.MISSED) {
            missed.add(check.reason());
        } else if (check.status() == Check.Status.SPOILT) {
            invalid.add(check.reason());
        }
    }

    void add(UncoveredFailures failures) {
        if (failures.causes().total() > 0) {
            (failures.areTooMany() ? missed : warnings).add(failures.sentence());
        }
    }

    /** What fails a run that has no thresholds. */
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

    /** Whether the generator kept its schedule and had room. */
    void addGeneratorFaults(Stretch stretch) {
        Tally total = stretch.whole;
        long worst = Math.max(stretch.longestPause(), total.lag().getMaxValue());
        long usual = total.lag().getValueAtPercentile(USUAL_PERCENTILE);
        if (worst > WORST_LAG) {
            invalid.add("the generator fell behind by " + Units.time(worst)
                    + ": it was stopped, starved of CPU, or asked for more than it can send");
        } else if (usual > USUAL_LAG) {
            invalid.add("the generator fell behind: a quarter of its steps were over " + Units.time(usual) + " late");
        }
        if (total.count(Count.TABLE_FULL) > 0) {
            invalid.add(
                    "the generator ran out of room for UEs or their identities: raise max-ues, widen the ranges under identities, or add subscribers");
        }
    }

    Judgement judgement() {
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
