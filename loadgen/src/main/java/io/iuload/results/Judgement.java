package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.profile.Threshold;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The verdict on a run, the reasons for it, and what to know before trusting it. docs/results.md states these rules. */
public record Judgement(Verdict verdict, List<String> reasons, List<String> warnings, List<Check> checks) {
    /** From the mildest, each with its exit code. */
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

    /** The share of flows from which a warning says that they were unfinished, or not started. */
    private static final double MANY_FLOWS = 0.1;

    /** The share of a trial's flows that the peer may keep from starting. */
    private static final double MOST_SHED_IN_A_TRIAL = 0.01;

    static Judgement of(Summary summary) {
        Findings findings = new Findings();
        Tally total = summary.total();
        findings.warnings.addAll(summary.warnings());
        findings.invalid.addAll(summary.problems());
        if (findings.invalid.isEmpty() && !total.addsUp()) {
            findings.invalid.add("the counts do not add up, which is a fault in iuload");
        } else if (findings.invalid.isEmpty() && total.count(Count.PLANNED) == 0) {
            findings.invalid.add("no flow ran");
        }
        findings.addGeneratorFaults(summary.stretch(""));
        findings.missed.addAll(summary.linkFailures());
        judgeThresholds(summary, findings);
        if (!summary.stoppedFor().isEmpty()) {
            findings.missed.add("stopped early: " + summary.stoppedFor());
        } else if (summary.window().equals(Window.ALL)) {
            judgeCompleteness(summary, findings);
        }
        judgeNotStarted(summary, findings);
        warnOfReleasesAndPhases(summary, findings);
        return findings.judgement();
    }

    /**
     * A threshold of the run that has nothing to measure in this phase is left out, since a flow's late steps may all
     * fall into later phases.
     */
    static Judgement ofPhase(
            Stretch stretch, List<Threshold> thresholds, boolean runHasThresholds, boolean closedLoop) {
        Findings findings = new Findings();
        Tally tally = stretch.whole;
        findings.addGeneratorFaults(stretch);
        List<Check> checks = thresholds.stream()
                .map(threshold -> Check.of(threshold, stretch, closedLoop))
                .filter(check ->
                        check.wasMeasured() || !check.threshold().phase().isEmpty())
                .toList();
        checks.forEach(findings::add);
        if (runHasThresholds) {
            findings.add(UncoveredFailures.of(thresholds, phase -> tally));
        } else {
            findings.addAnyFailure(tally);
        }
        boolean shown =
                thresholds.isEmpty() ? tally.finishedFlows() + tally.count(Count.SET_UP) > 0 : !checks.isEmpty();
        if (!shown && findings.missed.isEmpty() && tally.count(Count.PLANNED) > 0) {
            findings.invalid.add("nothing that could be judged ended in this phase");
        }
        return findings.judgement();
    }

    private static void judgeThresholds(Summary summary, Findings findings) {
        Set<Threshold> thresholds = summary.thresholds();
        if (thresholds.isEmpty()) {
            findings.addAnyFailure(summary.total());
            return;
        }
        for (Threshold threshold : thresholds) {
            findings.add(Check.of(
                    threshold,
                    summary.stretch(threshold.phase()),
                    summary.start().closedLoop()));
        }
        // What comes before a trial is not judged.
        findings.add(UncoveredFailures.of(
                thresholds,
                phase -> summary.stretch(phase.isEmpty() && summary.isTrial() ? Trial.PHASE : phase).whole));
        List<String> unjudged = summary.total().violations().keySet().stream()
                .filter(rule -> thresholds.stream()
                        .noneMatch(each -> each.kind() == Threshold.Kind.VIOLATIONS
                                && List.of(Threshold.COUNT, rule).contains(each.measure())))
                .toList();
        if (!unjudged.isEmpty()) {
            findings.warnings.add("the peer broke rules that no threshold covers: " + String.join(", ", unjudged));
        }
    }

    /** Whether a whole run got to all that its profile asks for. */
    private static void judgeCompleteness(Summary summary, Findings findings) {
        summary.thresholds().stream()
                .map(Threshold::phase)
                .filter(phase -> !phase.isEmpty() && !summary.stretch(phase).wasReached())
                .findFirst()
                .filter(phase -> !summary.start().intent().endless())
                .ifPresent(phase -> findings.invalid.add("the run ended before " + phase + ", which has thresholds"));
        findings.invalid.addAll(summary.drainProblems());
        Tally total = summary.total();
        boolean expected = summary.start().intent().population() || summary.isTrial();
        if (summary.drainProblems().isEmpty() && summary.problems().isEmpty()) {
            Unfinished.stepsNeverReached(total).ifPresent(findings.warnings::add);
            if (!expected
                    && (double) total.count(Count.UNFINISHED) > MANY_FLOWS * (double) total.count(Count.PLANNED)) {
                findings.warnings.add(String.format(
                        Locale.ROOT,
                        "%,d of %,d flows were unfinished at the end, and count neither as successes nor as failures%s",
                        total.count(Count.UNFINISHED),
                        total.count(Count.PLANNED),
                        summary.wasInterrupted() ? "" : "; raise drain to let them finish"));
            }
        }
    }

    /** A peer that signals overload makes the generator shed flows, and so carries less than was offered. */
    private static void judgeNotStarted(Summary summary, Findings findings) {
        Tally tally = summary.isTrial() ? summary.stretch(Trial.PHASE).whole : summary.total();
        double share = (double) tally.count(Count.NOT_STARTED) / (double) Math.max(1, tally.count(Count.PLANNED));
        if (share > (summary.isTrial() ? MOST_SHED_IN_A_TRIAL : MANY_FLOWS)) {
            (summary.isTrial() ? findings.missed : findings.warnings)
                    .add(String.format(
                            Locale.ROOT,
                            "%,d of %,d flows were not started, so the peer got less than the planned rate",
                            tally.count(Count.NOT_STARTED),
                            tally.count(Count.PLANNED)));
        }
    }

    private static void warnOfReleasesAndPhases(Summary summary, Findings findings) {
        ProcedureTally forced = summary.total().forcedReleases();
        if (forced.failures() > 0) {
            findings.warnings.add(String.format(
                    Locale.ROOT,
                    "%,d of %,d forced releases at the end failed: %s",
                    forced.failures(),
                    forced.attempted(),
                    forced.causes()));
        }
        List<PhaseResult> failed = summary.phaseResults().stream()
                .filter(phase -> phase.verdict() == Verdict.FAIL)
                .toList();
        if (!failed.isEmpty() && findings.missed.isEmpty() && !summary.isTrial()) {
            findings.warnings.add(String.format(
                    Locale.ROOT,
                    "the thresholds hold for the run as a whole, but not in %,d of its %,d phases; the first is %s: %s",
                    failed.size(),
                    summary.phaseResults().size(),
                    failed.get(0).span().name(),
                    failed.get(0).reasons().get(0)));
        }
    }

    /** Why a run that has come this far can no longer pass, if that is so. */
    public static Optional<String> beyondHope(Summary summary, long elapsedNanos) {
        if (summary.thresholds().isEmpty()) {
            Findings findings = new Findings();
            findings.addAnyFailure(summary.total());
            return findings.missed.stream().findFirst();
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
}
