package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.results.queue.LoadIntent;
import io.iuload.results.tally.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds what a whole run did not show because its end cut flows short. */
final class UnfinishedFlows {
    private static final int MAX_STEPS_NAMED = 3;

    private UnfinishedFlows() {}

    /**
     * Why the run is invalid, if it is. A step that was never reached is only a warning where the user cannot set the
     * drain: in a trial, in the replay of a capture, and where a signal is the planned end.
     */
    static List<String> problems(Summary summary) {
        Tally total = summary.total();
        LoadIntent intent = summary.start().intent();
        boolean interrupted = summary.wasInterrupted();
        if (intent.population()) {
            return List.of();
        }
        List<String> problems = new ArrayList<>();
        if (total.finishedFlows() == 0 && total.count(Count.UNFINISHED) > 0) {
            problems.add("no flow finished before the run ended");
        }
        if (!summary.isTrial() && !intent.scripted() && !(interrupted && intent.mayEndBySignal())) {
            stepsNeverReached(total).ifPresent(problems::add);
        }
        String advice = summary.isTrial()
                ? ": raise --ramp-in"
                : ": raise drain, lengthen the load or shorten the holding times";
        return problems.isEmpty() ? problems : List.of(String.join(", and ", problems) + (interrupted ? "" : advice));
    }

    static Optional<String> stepsNeverReached(Tally total) {
        List<String> steps = total.steps().entrySet().stream()
                .flatMap(flow -> flow.getValue().neverReached().stream()
                        .map(step -> "the step " + step + " of flow " + flow.getKey()))
                .toList();
        if (steps.isEmpty()) {
            return Optional.empty();
        }
        String more = steps.size() > MAX_STEPS_NAMED
                ? " and steps of " + (steps.size() - MAX_STEPS_NAMED) + " more flows"
                : "";
        return Optional.of("the drain ended before any flow had reached "
                + steps.stream().limit(MAX_STEPS_NAMED).collect(Collectors.joining(", ")) + more);
    }
}
