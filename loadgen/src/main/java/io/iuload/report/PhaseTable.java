package io.iuload.report;

import io.iuload.profile.Threshold;
import io.iuload.profile.Units;
import io.iuload.results.Judgement;
import io.iuload.results.PhaseResult;
import io.iuload.results.Summary;
import io.iuload.results.tally.Percentiles;
import io.iuload.results.tally.ProcedureResult;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The table with a row for each phase. */
final class PhaseTable {
    private PhaseTable() {}

    static ReportTable of(Summary summary) {
        ReportTable table = new ReportTable(
                "Phase", "offered/s", "set up/s", "success", "slowest", "p50", "p90", "p99", "verdict", "reason");
        Set<String> judged = summary.start().thresholds().stream()
                .filter(threshold -> threshold.kind() == Threshold.Kind.LATENCY)
                .map(Threshold::subject)
                .collect(Collectors.toSet());
        for (PhaseResult phase : summary.phaseResults()) {
            Optional<Map.Entry<String, ProcedureResult>> slowest = slowest(phase, judged);
            Optional<Percentiles> response =
                    slowest.map(entry -> entry.getValue().response());
            table.add(
                            phase.span().name(),
                            Units.grouped(phase.offeredPerSecond()),
                            summary.start().intent().recorded() ? Units.grouped(phase.setUpPerSecond()) : "-",
                            phase.successRatio().stream()
                                    .mapToObj(Threshold::percent)
                                    .findFirst()
                                    .orElse("-"),
                            slowest.map(Map.Entry::getKey).orElse("-"),
                            response.map(times -> Units.time(times.p50())).orElse("-"),
                            response.map(times -> Units.time(times.p90())).orElse("-"),
                            response.map(times -> Units.time(times.p99())).orElse("-"),
                            phase.verdict(),
                            phase.reasons().stream().findFirst().orElse(""))
                    .mark(phase.verdict() != Judgement.Verdict.PASS);
        }
        return table;
    }

    /** Those with a threshold come first, and the Reset that opens every run comes last. */
    private static Optional<Map.Entry<String, ProcedureResult>> slowest(PhaseResult phase, Set<String> judged) {
        return phase.procedures().entrySet().stream()
                .filter(entry -> entry.getValue().response().samples() > 0)
                .max(Comparator.<Map.Entry<String, ProcedureResult>, Boolean>comparing(
                                entry -> judged.contains(entry.getKey()))
                        .thenComparing(entry -> !entry.getKey().equals("reset"))
                        .thenComparingLong(entry -> entry.getValue().response().p99()));
    }
}
