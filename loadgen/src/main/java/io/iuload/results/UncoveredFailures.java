package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.profile.Threshold;
import io.iuload.profile.Units;
import io.iuload.results.tally.Counts;
import io.iuload.results.tally.Tally;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The failed flows that no threshold looks at, by cause. A {@code flows} threshold covers all that fail in its phase
 * or run. A procedure's {@code success} threshold covers as many flows of each cause as that procedure failed with.
 */
record UncoveredFailures(Counts causes, long startedFlows) {
    private static final double MAX_SHARE = 0.05;

    /** The function gives the tally of a phase that has thresholds, or of the whole for the empty name. */
    static UncoveredFailures of(Collection<Threshold> thresholds, Function<String, Tally> tallies) {
        Map<String, Set<String>> subjects = thresholds.stream()
                .filter(each -> each.kind() == Threshold.Kind.SUCCESS)
                .collect(Collectors.groupingBy(
                        Threshold::phase, Collectors.mapping(Threshold::subject, Collectors.toSet())));
        Set<String> ofRun = subjects.getOrDefault("", Set.of());
        Tally whole = tallies.apply("");
        Counts covered = covered(whole, ofRun);
        subjects.forEach((phase, own) -> {
            // A phase's thresholds add only what those of the run do not cover there already.
            Set<String> both = new HashSet<>(ofRun);
            both.addAll(own);
            covered.add(covered(tallies.apply(phase), both));
            covered(tallies.apply(phase), ofRun).asMap().forEach((cause, count) -> covered.add(cause, -count));
        });
        Counts causes = new Counts();
        whole.flowFailures()
                .asMap()
                .forEach((cause, count) -> causes.add(cause, Math.max(0, count - covered.get(cause))));
        long started = whole.count(Count.PLANNED) - whole.count(Count.NOT_STARTED);
        return new UncoveredFailures(causes, Math.max(started, whole.finishedFlows()));
    }

    private static Counts covered(Tally tally, Set<String> subjects) {
        Counts covered = new Counts();
        if (subjects.contains(Threshold.FLOWS)) {
            covered.add(tally.flowFailures());
            return covered;
        }
        tally.procedures().forEach((name, procedure) -> {
            if (subjects.contains(name) && procedure.failures() > 0) {
                covered.add(procedure.causes());
            }
        });
        return covered;
    }

    boolean areTooMany() {
        return (double) causes.total() > MAX_SHARE * (double) startedFlows;
    }

    String sentence() {
        return String.format(
                Locale.ROOT,
                "%,d of %,d flows (%s%%) failed for reasons that no threshold covers: %s. Without a threshold on flows, at most %s may fail",
                causes.total(),
                startedFlows,
                Units.number(100.0 * (double) causes.total() / (double) startedFlows),
                causes,
                Threshold.percent(MAX_SHARE));
    }
}
