package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.profile.Threshold;
import io.iuload.profile.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The verdict on a run, the reasons for it, and what to know before trusting it. docs/results.md states these rules. */
public record Judgement(Verdict verdict, List<String> reasons, List<String> warnings, List<Check> checks) {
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
        List<Check> checks = checks(summary);
        List<String> invalid = invalidity(summary);
        List<String> missed = checks.isEmpty() ? blemishes(summary.total()) : new ArrayList<>();
        for (Check check : checks) {
            if (check.status() == Check.Status.MISSED) {
                missed.add(check.reason());
            } else if (check.status() == Check.Status.SPOILT) {
                invalid.add(check.reason());
            }
        }
        if (!summary.stoppedFor().isEmpty()) {
            missed.add("stopped early: " + summary.stoppedFor());
        } else if (summary.window().equals(Window.ALL)) {
            checks.stream()
                    .filter(check -> check.status() == Check.Status.NOT_REACHED)
                    .findFirst()
                    .ifPresent(check -> invalid.add(
                            "the run ended before " + check.threshold().phase() + ", which has thresholds"));
        }
        Verdict verdict = !invalid.isEmpty() ? Verdict.INVALID : missed.isEmpty() ? Verdict.PASS : Verdict.FAIL;
        return new Judgement(
                verdict,
                Stream.concat(invalid.stream(), missed.stream()).toList(),
                List.copyOf(summary.warnings()),
                checks);
    }

    /** Why a run that has come this far can no longer pass, if that is so. */
    public static Optional<String> beyondHope(Summary summary, long elapsedNanos) {
        if (summary.thresholds().isEmpty()) {
            return blemishes(summary.total()).stream().findFirst();
        }
        for (Threshold threshold : summary.thresholds()) {
            Stretch stretch = summary.stretch(threshold.phase());
            double progress =
                    Math.min(1, (double) (elapsedNanos - stretch.span.startNanos()) / (double) stretch.span.nanos());
            boolean lost = threshold.kind() == Threshold.Kind.BACKLOG_GROWTH
                    ? progress == 1 && Check.of(threshold, stretch, false).status() != Check.Status.HELD
                    : progress > 0 && Misses.of(threshold, stretch.whole).exceed(threshold, progress);
            if (lost) {
                return Optional.of(threshold + " could no longer hold");
            }
        }
        return Optional.empty();
    }

    private static List<Check> checks(Summary summary) {
        return summary.thresholds().stream()
                .map(threshold -> Check.of(
                        threshold,
                        summary.stretch(threshold.phase()),
                        summary.start().closedLoop()))
                .toList();
    }

    /** What fails a run that has no thresholds. */
    private static List<String> blemishes(Tally total) {
        List<String> reasons = new ArrayList<>();
        if (total.count(Count.FAILED) > 0) {
            reasons.add(String.format(
                    Locale.ROOT, "%,d flows failed: %s", total.count(Count.FAILED), total.flowFailures()));
        }
        if (total.violationCount() > 0) {
            reasons.add("the peer broke rules: "
                    + String.join(", ", total.violations().keySet()));
        }
        return reasons;
    }

    private static List<String> invalidity(Summary summary) {
        Tally total = summary.total();
        List<String> reasons = new ArrayList<>(summary.problems());
        if (reasons.isEmpty() && !total.addsUp()) {
            reasons.add("the counts do not add up, which is a fault in iuload");
        } else if (reasons.isEmpty() && total.count(Count.PLANNED) == 0) {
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
                    "the generator ran out of room for UEs or their identities: raise max-ues, widen the ranges under identities, or add subscribers");
        }
        return reasons;
    }
}
