package io.iuload.run;

import io.iuload.profile.FlowOutline;
import io.iuload.profile.Phase;
import io.iuload.profile.Profile;
import io.iuload.profile.Units;
import io.iuload.profile.Weights;
import io.iuload.results.Trial;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Foresees that the holds of a flow will outlast the load and the drain together. */
final class DrainForecast {
    private static final int MAX_FLOWS_NAMED = 3;

    /** Sums the least time for which a flow is held, and finds the first step that it reaches too late. */
    private static final class ShortestHolds {
        private final double availableNanos;
        private double heldNanos;
        private String firstLateStep = "";

        ShortestHolds(double availableNanos) {
            this.availableNanos = availableNanos;
        }

        /** An exponential hold can be as short as any, so it counts for nothing. */
        void add(FlowOutline outline) {
            for (FlowOutline.Part part : outline.parts()) {
                double before = heldNanos;
                if (part instanceof FlowOutline.Hold hold) {
                    heldNanos += hold.exponential() ? 0 : (double) hold.nanos();
                } else if (part instanceof FlowOutline.Repeat repeat) {
                    add(repeat.body());
                    heldNanos = before + repeat.times() * (heldNanos - before);
                } else if (part instanceof FlowOutline.Choice choice) {
                    double least = Double.MAX_VALUE;
                    for (int i = 0; i < choice.branches().size(); i++) {
                        if (choice.weights().share(i) > 0) {
                            heldNanos = before;
                            add(choice.branches().get(i));
                            least = Math.min(least, heldNanos);
                        }
                    }
                    heldNanos = least;
                } else if (firstLateStep.isEmpty() && heldNanos >= availableNanos) {
                    firstLateStep = ((FlowOutline.Named) part).name().text();
                }
            }
        }
    }

    private DrainForecast() {}

    /** A population is meant to outlast the run, a trial has no drain, and a capture's holds are in its script. */
    static List<String> warnings(Plan plan) {
        Profile profile = plan.profile();
        boolean trial =
                profile.load().phases().stream().anyMatch(phase -> phase.name().equals(Trial.PHASE));
        if (trial || profile.load().population() > 0 || profile.script() != null || plan.endless()) {
            return List.of();
        }
        long[] firstArrivalsNanos = firstArrivalsNanos(profile);
        return IntStream.range(0, firstArrivalsNanos.length)
                .filter(flow -> firstArrivalsNanos[flow] >= 0)
                .mapToObj(flow -> warning(profile, profile.flows().get(flow), firstArrivalsNanos[flow]))
                .flatMap(Optional::stream)
                .limit(MAX_FLOWS_NAMED)
                .toList();
    }

    /** Returns for each flow the start of the first phase that plays it, or -1 if there is none. */
    static long[] firstArrivalsNanos(Profile profile) {
        long[] starts = new long[profile.flows().size()];
        Arrays.setAll(
                starts,
                flow -> profile.flows().get(flow).answers() && !profile.load().isEmpty() ? 0 : -1);
        Set<Weights> seen = new HashSet<>();
        for (Phase phase : profile.load().phases()) {
            Weights weights = profile.weights(phase);
            if (weights != null && seen.add(weights)) {
                Arrays.setAll(
                        starts,
                        flow -> starts[flow] < 0 && weights.share(flow) > 0 ? phase.startNanos() : starts[flow]);
            }
        }
        return starts;
    }

    private static Optional<String> warning(Profile profile, Profile.Flow flow, long firstArrivalNanos) {
        long availableNanos = profile.loadNanos() - firstArrivalNanos + profile.drainNanos();
        ShortestHolds shortest = new ShortestHolds((double) availableNanos);
        shortest.add(flow.outline());
        if (flow.outline().holdNanos() < (double) availableNanos && shortest.firstLateStep.isEmpty()) {
            return Optional.empty();
        }
        String outcome = !shortest.firstLateStep.isEmpty()
                ? "it never reaches its step " + shortest.firstLateStep + ", which makes a run invalid"
                : shortest.heldNanos >= (double) availableNanos
                        ? "it never finishes, and a run in which no flow finishes is invalid"
                        : "many such flows will be unfinished";
        return Optional.of("flow " + flow.name() + " has a mean holding time of "
                + Units.time((long) flow.outline().holdNanos()) + ", but the load and the drain give it only "
                + Units.time(availableNanos) + ", so " + outcome + "; set drain to more than "
                + Units.time((long) flow.outline().settleNanos()));
    }
}
