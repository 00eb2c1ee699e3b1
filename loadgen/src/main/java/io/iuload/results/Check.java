package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.profile.Threshold;
import io.iuload.profile.Units;
import java.util.Locale;
import java.util.Optional;

/** A threshold, with what was measured against it. */
public record Check(Threshold threshold, String found, Status status) {
    /** How it came out. */
    public enum Status {
        HELD,
        MISSED,

        /** Missed through the generator's own delay, which says nothing about the peer. */
        SPOILT,

        /** The run, or the window, does not reach its phase. */
        NOT_REACHED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /** A worker this busy leaves answers waiting, and that wait would pass for the peer's. */
    private static final double SATURATED = 0.9;

    private static final String NEVER_MEASURED = "never measured";

    static Check of(Threshold threshold, Stretch stretch, boolean closedLoop) {
        if (!threshold.phase().isEmpty() && !stretch.wasReached()) {
            return new Check(threshold, NEVER_MEASURED, Status.NOT_REACHED);
        }
        Check check = threshold.kind() == Threshold.Kind.BACKLOG_GROWTH
                ? growth(threshold, stretch)
                : of(threshold, stretch.whole)
                        .filter(whole -> whole.status == Status.MISSED
                                && threshold.phase().isEmpty())
                        .or(() -> of(threshold, stretch.loaded))
                        .filter(beforeDrain -> beforeDrain.status != Status.HELD)
                        .or(() -> of(threshold, stretch.whole))
                        .orElse(new Check(threshold, NEVER_MEASURED, Status.MISSED));
        boolean timed = threshold.kind() == Threshold.Kind.LATENCY || threshold.kind() == Threshold.Kind.BACKLOG_GROWTH;
        if (check.status == Status.MISSED && timed && stretch.busy() > SATURATED && !closedLoop) {
            return check.spoilt("the generator had no time to spare");
        }
        return check;
    }

    /** Empty if there was nothing to measure. */
    private static Optional<Check> of(Threshold threshold, Tally tally) {
        if (threshold.kind() == Threshold.Kind.LATENCY) {
            return Optional.ofNullable(tally.procedures().get(threshold.subject()))
                    .filter(procedure -> procedure.response().getTotalCount() > 0)
                    .map(procedure -> latency(threshold, procedure, tally));
        }
        Misses misses = Misses.of(threshold, tally);
        if (threshold.kind() == Threshold.Kind.VIOLATIONS) {
            return Optional.of(judged(threshold, Long.toString(misses.count()), misses.count() > threshold.limit()));
        }
        double share = 1 - (double) misses.count() / (double) misses.among();
        return misses.among() == 0
                ? Optional.empty()
                : Optional.of(judged(threshold, Threshold.percent(share), share < threshold.limit() - 1e-12));
    }

    private static Check latency(Threshold threshold, ProcedureTally procedure, Tally tally) {
        long nanos = procedure.response().getValueAtPercentile(threshold.percentile());
        return judged(threshold, Units.time(nanos), nanos > threshold.limit())
                .unlessOurs(
                        procedure.service().getValueAtPercentile(threshold.percentile()) <= threshold.limit(), tally);
    }

    private static Check growth(Threshold threshold, Stretch stretch) {
        boolean serviceMeetsIt = stretch.growth(ProcedureTally::service)
                .filter(growth -> growth.share() > threshold.limit())
                .isEmpty();
        return stretch.growth(ProcedureTally::response)
                .map(growth -> judged(
                                threshold,
                                Units.number(100 * Math.max(0, growth.share())) + "% for " + growth.procedure(),
                                growth.share() > threshold.limit())
                        .unlessOurs(serviceMeetsIt, stretch.whole))
                .orElse(new Check(threshold, "too little to tell", Status.HELD));
    }

    private static Check judged(Threshold threshold, String found, boolean missed) {
        return new Check(threshold, found, missed ? Status.MISSED : Status.HELD);
    }

    /** Without back-pressure, all that response time has beyond service time is the generator's own delay. */
    private Check unlessOurs(boolean serviceMeetsIt, Tally tally) {
        return status == Status.MISSED && serviceMeetsIt && tally.count(Count.BACK_PRESSURED) == 0
                ? spoilt("the generator was late: the service time meets it")
                : this;
    }

    private Check spoilt(String why) {
        return new Check(threshold, found + ", but only because " + why, Status.SPOILT);
    }

    boolean wasMeasured() {
        return !found.equals(NEVER_MEASURED);
    }

    public String reason() {
        return "wanted " + threshold + ", and it was " + found;
    }
}
