package io.iuload.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.iuload.metrics.Count;
import io.iuload.profile.SafeText;
import io.iuload.profile.Threshold;
import io.iuload.profile.Units;
import io.iuload.results.Capacity;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.Trial;
import io.iuload.results.queue.Entry;
import io.iuload.results.tally.Tally;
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

/** Writes {@code report.html}, of a run or of a search. */
public final class HtmlReport {
    private static final int MAX_LINK_EVENTS = 500;
    private static final int MAX_PROFILE_BYTES = 200_000;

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
                new Page.Figure(SummaryTables.formatPercentile(total.responses(), 99), "p99 response time"),
                new Page.Figure(Units.grouped((double) summary.peakUes()), "UEs at once"),
                new Page.Figure(Units.grouped((double) total.violationCount()), "violations"));
        List<String> reasons = Stream.concat(
                        judgement.reasons().stream(), Stream.of(TextReport.closedLoopNote(summary)))
                .filter(reason -> !reason.isEmpty())
                .map(SafeText::escape)
                .toList();
        return new Page(
                        SafeText.escape(summary.start().name()),
                        judgement.verdict().toString(),
                        SafeText.escape(TextReport.headline(summary)),
                        reasons,
                        judgement.warnings(),
                        figures,
                        new HtmlReport(summary).sections())
                .toHtml();
    }

    /** The summary is that of the trial that the search shows. */
    public static String format(Capacity capacity, Summary summary) throws IOException {
        Trial shown = capacity.shownTrial();
        String bound = capacity.isLowerBound() ? "≥ " : "";
        List<Page.Figure> figures = capacity.highestPassed() == null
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
                "The search has a resolution of " + Threshold.percent(capacity.resolution())
                        + ". Where a rate was tried more than once, the charts show its last trial. The rest of this page shows "
                        + shown.directory() + ", at "
                        + Units.grouped(shown.flowsPerSecond()) + " flows a second.",
                searchCharts(capacity),
                SummaryTables.trials(capacity)));
        sections.addAll(new HtmlReport(summary).sections());
        List<String> reasons = Stream.of(SafeText.escape(capacity.describeLimit()))
                .filter(reason -> !reason.isEmpty())
                .toList();
        return new Page(
                        SafeText.escape(summary.start().name()),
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
        if (capacity.highestPassed() != null) {
            String label =
                    (capacity.isLowerBound() ? "at least " : "capacity ") + Units.grouped(capacity.flowsPerSecond());
            Stream.of(latency, success).forEach(chart -> chart.mark("limit", capacity.flowsPerSecond(), label));
        }
        return List.of(latency, success);
    }

    /** Returns the response times of the procedures that were timed, the most frequent first. */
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
        TimelineCharts timeline = new TimelineCharts(summary);
        Map<String, Histogram> responses = responses(total);
        return List.of(
                Page.Section.of("Thresholds", "", List.of(), SummaryTables.thresholds(summary.judgement())),
                Page.Section.of(
                        "Phases",
                        "The flows and procedures that ended in a phase are checked against the thresholds of the run and of that phase. The percentiles are those of the slowest procedure. If any procedures have a latency threshold, only those are considered.",
                        List.of(),
                        PhaseTable.of(summary)),
                Page.Section.of(
                        "Over time",
                        "Each point covers " + Units.time(timeline.stepNanos())
                                + ". A flow is set up when its holding time begins, so that line shows the achieved rate. A flow succeeds only when it ends. Grey lines mark the phases. Red lines mark events on the links.",
                        timeline.load(responses.keySet())),
                Page.Section.of(
                        "Latency",
                        "Response time is measured from when a request should have been sent. Service time is measured from when it was really sent.",
                        List.of(Chart.percentiles("Response time by percentile", responses)),
                        SummaryTables.latencies(total)),
                Page.Section.of(
                        "Outcomes",
                        "",
                        List.of(),
                        SummaryTables.flows(total),
                        SummaryTables.outcomes(total),
                        SummaryTables.causes(total),
                        SummaryTables.forcedReleases(total),
                        SummaryTables.unexpected(total),
                        SummaryTables.lost(total),
                        events()),
                violations(),
                Page.Section.of(
                        "Flows",
                        "The total wait of a flow is the sum of its response times.",
                        List.of(),
                        SummaryTables.flowRecords(
                                "Slowest", summary.notableFlows().slowest()),
                        SummaryTables.flowRecords(
                                "Failed", summary.notableFlows().failed())),
                Page.Section.of("Links", "", List.of(), links()),
                Page.Section.of("Generator", "", timeline.health(), health()),
                new Page.Section("Settings and machine", "", List.of(), List.of(settings()), List.of(), profile()));
    }

    private ReportTable events() {
        ReportTable table = new ReportTable("Event", "count");
        total.events().asMap().forEach(table::add);
        return table;
    }

    private Page.Section violations() {
        ReportTable table = new ReportTable("Rule", "stated in", "count");
        List<Page.Ladder> ladders = new ArrayList<>();
        total.violations().forEach((name, violation) -> {
            table.add(name, violation.reference(), violation.count()).mark(true);
            violation.evidence().stream()
                    .limit(1)
                    .forEach(evidence -> ladders.add(new Page.Ladder(
                            SafeText.escape(name
                                    + (evidence.flow().isEmpty()
                                            ? ""
                                            : ": flow " + evidence.flow() + ", IMSI " + evidence.imsi())),
                            evidence.ladder(),
                            evidence.pdu(),
                            SafeText.escape(EvidenceText.describe(name, evidence.pdu())))));
        });
        return new Page.Section(
                "Violations",
                "Each ladder shows the first flow in which the rule was broken. It ends with the message that broke the rule.",
                List.of(),
                table.isEmpty() ? List.of() : List.of(table),
                ladders,
                "");
    }

    private ReportTable links() {
        ReportTable table = new ReportTable("Link", "at", "event");
        summary.linkEvents().stream()
                .limit(MAX_LINK_EVENTS)
                .forEach(event -> table.add(event.link(), Units.time(event.nanos()), event.event()));
        if (summary.linkEvents().size() > MAX_LINK_EVENTS) {
            table.add("", "", "summary.json has all " + summary.linkEvents().size());
        }
        return table;
    }

    private ReportTable health() {
        return new ReportTable("Measure", "value")
                .add("Busy under load", Units.number(100 * summary.busyShare()) + "%")
                .add("Lag, 99th percentile", SummaryTables.formatPercentile(total.lag(), 99))
                .add("Longest pause", Units.time(summary.longestPauseNanos()))
                .add("Flows started by the generator", summary.scheduled())
                .add("Flows started by the peer", total.count(Count.ANSWERED))
                .add("Messages sent", total.count(Count.SENT))
                .add("Messages received", total.count(Count.RECEIVED))
                .add("Messages late, duplicate or unexpected", total.count(Count.UNEXPECTED))
                .add("Steps that waited for a full link", total.count(Count.BACK_PRESSURED))
                .add("Bytes allocated per message", Units.number(summary.allocatedBytesPerMessage()));
    }

    private ReportTable settings() {
        Entry.Start start = summary.start();
        ReportTable table = new ReportTable("Setting", "value");
        summary.parts()
                .forEach(part -> table.add(
                        "load began",
                        Instant.ofEpochMilli(part.loadEpochMillis()) + ", with seed "
                                + part.start().seed()));
        table.add("workers", start.workers() + " (" + start.idle() + ")")
                .add("interval", Units.time(start.intervalNanos()));
        start.settings().forEach(table::add);
        return table;
    }

    private String profile() throws IOException {
        Path file = summary.parts().get(0).directory().profile();
        if (!Files.isRegularFile(file)) {
            return "";
        }
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(MAX_PROFILE_BYTES), UTF_8)
                    .lines()
                    .map(SafeText::escape)
                    .collect(Collectors.joining("\n"));
        }
    }
}
