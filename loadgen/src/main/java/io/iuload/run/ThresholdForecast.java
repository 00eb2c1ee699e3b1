package io.iuload.run;

import io.iuload.profile.Outline;
import io.iuload.profile.Profile;
import io.iuload.profile.Threshold;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Foresees that a threshold will have nothing to measure, and so will be missed whatever the peer does. A procedure
 * that is not listed here is taken to run and to be timed, as the peer may start it or any flow may need it.
 */
final class ThresholdForecast {
    /** These name the procedure that the RNC is to start. */
    private static final List<String> CUES = List.of("await", "rnc-starts");

    /** The procedures of the core that run only if a flow has one of these steps. */
    private static final Map<String, List<String>> CORE_STEPS = Map.ofEntries(
            Map.entry("paging", List.of("page")),
            Map.entry("common-id", List.of("common-id")),
            Map.entry("security-mode-control", List.of("security-mode")),
            Map.entry(
                    "rab-assignment",
                    List.of(
                            "rab-setup",
                            "rab-modify",
                            "rab-release",
                            "rab-assignment",
                            "serve",
                            "offer-call",
                            "rab-release-request",
                            "rab-modify-request")),
            Map.entry("relocation", List.of("relocate", "relocate-out", "relocation")),
            Map.entry("relocation-preparation", List.of("relocate", "relocate-out", "relocation")),
            Map.entry("relocation-resource-allocation", List.of("relocate-in", "relocate", "relocation")),
            Map.entry("relocation-detect", List.of("relocate-in", "relocate", "relocation")),
            Map.entry("relocation-complete", List.of("relocate-in", "relocate", "relocation")),
            Map.entry("location-reporting-control", List.of("location-report")),
            Map.entry("location-related-data", List.of("location-related-data")),
            Map.entry("data-volume-report", List.of("data-volume-report")),
            Map.entry("srns-context-transfer", List.of("srns-context")),
            Map.entry("cn-invoke-trace", List.of("invoke-trace")),
            Map.entry("cn-deactivate-trace", List.of("deactivate-trace")),
            Map.entry("srns-data-forward", List.of("srns-data-forward")),
            Map.entry("call-setup", List.of("offer-call", "serve")));

    /**
     * The procedures of UEs that run only if a flow has one of these steps. UEs register by themselves when they must.
     */
    private static final Map<String, List<String>> UE_STEPS = Map.of(
            "imsi-detach", List.of("imsi-detach"),
            "detach", List.of("detach"),
            "routing-area-update", List.of("routing-area-update"),
            "call-setup", List.of("call"),
            "pdp-context-activation", List.of("activate-pdp"));

    /** This end waits for no answer in these, unless {@code rnc-starts} asks for one. */
    private static final Set<String> UNTIMED_BY_CORE = Set.of(
            "common-id",
            "cn-invoke-trace",
            "cn-deactivate-trace",
            "forward-srns-context",
            "srns-data-forward",
            "initial-ue-message",
            "relocation-detect",
            "relocation-cancel",
            "error-indication",
            "iu-release-request",
            "rab-release-request",
            "rab-modify-request",
            "imsi-detach",
            "cm-service",
            "service-request",
            "detach",
            "pdp-context-activation",
            "pdp-context-deactivation");

    private static final Set<String> UNTIMED_BY_UES = Set.of(
            "initial-ue-message",
            "common-id",
            "security-mode-control",
            "rab-assignment",
            "iu-release",
            "error-indication",
            "paging",
            "authentication",
            "identification");

    private final boolean core;
    private final Set<String> steps = new HashSet<>();
    private final Set<String> cued = new HashSet<>();

    ThresholdForecast(Plan plan) {
        core = plan.side() == Plan.Side.CORE;
        Profile profile = plan.profile();
        long[] firstArrivals = DrainForecast.firstArrivalsNanos(profile);
        IntStream.range(0, firstArrivals.length)
                .filter(flow -> firstArrivals[flow] >= 0 || profile.load().isEmpty() || profile.script() != null)
                .boxed()
                .flatMap(flow -> profile.flows().get(flow).outline().named())
                .forEach(this::add);
    }

    private void add(Outline.Named step) {
        String name = step.name().text().toLowerCase(Locale.ROOT);
        steps.add(name);
        if (CUES.contains(name)) {
            String procedure =
                    step.value().options("procedure").get("procedure").text().toLowerCase(Locale.ROOT);
            steps.add(procedure);
            if (name.equals("rnc-starts")) {
                cued.add(procedure);
            }
        }
    }

    static List<String> warnings(Plan plan) {
        ThresholdForecast forecast = new ThresholdForecast(plan);
        return plan.thresholds().stream()
                .flatMap(threshold -> forecast.warning(threshold).stream())
                .toList();
    }

    boolean runs(String procedure) {
        List<String> needed = (core ? CORE_STEPS : UE_STEPS).get(procedure);
        return needed == null || needed.stream().anyMatch(steps::contains);
    }

    boolean isTimed(String procedure) {
        return cued.contains(procedure) || !(core ? UNTIMED_BY_CORE : UNTIMED_BY_UES).contains(procedure);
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
