package io.iuload.run;

import java.util.List;
import java.util.stream.Stream;

/** Finds in a plan what is likely to spoil the run. {@code check} prints it, and a run prints and keeps it. */
final class PlanWarnings {
    /** Each gives sentences that start in lower case and have no full stop. */
    private interface Source {
        List<String> warnings(Plan plan);
    }

    private static final List<Source> ALWAYS =
            List.of(PlanWarnings::lackOfRoom, DrainForecast::warnings, ThresholdForecast::warnings);

    /** These apply to {@code check} and to runs over a link, but not to runs against the embedded peer. */
    private static final List<Source> OVER_A_LINK = List.of(Plan::simulationWarnings);

    private PlanWarnings() {}

    static List<String> of(Plan plan, boolean overLink) {
        return Stream.concat(ALWAYS.stream(), overLink ? OVER_A_LINK.stream() : Stream.empty())
                .flatMap(source -> source.warnings(plan).stream())
                .distinct()
                .toList();
    }

    private static List<String> lackOfRoom(Plan plan) {
        long lackOfRoom = Math.min(
                plan.tableSizes().ues(), plan.profile().identities().imsis().count());
        return plan.expectedUes() > lackOfRoom
                ? List.of(
                        "the load needs more UEs at the same time than max-ues or the IMSI range allows, which makes a run invalid")
                : List.of();
    }
}
