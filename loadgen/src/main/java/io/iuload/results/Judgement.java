package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.profile.Threshold;
import io.iuload.results.tally.ProcedureTally;
import io.iuload.results.tally.Tally;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The verdict on a run, the reasons for it, and what to know before trusting it. docs/results.md states these rules. */
public record Judgement(Verdict verdict, List<String> reasons, List<String> warnings, List<ThresholdCheck> checks) {
    /** The verdicts in order from the mildest, each with its exit code. */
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

    /** Above this share of flows, a warning says that they were unfinished, or not started. */
    private static final double WARNING_SHARE = 0.1;

    private static final double MAX_SHARE_NOT_STARTED_IN_A_TRIAL = 0.01;

    static Judgement of(Summary summary) {
        JudgementBuilder builder = new JudgementBuilder();
        Tally total = summary.total();
        builder.warnings.addAll(summary.warnings());
        builder.invalid.addAll(summary.problems());
        if (builder.invalid.isEmpty() && !total.addsUp()) {
            builder.invalid.add("the counts do not add up, which is a fault in iuload");
        } else if (builder.invalid.isEmpty() && total.count(Count.PLANNED) == 0) {
            builder.invalid.add("no flow ran");
        }
        builder.addGeneratorFaults(summary.phaseTally(""));
        builder.missed.addAll(summary.linkFailures());
        judgeThresholds(summary, builder);
        if (!summary.earlyStopReason().isEmpty()) {
            builder.missed.add("stopped early: " + summary.earlyStopReason());
        } else if (summary.window().equals(Window.ALL)) {
            judgeCompleteness(summary, builder);
        }
        judgeNotStarted(summary, builder);
        warnOfReleasesAndPhases(summary, builder);
        return builder.build();
    }

    /**
     * A threshold of the run that has nothing to measure in this phase is left out, since a flow's late steps may all
     * fall into later phases.
     */
    static Judgement ofPhase(
            PhaseTally phaseTally, List<Threshold> thresholds, boolean runHasThresholds, boolean closedLoop) {
        JudgementBuilder builder = new JudgementBuilder();
        Tally tally = phaseTally.total;
        builder.addGeneratorFaults(phaseTally);
        List<ThresholdCheck> checks = thresholds.stream()
                .map(threshold -> ThresholdCheck.of(threshold, phaseTally, closedLoop))
                .filter(check ->
                        check.wasMeasured() || !check.threshold().phase().isEmpty())
                .toList();
        checks.forEach(builder::add);
        if (runHasThresholds) {
            builder.add(UncoveredFailures.of(thresholds, phase -> tally));
        } else {
            builder.addAnyFailure(tally);
        }
        boolean shown =
                thresholds.isEmpty() ? tally.finishedFlows() + tally.count(Count.SET_UP) > 0 : !checks.isEmpty();
        if (!shown && builder.missed.isEmpty() && tally.count(Count.PLANNED) > 0) {
            builder.invalid.add("no flow or procedure that could be judged ended in this phase");
        }
        return builder.build();
    }

    private static void judgeThresholds(Summary summary, JudgementBuilder builder) {
        Set<Threshold> thresholds = summary.thresholds();
        if (thresholds.isEmpty()) {
            builder.addAnyFailure(summary.total());
            return;
        }
        List<ThresholdCheck> checks = thresholds.stream()
                .map(threshold -> ThresholdCheck.of(
                        threshold,
                        summary.phaseTally(threshold.phase()),
                        summary.start().closedLoop()))
                .toList();
        // A peer that has failed in another way has failed, whatever the unfinished flows would have done.
        boolean mayBeUndecided = builder.missed.isEmpty()
                && summary.earlyStopReason().isEmpty()
                && summary.window().equals(Window.ALL)
                && checks.stream().filter(ThresholdCheck::isMissed).count() == 1;
        for (ThresholdCheck check : checks) {
            builder.add(mayBeUndecided ? check.spoiltIfUnfinishedFlowsDecide(summary.total()) : check);
        }
        // What comes before a trial is not judged.
        builder.add(UncoveredFailures.of(
                thresholds,
                phase -> summary.phaseTally(phase.isEmpty() && summary.isTrial() ? Trial.PHASE : phase).total));
        List<String> unjudged = summary.total().violations().keySet().stream()
                .filter(rule -> thresholds.stream()
                        .noneMatch(each -> each.kind() == Threshold.Kind.VIOLATIONS
                                && List.of(Threshold.COUNT, rule).contains(each.measure())))
                .toList();
        if (!unjudged.isEmpty()) {
            builder.warnings.add("the peer broke rules that no threshold covers: " + String.join(", ", unjudged));
        }
    }

    /** Judges whether a whole run got to all that its profile asks for. */
    private static void judgeCompleteness(Summary summary, JudgementBuilder builder) {
        summary.thresholds().stream()
                .map(Threshold::phase)
                .filter(phase -> !phase.isEmpty() && !summary.phaseTally(phase).wasReached())
                .findFirst()
                .filter(phase -> !summary.start().intent().endless())
                .ifPresent(phase -> builder.invalid.add("the run ended before " + phase + ", which has thresholds"));
        builder.invalid.addAll(summary.drainProblems());
        Tally total = summary.total();
        boolean expected = summary.start().intent().population() || summary.isTrial();
        if (summary.drainProblems().isEmpty() && summary.problems().isEmpty()) {
            UnfinishedFlows.stepsNeverReached(total).ifPresent(builder.warnings::add);
            if (!expected
                    && (double) total.count(Count.UNFINISHED) > WARNING_SHARE * (double) total.count(Count.PLANNED)) {
                builder.warnings.add(String.format(
                        Locale.ROOT,
                        "%,d of %,d flows were unfinished at the end, and count neither as successes nor as failures%s",
                        total.count(Count.UNFINISHED),
                        total.count(Count.PLANNED),
                        summary.wasInterrupted() ? "" : "; raise drain to let them finish"));
            }
        }
    }

    /** A peer that signals overload makes the generator shed flows, and so carries less than was offered. */
    private static void judgeNotStarted(Summary summary, JudgementBuilder builder) {
        Tally tally = summary.isTrial() ? summary.phaseTally(Trial.PHASE).total : summary.total();
        double share = (double) tally.count(Count.NOT_STARTED) / (double) Math.max(1, tally.count(Count.PLANNED));
        if (share > (summary.isTrial() ? MAX_SHARE_NOT_STARTED_IN_A_TRIAL : WARNING_SHARE)) {
            (summary.isTrial() ? builder.missed : builder.warnings)
                    .add(String.format(
                            Locale.ROOT,
                            "%,d of %,d flows were not started, so the peer got less than the planned rate",
                            tally.count(Count.NOT_STARTED),
                            tally.count(Count.PLANNED)));
        }
    }

    private static void warnOfReleasesAndPhases(Summary summary, JudgementBuilder builder) {
        ProcedureTally forced = summary.total().forcedReleases();
        if (forced.failures() > 0) {
            builder.warnings.add(String.format(
                    Locale.ROOT,
                    "%,d of %,d forced releases at the end failed: %s",
                    forced.failures(),
                    forced.attempted(),
                    forced.causes()));
        }
        List<PhaseResult> failed = summary.phaseResults().stream()
                .filter(phase -> phase.verdict() == Verdict.FAIL)
                .toList();
        if (!failed.isEmpty() && builder.missed.isEmpty() && !summary.isTrial()) {
            builder.warnings.add(String.format(
                    Locale.ROOT,
                    "the thresholds were met in the run as a whole, but not in %,d of its %,d phases; the first is %s: %s",
                    failed.size(),
                    summary.phaseResults().size(),
                    failed.get(0).span().name(),
                    failed.get(0).reasons().get(0)));
        }
    }

    /** Says why a run that has come this far can no longer pass, if that is so. */
    public static Optional<String> whyPassIsImpossible(Summary summary, long elapsedNanos) {
        if (summary.thresholds().isEmpty()) {
            JudgementBuilder builder = new JudgementBuilder();
            builder.addAnyFailure(summary.total());
            return builder.missed.stream().findFirst();
        }
        for (Threshold threshold : summary.thresholds()) {
            PhaseTally phaseTally = summary.phaseTally(threshold.phase());
            double progress = Math.min(
                    1, (double) (elapsedNanos - phaseTally.span.startNanos()) / (double) phaseTally.span.nanos());
            boolean lost = threshold.kind() == Threshold.Kind.BACKLOG_GROWTH
                    ? progress == 1
                            && ThresholdCheck.of(threshold, phaseTally, false).status() != ThresholdCheck.Status.HELD
                    : progress > 0
                            && ThresholdMisses.atBest(threshold, phaseTally.total)
                                    .exceed(threshold, progress);
            if (lost) {
                return Optional.of("the threshold " + threshold + " could no longer be met");
            }
        }
        return Optional.empty();
    }
}
