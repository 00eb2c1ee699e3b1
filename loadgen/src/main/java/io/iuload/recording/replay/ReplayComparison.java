package io.iuload.recording.replay;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Units;
import io.iuload.recording.ProfileText;
import io.iuload.recording.replay.ReplayPlan.ExpectedCount;
import io.iuload.results.tally.Counts;
import io.iuload.results.tally.ProcedureTally;
import io.iuload.results.tally.Tally;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Writes the table that a replay ends with. */
public final class ReplayComparison {
    private ReplayComparison() {}

    /** Puts recorded and replayed counts side by side. An endless replay has no scaled counts to reach. */
    public static String format(ReplayPlan plan, Tally replayed, boolean endless) {
        List<ExpectedCount> flows = plan.flows();
        List<ExpectedCount> procedures = plan.procedures();
        int width = Stream.concat(flows.stream(), procedures.stream())
                .mapToInt(line -> line.name().length())
                .reduce(12, Math::max);
        String row = "%-" + width + "s %12s" + (endless ? "" : " %3$12s") + " %4$12s %5$12s%n";
        StringBuilder text =
                new StringBuilder(String.format(row, "Flow", "recorded", "scaled", "replayed", "succeeded"));
        Optional<ExpectedCount> all =
                flows.size() < 2 ? Optional.empty() : flows.stream().reduce(ExpectedCount::plus);
        for (ExpectedCount line : flows) {
            text.append(flowRow(row, ProfileText.oneLine(line.name()), line, replayed));
        }
        all.ifPresent(line -> text.append(flowRow(row, "all", line, replayed)));
        if (!procedures.isEmpty()) {
            text.append(String.format("%n" + row, "Procedure", "recorded", "scaled", "replayed", "succeeded"));
        }
        Map<String, ProcedureTally> tallies = replayed.procedures();
        for (ExpectedCount line : procedures) {
            ProcedureTally tally = tallies.get(line.name());
            text.append(row(
                    row,
                    line.name(),
                    line,
                    tally == null ? 0 : tally.attempted(),
                    tally == null ? 0 : tally.count(Outcome.SUCCEEDED)));
        }
        plan.notes().forEach(note -> text.append(note).append(System.lineSeparator()));
        return text.toString();
    }

    private static String flowRow(String format, String name, ExpectedCount line, Tally replayed) {
        Map<String, Counts> flows = replayed.flows();
        ToLongFunction<Count> sum = count -> line.parts().stream()
                .map(flows::get)
                .filter(Objects::nonNull)
                .mapToLong(counts -> counts.get(count.key()))
                .sum();
        return row(
                format,
                name,
                line,
                sum.applyAsLong(Count.PLANNED) - sum.applyAsLong(Count.NOT_STARTED),
                sum.applyAsLong(Count.SUCCEEDED));
    }

    private static String row(String format, String name, ExpectedCount line, long replayed, long succeeded) {
        return String.format(
                format,
                name,
                Units.grouped(line.recorded()),
                Units.grouped(line.scaled()),
                Units.grouped((double) replayed),
                Units.grouped((double) succeeded));
    }
}
