package io.iuload.report;

import io.iuload.metrics.Count;
import io.iuload.metrics.FlowRecord;
import io.iuload.metrics.Latency;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Threshold;
import io.iuload.profile.Units;
import io.iuload.results.Capacity;
import io.iuload.results.Judgement;
import io.iuload.results.ThresholdCheck;
import io.iuload.results.tally.ProcedureTally;
import io.iuload.results.tally.Tally;
import java.util.List;
import java.util.Locale;
import org.HdrHistogram.Histogram;

/** The tables of a summary. */
final class SummaryTables {
    private SummaryTables() {}

    static ReportTable thresholds(Judgement judgement) {
        ReportTable table = new ReportTable("Threshold", "measured", "result");
        judgement
                .checks()
                .forEach(check -> table.add(check.threshold(), check.found(), describe(check.status()))
                        .mark(check.status() == ThresholdCheck.Status.MISSED
                                || check.status() == ThresholdCheck.Status.SPOILT));
        return table;
    }

    /** Returns the word for people to read. JSON has the status's own name, on which scripts rely. */
    private static String describe(ThresholdCheck.Status status) {
        return switch (status) {
            case HELD -> "met";
            case MISSED -> "missed";
            case SPOILT -> "invalid";
            case NOT_REACHED -> "not reached";
        };
    }

    static ReportTable flows(Tally total) {
        ReportTable table = new ReportTable("Flow", "planned", "succeeded", "failed", "unfinished", "not started");
        total.flows()
                .forEach((name, counts) -> table.add(
                                name,
                                counts.get(Count.PLANNED.key()),
                                counts.get(Count.SUCCEEDED.key()),
                                counts.get(Count.FAILED.key()),
                                counts.get(Count.UNFINISHED.key()),
                                counts.get(Count.NOT_STARTED.key()))
                        .mark(counts.get(Count.FAILED.key()) > 0));
        return table;
    }

    static ReportTable outcomes(Tally total) {
        ReportTable table = new ReportTable("Procedure", "attempted", "succeeded", "failed", "timed out", "unfinished");
        total.procedures()
                .forEach((name, procedure) -> table.add(
                                name,
                                procedure.attempted(),
                                procedure.count(Outcome.SUCCEEDED),
                                procedure.count(Outcome.FAILED),
                                procedure.count(Outcome.TIMED_OUT),
                                procedure.count(Outcome.UNFINISHED))
                        .mark(procedure.failures() > 0));
        return table;
    }

    static ReportTable causes(Tally total) {
        ReportTable table = new ReportTable("Cause", "in", "count");
        total.flowFailures().asMap().forEach((cause, count) -> table.add(cause, "failed flows", count));
        total.procedures()
                .forEach((name, procedure) ->
                        procedure.causes().asMap().forEach((cause, count) -> table.add(cause, name, count)));
        return table;
    }

    static ReportTable forcedReleases(Tally total) {
        ReportTable table = new ReportTable(
                "Not judged", "attempted", "succeeded", "failed", "timed out", "unfinished", "p50", "p99", "max");
        ProcedureTally forced = total.forcedReleases();
        if (forced.attempted() > 0) {
            table.add(
                            "forced releases",
                            forced.attempted(),
                            forced.count(Outcome.SUCCEEDED),
                            forced.count(Outcome.FAILED),
                            forced.count(Outcome.TIMED_OUT),
                            forced.count(Outcome.UNFINISHED),
                            formatPercentile(forced.response(), 50),
                            formatPercentile(forced.response(), 99),
                            formatPercentile(forced.response(), 100))
                    .mark(forced.failures() > 0);
        }
        return table;
    }

    static ReportTable unexpected(Tally total) {
        ReportTable table = new ReportTable("Unexpected message", "reason", "count");
        total.unexpected()
                .forEach((message, reasons) ->
                        reasons.asMap().forEach((reason, count) -> table.add(message, reason, count)));
        return table;
    }

    static ReportTable lost(Tally total) {
        ReportTable table = new ReportTable("Messages lost by the generator", "count");
        total.lost().asMap().forEach((reason, count) -> table.add(reason, count).mark(true));
        return table;
    }

    static ReportTable latencies(Tally total) {
        ReportTable table =
                new ReportTable("Response time", "p50", "p90", "p99", "p99.9", "p99.99", "max", "service p99");
        total.procedures().forEach((name, procedure) -> {
            Histogram response = procedure.response();
            if (response.getTotalCount() > 0) {
                table.add(
                        name,
                        formatPercentile(response, 50),
                        formatPercentile(response, 90),
                        formatPercentile(response, 99),
                        formatPercentile(response, 99.9),
                        formatPercentile(response, 99.99),
                        formatPercentile(response, 100),
                        formatPercentile(procedure.service(), 99));
            }
        });
        return table;
    }

    static ReportTable flowRecords(String title, List<FlowRecord> records) {
        ReportTable table = new ReportTable(title, "IMSI", "started", "total wait", "slowest", "its time", "outcome");
        records.forEach(flow -> table.add(
                flow.flow(),
                flow.imsi(),
                String.format(Locale.ROOT, "%.3fs", (double) flow.startNanos() / 1e9),
                Units.time(flow.waitedNanos()),
                flow.slowestProcedure(),
                Units.time(flow.slowestNanos()),
                (flow.outcome() + " " + flow.cause()).strip()));
        return table;
    }

    static ReportTable trials(Capacity capacity) {
        ReportTable table = new ReportTable("Trial", "flows/s", "success", "worst p99", "UEs", "verdict", "reason");
        capacity.trials()
                .forEach(trial -> table.add(
                                trial.directory(),
                                Units.grouped(trial.flowsPerSecond()),
                                Threshold.percent(trial.successRatio()),
                                Units.time(1000
                                        * trial.p99Micros().values().stream().reduce(0L, Math::max)),
                                trial.concurrentUes(),
                                trial.verdict(),
                                trial.reasons().stream().findFirst().orElse(""))
                        .mark(!trial.passed()));
        return table;
    }

    static String formatPercentile(Histogram histogram, double percentile) {
        return Units.time(Latency.nanosAtPercentile(histogram, percentile));
    }
}
