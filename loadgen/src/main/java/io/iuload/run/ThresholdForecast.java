package io.iuload.run;

import io.iuload.flow.ProcedureForecast;
import io.iuload.profile.Profile;
import io.iuload.profile.Threshold;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Foresees that a threshold will have nothing to measure, and so will be missed whatever the peer does. */
final class ThresholdForecast {
    private final ProcedureForecast procedures;

    /** The positions of the flows that will run. */
    private final int[] flows;

    ThresholdForecast(Plan plan) {
        procedures = plan.procedures();
        Profile profile = plan.profile();
        long[] firstArrivals = DrainForecast.firstArrivalsNanos(profile);
        flows = IntStream.range(0, firstArrivals.length)
                .filter(flow -> firstArrivals[flow] >= 0 || profile.load().isEmpty() || profile.script() != null)
                .toArray();
    }

    static List<String> warnings(Plan plan) {
        ThresholdForecast forecast = new ThresholdForecast(plan);
        return plan.thresholds().stream()
                .flatMap(threshold -> forecast.warning(threshold).stream())
                .toList();
    }

    boolean runs(String procedure) {
        return procedures.runs(procedure, IntStream.of(flows));
    }

    boolean isTimed(String procedure) {
        return procedures.timed().contains(procedure);
    }

    private Optional<String> warning(Threshold threshold) {
        String procedure = threshold.subject();
        if (threshold.kind() == Threshold.Kind.LATENCY && !isTimed(procedure)) {
            return Optional.of("the latency threshold on " + procedure
                    + " will be missed: iuload waits for no answer in that procedure, so it has no response time");
        }
        return runs(procedure)
                ? Optional.empty()
                : Optional.of("no step of the flows runs " + procedure
                        + ", and a threshold on a procedure that never runs is missed");
    }
}
