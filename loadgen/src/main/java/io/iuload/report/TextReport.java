package io.iuload.report;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Units;
import io.iuload.results.Counts;
import io.iuload.results.Entry;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.Tally;
import java.util.Locale;
import org.HdrHistogram.Histogram;

/** The summary for a terminal. */
public final class TextReport {
    private static final String COUNTS_ROW = "%-31s %11s %11s %9s %9s %10s%n";
    private static final String LATENCY_ROW = "%-31s %9s %9s %9s %9s %9s %12s%n";

    private final StringBuilder text = new StringBuilder();
    private final Summary summary;
    private final Tally total;

    private TextReport(Summary summary) {
        this.summary = summary;
        total = summary.total();
    }

    public static String format(Summary summary) {
        TextReport report = new TextReport(summary);
        report.overview();
        report.outcomes();
        report.latencies();
        report.violations();
        Judgement judgement = summary.judgement();
        report.print("%nVerdict: %s%n", judgement.verdict());
        judgement.reasons().forEach(reason -> report.print("  %s%n", reason));
        return report.text.toString();
    }

    private void overview() {
        Entry.Start start = summary.start();
        boolean interrupted = summary.end().map(Entry.End::interrupted).orElse(false);
        long planned = total.count(Count.PLANNED);
        print(
                "Run        %s, seed %d: %ss of load at %s flows/s%s%n",
                start.name(),
                start.seed(),
                Units.number(summary.seconds()),
                Units.number(summary.seconds() == 0 ? 0 : (double) planned / summary.seconds()),
                interrupted ? ", interrupted" : "");
        print(
                "Flows      %,d planned: %,d succeeded, %,d failed, %,d unfinished, %,d not started%n",
                planned,
                total.count(Count.SUCCEEDED),
                total.count(Count.FAILED),
                total.count(Count.UNFINISHED),
                total.count(Count.NOT_STARTED));
        counts("Failures   ", total.flowFailures());
        print("UEs        %,d at once at the peak%n", summary.peakUes());
        print(
                "Messages   %,d sent, %,d received, of which %,d late, duplicate or unexpected%n",
                total.count(Count.SENT), total.count(Count.RECEIVED), total.count(Count.UNEXPECTED));
        counts("Events     ", total.events());
        summary.linkEvents()
                .forEach(event ->
                        print("Link       %.3fs %s: %s%n", (double) event.nanos() / 1e9, event.link(), event.event()));
        print(
                "Generator  %d %s (%s); lag p99 %s, max %s; %,d steps back-pressured; %s bytes allocated a message%n",
                start.workers(),
                start.workers() == 1 ? "worker" : "workers",
                start.idle(),
                at(total.lag(), 99),
                at(total.lag(), 100),
                total.count(Count.BACK_PRESSURED),
                Units.number(summary.allocatedBytesPerMessage()));
    }

    private void outcomes() {
        print("%n" + COUNTS_ROW, "Procedure", "attempted", "succeeded", "failed", "timed out", "unfinished");
        total.procedures().forEach((name, procedure) -> {
            print(
                    COUNTS_ROW,
                    name,
                    number(procedure.attempted()),
                    number(procedure.count(Outcome.SUCCEEDED)),
                    number(procedure.count(Outcome.FAILED)),
                    number(procedure.count(Outcome.TIMED_OUT)),
                    number(procedure.count(Outcome.UNFINISHED)));
            counts("  causes: ", procedure.causes());
        });
    }

    private void latencies() {
        print("%n" + LATENCY_ROW, "Response time", "p50", "p90", "p99", "p99.9", "max", "service p99");
        total.procedures().forEach((name, procedure) -> {
            Histogram response = procedure.response();
            if (response.getTotalCount() > 0) {
                print(
                        LATENCY_ROW,
                        name,
                        at(response, 50),
                        at(response, 90),
                        at(response, 99),
                        at(response, 99.9),
                        at(response, 100),
                        at(procedure.service(), 99));
            }
        });
    }

    private void violations() {
        if (!total.violations().isEmpty()) {
            print("%nViolations%n");
        }
        total.violations().forEach((name, violation) -> {
            print("  %s (TS 25.413, %s): %,d%n", name, violation.clause(), violation.count());
            violation.pdus().forEach(hex -> print("    %s%n      %s%n", hex, Pdus.describe(hex)));
        });
    }

    private void counts(String label, Counts counts) {
        if (counts.total() > 0) {
            print("%s%s%n", label, counts);
        }
    }

    private static String at(Histogram histogram, double percentile) {
        return Units.time(histogram.getTotalCount() == 0 ? 0 : histogram.getValueAtPercentile(percentile));
    }

    private static String number(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    @SuppressWarnings("AnnotateFormatMethod") // That annotation would be this module's only use of its library.
    private void print(String format, Object... values) {
        text.append(String.format(Locale.ROOT, format, values));
    }
}
