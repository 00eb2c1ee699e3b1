package io.iuload.report;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.SafeText;
import io.iuload.profile.Threshold;
import io.iuload.profile.Units;
import io.iuload.results.Capacity;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.tally.ProcedureTally;
import io.iuload.results.tally.Tally;
import io.iuload.results.tally.Violation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Sets two runs side by side, and judges whether the second is worse than the first. */
public final class Comparison {
    /** A latency regresses when it grows by more than both the share and the slack. Success may fall by its points. */
    public record Tolerance(double share, long slackNanos, double successPoints) {}

    /** One run, or one search with the trial that it shows. */
    public record Side(String name, Summary summary, Optional<Capacity> capacity) {
        Judgement.Verdict verdict() {
            return capacity.map(Capacity::verdict)
                    .orElseGet(() -> summary.judgement().verdict());
        }

        List<String> warnings() {
            return capacity.map(Capacity::warnings)
                    .orElseGet(() -> summary.judgement().warnings());
        }
    }

    /** The tails beyond these are shown, but vary too much from run to run to be judged. */
    private static final List<Double> JUDGED_PERCENTILES = List.of(50.0, 90.0, 99.0);

    private final Side baseline;
    private final Side candidate;
    private final Tolerance tolerance;
    private final ReportTable table = new ReportTable("Measure", "baseline", "candidate", "change", "");
    private final List<String> regressions = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    /** Two searches show trials at different rates, so only their capacities are judged. */
    private final boolean bothAreSearches;

    public Comparison(Side baseline, Side candidate, Tolerance tolerance) {
        this.baseline = baseline;
        this.candidate = candidate;
        this.tolerance = tolerance;
        bothAreSearches = baseline.capacity.isPresent() && candidate.capacity.isPresent();
        Tally before = baseline.summary.total();
        Tally after = candidate.summary.total();
        addRow(
                "verdict",
                baseline.verdict(),
                candidate.verdict(),
                "",
                baseline.verdict() == Judgement.Verdict.PASS && candidate.verdict() == Judgement.Verdict.FAIL);
        compareRates();
        compareSuccess(
                "flows",
                before.count(Count.SUCCEEDED),
                before.count(Count.FAILED),
                after.count(Count.SUCCEEDED),
                after.count(Count.FAILED));
        names(before.procedures(), after.procedures())
                .forEach(name -> compareProcedure(
                        name, before.procedures().get(name), after.procedures().get(name)));
        names(before.violations(), after.violations()).forEach(name -> compareViolations(name, before, after));
    }

    private void compareRates() {
        double before = baseline.capacity.map(Capacity::flowsPerSecond).orElse(baseline.summary.flowsPerSecond());
        double after = candidate.capacity.map(Capacity::flowsPerSecond).orElse(candidate.summary.flowsPerSecond());
        boolean fell = after < before * (1 - tolerance.share);
        boolean closedLoops = baseline.summary.start().closedLoop()
                && candidate.summary.start().closedLoop();
        boolean onlyABound = candidate
                .capacity
                .filter(found -> found.isLowerBound() && found.highestPassed() != null)
                .isPresent();
        addRow(
                bothAreSearches ? "capacity, flows/s" : "flows/s",
                Units.grouped(before),
                Units.grouped(after),
                change(before, after),
                fell && (bothAreSearches || closedLoops) && !onlyABound);
        if (bothAreSearches && onlyABound) {
            notes.add("the candidate's search gave only a lower bound");
        } else if (!bothAreSearches && !closedLoops && (fell || after > before * (1 + tolerance.share))) {
            notes.add("the runs had different loads");
        }
    }

    private void compareProcedure(String name, @Nullable ProcedureTally before, @Nullable ProcedureTally after) {
        if (before == null || after == null) {
            notes.add(name + " ran only in the " + (before == null ? "candidate" : "baseline"));
            return;
        }
        if (before.failures() + after.failures() > 0) {
            compareSuccess(
                    name,
                    before.count(Outcome.SUCCEEDED),
                    before.failures(),
                    after.count(Outcome.SUCCEEDED),
                    after.failures());
        }
        long samples =
                Math.min(before.response().getTotalCount(), after.response().getTotalCount());
        for (double percentile : samples == 0 ? List.<Double>of() : List.of(50.0, 90.0, 99.0, 99.9)) {
            long baselineValue = before.response().getValueAtPercentile(percentile);
            long candidateValue = after.response().getValueAtPercentile(percentile);
            // A percentile with fewer than ten samples above it is one or two slow answers.
            boolean judged = !bothAreSearches
                    && JUDGED_PERCENTILES.contains(percentile)
                    && (double) samples * (100 - percentile) >= 1000;
            addRow(
                    name + " p" + Units.number(percentile),
                    Units.time(baselineValue),
                    Units.time(candidateValue),
                    change((double) baselineValue, (double) candidateValue),
                    judged
                            && candidateValue - baselineValue > tolerance.slackNanos
                            && (double) candidateValue > (double) baselineValue * (1 + tolerance.share));
        }
    }

    private void compareSuccess(
            String name, long succeededBefore, long failedBefore, long succeededAfter, long failedAfter) {
        if (succeededBefore + failedBefore > 0 && succeededAfter + failedAfter > 0) {
            double before = (double) succeededBefore / (double) (succeededBefore + failedBefore);
            double after = (double) succeededAfter / (double) (succeededAfter + failedAfter);
            addRow(
                    name + " success",
                    Threshold.percent(before),
                    Threshold.percent(after),
                    String.format(Locale.ROOT, "%+.2f points", 100 * (after - before)),
                    !bothAreSearches && before - after > tolerance.successPoints + 1e-12);
        }
    }

    /** Compares the violations for each flow, since the runs may differ in length. */
    private void compareViolations(String name, Tally before, Tally after) {
        long baselineValue = Optional.ofNullable(before.violations().get(name))
                .map(Violation::count)
                .orElse(0L);
        long candidateValue = Optional.ofNullable(after.violations().get(name))
                .map(Violation::count)
                .orElse(0L);
        double rateBefore = (double) baselineValue / (double) Math.max(1, before.count(Count.PLANNED));
        double rateAfter = (double) candidateValue / (double) Math.max(1, after.count(Count.PLANNED));
        addRow(
                "violations of " + name,
                baselineValue,
                candidateValue,
                change(rateBefore, rateAfter),
                rateAfter > rateBefore * (1 + tolerance.share));
    }

    private void addRow(String measure, Object before, Object after, String change, boolean regressed) {
        table.add(measure, before, after, change, regressed ? "regression" : "").mark(regressed);
        if (regressed) {
            regressions.add(measure + " went from " + before + " to " + after);
        }
    }

    private static String change(double before, double after) {
        return before == 0 ? "" : String.format(Locale.ROOT, "%+.1f%%", 100 * (after / before - 1));
    }

    private static Set<String> names(Map<String, ?> first, Map<String, ?> second) {
        return Stream.concat(first.keySet().stream(), second.keySet().stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    public Judgement.Verdict verdict() {
        return !invalidity().isEmpty()
                ? Judgement.Verdict.INVALID
                : regressions.isEmpty() ? Judgement.Verdict.PASS : Judgement.Verdict.FAIL;
    }

    private List<String> invalidity() {
        return Stream.of(baseline, candidate)
                .filter(side -> side.verdict() == Judgement.Verdict.INVALID)
                .map(side -> side.name + " is invalid: "
                        + side.capacity
                                .map(Capacity::statement)
                                .orElseGet(
                                        () -> side.summary.judgement().reasons().get(0)))
                .toList();
    }

    private String conclusion() {
        return switch (verdict()) {
            case PASS -> "No regression beyond the tolerance of " + Threshold.percent(tolerance.share);
            case FAIL -> "The candidate has regressed";
            case INVALID -> "The runs cannot be compared";
        };
    }

    private List<String> reasons() {
        return Stream.of(invalidity(), regressions, notes)
                .flatMap(List::stream)
                .map(SafeText::escape)
                .toList();
    }

    private List<String> warnings() {
        return Stream.of(baseline, candidate)
                .flatMap(side -> side.warnings().stream().map(warning -> side.name + ": " + warning))
                .toList();
    }

    private ReportTable sides() {
        return new ReportTable("Run", "directory", "load")
                .add("baseline", baseline.name, TextReport.headline(baseline.summary))
                .add("candidate", candidate.name, TextReport.headline(candidate.summary));
    }

    public String toText() {
        return TextReport.warnings(warnings()) + sides().toText() + "\n" + table.toText() + "\n" + conclusion() + "\n"
                + reasons().stream().map(reason -> "  " + reason + "\n").collect(Collectors.joining());
    }

    public String toHtml() throws IOException {
        Map<String, Histogram> after = HtmlReport.responses(candidate.summary.total());
        List<Chart> charts = new ArrayList<>();
        HtmlReport.responses(baseline.summary.total()).forEach((name, before) -> {
            if (after.containsKey(name)) {
                charts.add(Chart.percentiles(
                        name, new TreeMap<>(Map.of("baseline", before, "candidate", after.get(name)))));
            }
        });
        List<Page.Section> sections = List.of(
                Page.Section.of("Side by side", "", List.of(), sides(), table),
                Page.Section.of("Response time by percentile", "", charts));
        return new Page("Comparison", verdict().toString(), conclusion(), reasons(), warnings(), List.of(), sections)
                .toHtml();
    }
}
