package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.profile.Threshold;
import io.iuload.profile.Units;
import io.iuload.results.tally.ProcedureTally;
import io.iuload.results.tally.Tally;
import java.util.Locale;
import java.util.Optional;

/** A threshold, with what was measured against it. */
public record ThresholdCheck(Threshold threshold, String found, Status status) {
    /** How a check came out. */
    public enum Status {
        HELD,
        MISSED,

        /** The threshold was missed through the generator's delay or the end of the run, which says nothing about the peer. */
        SPOILT,

        /** The run, or the window, does not reach its phase. */
        NOT_REACHED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /** A worker this busy leaves answers waiting, and that wait would pass for the peer's. */
    private static final double SATURATED_BUSY_SHARE = 0.9;

    private static final String NEVER_MEASURED = "never measured";

    static ThresholdCheck of(Threshold threshold, PhaseTally phase, boolean closedLoop) {
        if (!threshold.phase().isEmpty() && !phase.wasReached()) {
            return new ThresholdCheck(threshold, NEVER_MEASURED, Status.NOT_REACHED);
        }
        ThresholdCheck check = threshold.kind() == Threshold.Kind.BACKLOG_GROWTH
                ? growth(threshold, phase)
                : of(threshold, phase.total)
                        .filter(whole -> whole.status == Status.MISSED
                                && threshold.phase().isEmpty())
                        .or(() -> of(threshold, phase.beforeDrain))
                        .filter(beforeDrain -> beforeDrain.status != Status.HELD
                                && !runningFlowsCouldMeet(threshold, phase.beforeDrain))
                        .or(() -> of(threshold, phase.total))
                        .orElse(new ThresholdCheck(threshold, NEVER_MEASURED, Status.MISSED));
        boolean timed = threshold.kind() == Threshold.Kind.LATENCY || threshold.kind() == Threshold.Kind.BACKLOG_GROWTH;
        if (check.status == Status.MISSED && timed && phase.busyShare() > SATURATED_BUSY_SHARE && !closedLoop) {
            return check.spoilt("the generator itself was overloaded");
        }
        return check;
    }

    /** Returns nothing if there was nothing to measure. */
    private static Optional<ThresholdCheck> of(Threshold threshold, Tally tally) {
        if (threshold.kind() == Threshold.Kind.LATENCY) {
            return Optional.ofNullable(tally.procedures().get(threshold.subject()))
                    .filter(procedure -> procedure.response().getTotalCount() > 0)
                    .map(procedure -> latency(threshold, procedure, tally));
        }
        ThresholdMisses misses = ThresholdMisses.of(threshold, tally);
        if (threshold.kind() == Threshold.Kind.VIOLATIONS) {
            return Optional.of(judged(threshold, Long.toString(misses.count()), misses.count() > threshold.limit()));
        }
        double share = 1 - (double) misses.count() / (double) misses.cases();
        return misses.cases() == 0
                ? Optional.empty()
                : Optional.of(judged(threshold, Threshold.percent(share), share < threshold.limit() - 1e-12));
    }

    private static ThresholdCheck latency(Threshold threshold, ProcedureTally procedure, Tally tally) {
        long nanos = procedure.response().getValueAtPercentile(threshold.percentile());
        return judged(threshold, Units.time(nanos), nanos > threshold.limit())
                .spoiltIfGeneratorWasLate(
                        procedure.service().getValueAtPercentile(threshold.percentile()) <= threshold.limit(), tally);
    }

    private static ThresholdCheck growth(Threshold threshold, PhaseTally phase) {
        boolean serviceMeetsIt = phase.growth(ProcedureTally::service)
                .filter(growth -> growth.share() > threshold.limit())
                .isEmpty();
        return phase.growth(ProcedureTally::response)
                .map(growth -> judged(
                                threshold,
                                Units.number(100 * Math.max(0, growth.share())) + "% for " + growth.procedure(),
                                growth.share() > threshold.limit())
                        .spoiltIfGeneratorWasLate(serviceMeetsIt, phase.total))
                .orElse(new ThresholdCheck(threshold, "too little to tell", Status.HELD));
    }

    private static ThresholdCheck judged(Threshold threshold, String found, boolean missed) {
        return new ThresholdCheck(threshold, found, missed ? Status.MISSED : Status.HELD);
    }

    /** Without back-pressure, all that response time has beyond service time is the generator's own delay. */
    private ThresholdCheck spoiltIfGeneratorWasLate(boolean serviceMeetsIt, Tally tally) {
        return status == Status.MISSED && serviceMeetsIt && tally.count(Count.BACK_PRESSURED) == 0
                ? spoilt("the generator itself was late; the service time passes")
                : this;
    }

    /** A miss of the run's threshold on flows proves nothing if the unfinished flows could have made up for it. */
    ThresholdCheck spoiltIfUnfinishedFlowsDecide(Tally total) {
        boolean undecided = isMissed()
                && wasMeasured()
                && threshold.phase().isEmpty()
                && total.count(Count.UNFINISHED) > 0
                && runningFlowsCouldMeet(threshold, total);
        return undecided
                ? spoilt(String.format(
                        Locale.ROOT,
                        "%,d unfinished flows are not counted; raise drain, or set thresholds on procedures instead",
                        total.count(Count.UNFINISHED)))
                : this;
    }

    /** Returns whether this is a threshold on flows that is met if all that have started and not failed succeed. */
    private static boolean runningFlowsCouldMeet(Threshold threshold, Tally tally) {
        return threshold.kind() == Threshold.Kind.SUCCESS
                && threshold.subject().equals(Threshold.FLOWS)
                && !ThresholdMisses.atBest(threshold, tally).exceed(threshold, 1);
    }

    boolean isMissed() {
        return status == Status.MISSED;
    }

    private ThresholdCheck spoilt(String why) {
        return new ThresholdCheck(threshold, found + ", but only because " + why, Status.SPOILT);
    }

    boolean wasMeasured() {
        return !found.equals(NEVER_MEASURED);
    }

    public String reason() {
        return threshold.describeResult(found);
    }
}
