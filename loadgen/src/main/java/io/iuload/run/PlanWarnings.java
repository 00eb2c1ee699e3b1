package io.iuload.run;

import java.util.List;
import java.util.stream.Stream;

/** What is likely to spoil a run, as far as its plan shows. {@code check} prints it, and a run prints and keeps it. */
final class PlanWarnings {
    /** Each gives sentences that start in lower case and have no full stop. */
    private interface Source {
        List<String> warnings(Plan plan);
    }

    private static final List<Source> ALWAYS =
            List.of(PlanWarnings::room, DrainForecast::warnings, ThresholdForecast::warnings);

    /** For {@code check} and for runs over a link, but not for runs against the embedded peer. */
    private static final List<Source> OVER_A_LINK = List.of(Plan::simulationWarnings);

    private PlanWarnings() {}

    static List<String> of(Plan plan, boolean overLink) {
        return Stream.concat(ALWAYS.stream(), overLink ? OVER_A_LINK.stream() : Stream.empty())
                .flatMap(source -> source.warnings(plan).stream())
                .distinct()
                .toList();
    }

    private static List<String> room(Plan plan) {
        long room = Math.min(
                plan.sizing().ues(), plan.profile().identities().imsis().count());
        return plan.expectedUes() > room
                ? List.of(
                        "the load holds more UEs at once than max-ues or the IMSI range allows, which makes a run invalid")
                : List.of();
    }
}
