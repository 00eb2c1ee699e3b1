package io.iuload.report;

import io.iuload.metrics.Count;
import io.iuload.profile.SafeText;
import io.iuload.profile.Units;
import io.iuload.results.Capacity;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.Trial;
import io.iuload.results.Window;
import io.iuload.results.queue.Entry;
import io.iuload.results.tally.Counts;
import io.iuload.results.tally.Tally;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The summary for a terminal. */
public final class TextReport {
    private static final int MAX_FLOWS_SHOWN = 10;

    private final StringBuilder text = new StringBuilder();
    private final Summary summary;
    private final Tally total;

    private TextReport(Summary summary) {
        this.summary = summary;
        total = summary.total();
    }

    public static String format(Summary summary) {
        TextReport report = new TextReport(summary);
        Judgement judgement = summary.judgement();
        report.text.append(warnings(judgement.warnings()));
        report.overview();
        report.generator();
        report.tables();
        report.violations();
        report.print(PhaseTable.of(summary));
        report.print(SummaryTables.thresholds(judgement));
        report.print("%nVerdict: %s%n", judgement.verdict());
        judgement.reasons().forEach(reason -> report.print("  %s%n", reason));
        judgement.warnings().forEach(warning -> report.print("  warning: %s%n", warning));
        return report.text.toString();
    }

    public static String format(Capacity capacity) {
        Trial carried = capacity.highestPassed();
        String figures = carried == null
                ? ""
                : String.format(
                        Locale.ROOT,
                        "That is %,d busy-hour call attempts, with %,d UEs and %,d RABs at once.%n",
                        capacity.busyHourCallAttempts(),
                        carried.concurrentUes(),
                        carried.concurrentRabs());
        return (warnings(capacity.warnings()) + SummaryTables.trials(capacity).toText() + "\n" + capacity.statement()
                                + "\n" + figures + SafeText.escape(capacity.describeLimit()))
                        .strip()
                + "\n";
    }

    /** Formats the warnings for the top of a report. */
    static String warnings(List<String> warnings) {
        return warnings.isEmpty()
                ? ""
                : warnings.stream()
                        .map(warning -> "Warning    " + SafeText.escape(warning) + "\n")
                        .collect(Collectors.joining("", "", "\n"));
    }

    /** Says in one line what was run. */
    static String headline(Summary summary) {
        List<Entry.Shard> shards = summary.parts().stream()
                .map(Summary.Part::shard)
                .filter(shard -> shard.count() > 1)
                .toList();
        String runs = summary.parts().size() > 1
                ? summary.parts().size() + (shards.size() == summary.parts().size() ? " shards" : " runs") + " added up"
                : (shards.isEmpty()
                                ? ""
                                : "shard " + shards.get(0).number() + "/"
                                        + shards.get(0).count() + ", ") + "seed "
                        + summary.start().seed();
        String window = summary.window().equals(Window.ALL)
                ? ""
                : ", from " + Units.time(summary.startNanos()) + " to " + Units.time(summary.endNanos());
        return summary.start().name() + ", " + runs + window + ": " + Units.number(summary.seconds()) + "s of load at "
                + Units.number(summary.flowsPerSecond()) + " flows/s"
                + (summary.wasInterrupted() ? ", interrupted" : "");
    }

    static String closedLoopNote(Summary summary) {
        return summary.start().closedLoop()
                ? "closed loop: a new flow starts only when another ends, so these latencies do not apply to a fixed rate"
                : "";
    }

    private void overview() {
        print("Run        %s%n", headline(summary));
        if (summary.start().closedLoop()) {
            print("Load       %s%n", closedLoopNote(summary));
        }
        print(
                "Flows      %,d planned: %,d succeeded, %,d failed, %,d unfinished, %,d not started%n",
                total.count(Count.PLANNED),
                total.count(Count.SUCCEEDED),
                total.count(Count.FAILED),
                total.count(Count.UNFINISHED),
                total.count(Count.NOT_STARTED));
        if (summary.start().intent().recorded()) {
            print(
                    "Set up     %,d flows completed their set-up, and %,d ended%n",
                    total.count(Count.SET_UP), total.finishedFlows());
        }
        if (total.count(Count.ANSWERED) > 0) {
            print(
                    "Arrivals   %,d scheduled by the generator, %,d started by the peer%n",
                    summary.scheduled(), total.count(Count.ANSWERED));
        }
        if (summary.carriedIn() > 0) {
            print("Window     %,d of the planned flows began before the window%n", summary.carriedIn());
        }
        counts("Failures   ", total.flowFailures());
        print("UEs        %,d UEs and %,d RABs at the peak%n", summary.peakUes(), summary.peakRabs());
        print(
                "Messages   %,d sent, %,d received, of which %,d late, duplicate or unexpected%n",
                total.count(Count.SENT), total.count(Count.RECEIVED), total.count(Count.UNEXPECTED));
        counts("Events     ", total.events());
        summary.linkEvents()
                .forEach(event ->
                        print("Link       %.3fs %s: %s%n", (double) event.nanos() / 1e9, event.link(), event.event()));
    }

    private void generator() {
        Entry.Start start = summary.start();
        print(
                "Generator  %d %s (%s), %.0f%% busy; lag p99 %s, max %s; %,d steps waited for a full link; %s bytes allocated per message%n",
                start.workers(),
                start.workers() == 1 ? "worker" : "workers",
                start.idle(),
                100 * summary.busyShare(),
                SummaryTables.formatPercentile(total.lag(), 99),
                SummaryTables.formatPercentile(total.lag(), 100),
                total.count(Count.BACK_PRESSURED),
                Units.number(summary.allocatedBytesPerMessage()));
        if (total.count(Count.FLOW_RECORDS_LOST) > 0) {
            print(
                    "Records    %,d flow records were lost, because they could not be written fast enough%n",
                    total.count(Count.FLOW_RECORDS_LOST));
        }
    }

    private void tables() {
        if (total.flows().size() > 1) {
            print(SummaryTables.flows(total));
        }
        print(SummaryTables.outcomes(total));
        print(SummaryTables.causes(total));
        print(SummaryTables.unexpected(total));
        print(SummaryTables.lost(total));
        print(SummaryTables.latencies(total));
        print(SummaryTables.forcedReleases(total));
        print(SummaryTables.flowRecords(
                "Slowest flows",
                summary.notableFlows().slowest().stream().limit(MAX_FLOWS_SHOWN).toList()));
        print(SummaryTables.flowRecords(
                "Failed flows",
                summary.notableFlows().failed().stream().limit(MAX_FLOWS_SHOWN).toList()));
    }

    private void violations() {
        if (!total.violations().isEmpty()) {
            print("%nViolations%n");
        }
        total.violations().forEach((name, violation) -> {
            print("  %s (%s): %,d%n", name, violation.reference(), violation.count());
            violation
                    .evidence()
                    .forEach(evidence ->
                            print("    %s%n      %s%n", evidence.pdu(), EvidenceText.describe(name, evidence.pdu())));
        });
    }

    private void counts(String label, Counts counts) {
        if (counts.total() > 0) {
            print("%s%s%n", label, counts.toString());
        }
    }

    private void print(ReportTable table) {
        if (!table.isEmpty()) {
            text.append('\n').append(table.toText());
        }
    }

    @SuppressWarnings("AnnotateFormatMethod") // That annotation would be this module's only use of its library.
    private void print(String format, Object... values) {
        Object[] plain = Stream.of(values)
                .map(value -> value instanceof String string ? SafeText.escape(string) : value)
                .toArray();
        text.append(String.format(Locale.ROOT, format, plain));
    }
}
