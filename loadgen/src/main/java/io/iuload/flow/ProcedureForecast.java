package io.iuload.flow;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What the compiled flows show of the procedures, before any has run. A procedure goes by its name in the results.
 *
 * @param timed those that can have a response time
 * @param onlyBySteps those that run only where a step leads to them
 * @param byFlow for each flow of the profile, those that its steps lead to
 */
public record ProcedureForecast(Set<String> timed, Set<String> onlyBySteps, List<Set<String>> byFlow) {
    /** Whether the procedure can run, if only the flows with those positions in the profile do. */
    public boolean runs(String procedure, IntStream flows) {
        return !onlyBySteps.contains(procedure)
                || flows.anyMatch(flow -> byFlow.get(flow).contains(procedure));
    }
}
