package io.iuload.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.iuload.metrics.Count;
import io.iuload.profile.Plain;
import io.iuload.profile.Threshold;
import io.iuload.profile.Units;
import io.iuload.results.Capacity;
import io.iuload.results.Entry;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.Tally;
import io.iuload.results.Trial;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** {@code report.html}, of a run or of a search. */
public final class HtmlReport {
    private static final int MOST_LINK_EVENTS = 500;
    private static final int LONGEST_PROFILE = 200_000;

    private final Summary summary;
    private final Tally total;

    private HtmlReport(Summary summary) {
        this.summary = summary;
        total = summary.total();
    }

    public static String format(Summary summary) throws IOException {
        Judgement judgement = summary.judgement();
        Tally total = summary.total();
        long ended = total.count(Count.SUCCEEDED) + total.count(Count.FAILED);
        List<Page.Figure> figures = List.of(
                new Page.Figure(Units.grouped(summary.flowsPerSecond()), "flows a second"),
                new Page.Figure(
                        summary.start().intent().recorded() ? Units.grouped((double) total.count(Count.SET_UP)) : "-",
                        "flows set up, and " + Units.grouped((double) ended) + " ended"),
                new Page.Figure(
                        ended == 0 ? "-" : Threshold.percent((double) total.count(Count.SUCCEEDED) / (double) ended),
                        "of ended flows succeeded"),
                new Page.Figure(Grids.at(total.responses(), 99), "p99 response time"),
                new Page.Figure(Units.grouped((double) summary.peakUes()), "UEs at once"),
                new Page.Figure(Units.grouped((double) total.violationCount()), "violations"));
        List<String> reasons = Stream.concat(
                        judgement.reasons().stream(), Stream.of(TextReport.closedLoopNote(summary)))
                .filter(reason -> !reason.isEmpty())
                .map(Plain::text)
                .toList();
        return new Page(
                        Plain.text(summary.start().name()),
                        judgement.verdict().toString(),
                        Plain.text(TextReport.headline(summary)),
                        reasons,
                        judgement.warnings(),
                        figures,
                        new HtmlReport(summary).sections())
                .toHtml();
    }

    /** The summary is that of the trial that the search shows. */
    public static String format(Capacity capacity, Summary summary) throws IOException {
        Trial shown = capacity.shown();
        String bound = capacity.isLowerBound() ? "≥ " : "";
        List<Page.Figure> figures = capacity.carried() == null
                ? List.of()
                : List.of(
                        new Page.Figure(bound + Units.grouped(capacity.flowsPerSecond()), "flows a second"),
                        new Page.Figure(
                                bound + Units.grouped((double) capacity.busyHourCallAttempts()),
                                "busy-hour call attempts"),
                        new Page.Figure(Units.grouped((double) shown.concurrentUes()), "UEs at once"),
                        new Page.Figure(Units.grouped((double) shown.concurrentRabs()), "RABs at once"));
        List<Page.Section> sections = new ArrayList<>();
        sections.add(Page.Section.of(
                "The search",
                "To a resolution of " + Threshold.percent(capacity.resolution())
                        + ". Where a rate was tried more than once, the charts have its last trial. "
                        + "The rest of this page is " + shown.directory() + ", at "
                        + Units.grouped(shown.flowsPerSecond()) + " flows a second.",
                searchCharts(capacity),
                Grids.trials(capacity)));
        sections.addAll(new HtmlReport(summary).sections());
        List<String> reasons = Stream.of(Plain.text(capacity.breakdown()))
                .filter(reason -> !reason.isEmpty())
                .toList();
        return new Page(
                        Plain.text(summary.start().name()),
                        capacity.verdict().toString(),
                        capacity.statement(),
                        reasons,
                        capacity.warnings(),
                        figures,
                        sections)
                .toHtml();
    }

    private static List<Chart> searchCharts(Capacity capacity) {
        TreeMap<Double, Trial> byRate = new TreeMap<>();
        capacity.trials().forEach(trial -> byRate.put(trial.flowsPerSecond(), trial));
        List<Trial> trials = List.copyOf(byRate.values());
        List<Double> rates = List.copyOf(byRate.keySet());
        Chart latency =
                new Chart("Response time against rate, 99th percentile", Chart.Axis.RATE, Chart.Unit.MICROS, rates);
        trials.stream()
                .flatMap(trial -> trial.p99Micros().keySet().stream())
                .distinct()
                .sorted()
                .forEach(name -> latency.line(
                        name,
                        trials,
                        trial -> Optional.ofNullable(trial.p99Micros().get(name))
                                .map(Long::doubleValue)
                                .orElse(Double.NaN)));
        Chart success = new Chart("Success against rate", Chart.Axis.RATE, Chart.Unit.PERCENT, rates)
                .line("flows that succeeded", trials, trial -> 100 * trial.successRatio());
        if (capacity.carried() != null) {
            String label =
                    (capacity.isLowerBound() ? "at least " : "capacity ") + Units.grouped(capacity.flowsPerSecond());
            Stream.of(latency, success).forEach(chart -> chart.mark("limit", capacity.flowsPerSecond(), label));
        }
        return List.of(latency, success);
    }

    /** Those that were timed, the most frequent first. */
    static Map<String, Histogram> responses(Tally tally) {
        Map<String, Histogram> responses = new LinkedHashMap<>();
        tally.procedures().entrySet().stream()
                .filter(entry -> entry.getValue().response().getTotalCount() > 0)
                .sorted(Comparator.comparingLong(
                        entry -> -entry.getValue().response().getTotalCount()))
                .forEach(entry -> responses.put(entry.getKey(), entry.getValue().response()));
        return responses;
    }

    private List<Page.Section> sections() throws IOException {
        Timeline timeline = new Timeline(summary);
        Map<String, Histogram> responses = responses(total);
        return List.of(
                Page.Section.of("Thresholds", "", List.of(), Grids.thresholds(summary.judgement())),
                Page.Section.of(
                        "Phases",
                        "Each phase is judged by the run's thresholds and by its own, on what ended in it. The percentiles are those of its slowest procedure, among those with a latency threshold if there are any.",
                        List.of(),
                        PhaseGrid.of(summary)),
                Page.Section.of(
                        "Over time",
                        "Each point is " + Units.time(timeline.stepNanos())
                                + ". The achieved rate is that of flows set up, which have reached their hold. A flow succeeds only when it ends. Grey lines mark phases, and red ones link events.",
                        timeline.load(responses.keySet())),
                Page.Section.of(
                        "Latency",
                        "Response time runs from when a step was due, and service time from when it was sent.",
                        List.of(Chart.percentiles("Response time by percentile", responses)),
                        Grids.latencies(total)),
                Page.Section.of(
                        "Outcomes",
                        "",
                        List.of(),
                        Grids.flows(total),
                        Grids.outcomes(total),
                        Grids.causes(total),
                        Grids.forcedReleases(total),
                        Grids.unexpected(total),
                        Grids.lost(total),
                        events()),
                violations(),
                Page.Section.of(
                        "Flows",
                        "A flow waits for the sum of its response times.",
                        List.of(),
                        Grids.records("Slowest", summary.notableFlows().slowest()),
                        Grids.records("Failed", summary.notableFlows().failed())),
                Page.Section.of("Links", "", List.of(), links()),
                Page.Section.of("Generator", "", timeline.health(), health()),
                new Page.Section("Settings and machine", "", List.of(), List.of(settings()), List.of(), profile()));
    }

    private Grid events() {
        Grid grid = new Grid("Event", "count");
        total.events().asMap().forEach(grid::add);
        return grid;
    }

    private Page.Section violations() {
        Grid grid = new Grid("Rule", "stated in", "count");
        List<Page.Ladder> ladders = new ArrayList<>();
        total.violations().forEach((name, violation) -> {
            grid.add(name, violation.reference(), violation.count()).mark(true);
            violation.evidence().stream()
                    .limit(1)
                    .forEach(evidence -> ladders.add(new Page.Ladder(
                            Plain.text(name
                                    + (evidence.flow().isEmpty()
                                            ? ""
                                            : ": flow " + evidence.flow() + ", IMSI " + evidence.imsi())),
                            evidence.ladder(),
                            evidence.pdu(),
                            Plain.text(Pdus.describe(name, evidence.pdu())))));
        });
        return new Page.Section(
                "Violations",
                "Each ladder has the last messages of the first flow in which the rule was broken, up to the one that broke it.",
                List.of(),
                grid.isEmpty() ? List.of() : List.of(grid),
                ladders,
                "");
    }

    private Grid links() {
        Grid grid = new Grid("Link", "at", "event");
        summary.linkEvents().stream()
                .limit(MOST_LINK_EVENTS)
                .forEach(event -> grid.add(event.link(), Units.time(event.nanos()), event.event()));
        if (summary.linkEvents().size() > MOST_LINK_EVENTS) {
            grid.add("", "", "summary.json has all " + summary.linkEvents().size());
        }
        return grid;
    }

    private Grid health() {
        return new Grid("Measure", "value")
                .add("Busy under load", Units.number(100 * summary.busy()) + "%")
                .add("Lag, 99th percentile", Grids.at(total.lag(), 99))
                .add("Longest pause", Units.time(summary.longestPause()))
                .add("Flows scheduled", summary.scheduled())
                .add("Flows only answered", total.count(Count.ANSWERED))
                .add("Messages sent", total.count(Count.SENT))
                .add("Messages received", total.count(Count.RECEIVED))
                .add("Messages late, duplicate or unexpected", total.count(Count.UNEXPECTED))
                .add("Steps back-pressured", total.count(Count.BACK_PRESSURED))
                .add("Bytes allocated a message", Units.number(summary.allocatedBytesPerMessage()));
    }

    private Grid settings() {
        Entry.Start start = summary.start();
        Grid grid = new Grid("Setting", "value");
        summary.parts()
                .forEach(part -> grid.add(
                        "load began",
                        Instant.ofEpochMilli(part.loadEpochMillis()) + ", with seed "
                                + part.start().seed()));
        grid.add("workers", start.workers() + " (" + start.idle() + ")")
                .add("interval", Units.time(start.intervalNanos()));
        start.settings().forEach(grid::add);
        return grid;
    }

    private String profile() throws IOException {
        Path file = summary.parts().get(0).directory().profile();
        if (!Files.isRegularFile(file)) {
            return "";
        }
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(LONGEST_PROFILE), UTF_8)
                    .lines()
                    .map(Plain::text)
                    .collect(Collectors.joining("\n"));
        }
    }
}
