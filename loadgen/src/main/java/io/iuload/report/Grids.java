package io.iuload.report;

import io.iuload.metrics.Count;
import io.iuload.metrics.FlowRecord;
import io.iuload.metrics.Latency;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Threshold;
import io.iuload.profile.Units;
import io.iuload.results.Capacity;
import io.iuload.results.Check;
import io.iuload.results.Judgement;
import io.iuload.results.ProcedureTally;
import io.iuload.results.Tally;
import java.util.List;
import java.util.Locale;
import org.HdrHistogram.Histogram;

/** The tables of a summary. */
final class Grids {
    private Grids() {}

    static Grid thresholds(Judgement judgement) {
        Grid grid = new Grid("Threshold", "measured", "result");
        judgement
                .checks()
                .forEach(check -> grid.add(check.threshold(), check.found(), check.status())
                        .mark(check.status() == Check.Status.MISSED || check.status() == Check.Status.SPOILT));
        return grid;
    }

    static Grid flows(Tally total) {
        Grid grid = new Grid("Flow", "planned", "succeeded", "failed", "unfinished", "not started");
        total.flows()
                .forEach((name, counts) -> grid.add(
                                name,
                                counts.get(Count.PLANNED.key()),
                                counts.get(Count.SUCCEEDED.key()),
                                counts.get(Count.FAILED.key()),
                                counts.get(Count.UNFINISHED.key()),
                                counts.get(Count.NOT_STARTED.key()))
                        .mark(counts.get(Count.FAILED.key()) > 0));
        return grid;
    }

    static Grid outcomes(Tally total) {
        Grid grid = new Grid("Procedure", "attempted", "succeeded", "failed", "timed out", "unfinished");
        total.procedures()
                .forEach((name, procedure) -> grid.add(
                                name,
                                procedure.attempted(),
                                procedure.count(Outcome.SUCCEEDED),
                                procedure.count(Outcome.FAILED),
                                procedure.count(Outcome.TIMED_OUT),
                                procedure.count(Outcome.UNFINISHED))
                        .mark(procedure.failures() > 0));
        return grid;
    }

    static Grid causes(Tally total) {
        Grid grid = new Grid("Cause", "in", "count");
        total.flowFailures().asMap().forEach((cause, count) -> grid.add(cause, "failed flows", count));
        total.procedures()
                .forEach((name, procedure) ->
                        procedure.causes().asMap().forEach((cause, count) -> grid.add(cause, name, count)));
        return grid;
    }

    static Grid forcedReleases(Tally total) {
        Grid grid = new Grid(
                "Outside the thresholds",
                "attempted",
                "succeeded",
                "failed",
                "timed out",
                "unfinished",
                "p50",
                "p99",
                "max");
        ProcedureTally forced = total.forcedReleases();
        if (forced.attempted() > 0) {
            grid.add(
                            "forced releases",
                            forced.attempted(),
                            forced.count(Outcome.SUCCEEDED),
                            forced.count(Outcome.FAILED),
                            forced.count(Outcome.TIMED_OUT),
                            forced.count(Outcome.UNFINISHED),
                            at(forced.response(), 50),
                            at(forced.response(), 99),
                            at(forced.response(), 100))
                    .mark(forced.failures() > 0);
        }
        return grid;
    }

    static Grid unexpected(Tally total) {
        Grid grid = new Grid("Unexpected message", "reason", "count");
        total.unexpected()
                .forEach((message, reasons) ->
                        reasons.asMap().forEach((reason, count) -> grid.add(message, reason, count)));
        return grid;
    }

    static Grid lost(Tally total) {
        Grid grid = new Grid("Messages lost by the generator", "count");
        total.lost().asMap().forEach((reason, count) -> grid.add(reason, count).mark(true));
        return grid;
    }

    static Grid latencies(Tally total) {
        Grid grid = new Grid("Response time", "p50", "p90", "p99", "p99.9", "p99.99", "max", "service p99");
        total.procedures().forEach((name, procedure) -> {
            Histogram response = procedure.response();
            if (response.getTotalCount() > 0) {
                grid.add(
                        name,
                        at(response, 50),
                        at(response, 90),
                        at(response, 99),
                        at(response, 99.9),
                        at(response, 99.99),
                        at(response, 100),
                        at(procedure.service(), 99));
            }
        });
        return grid;
    }

    static Grid records(String title, List<FlowRecord> records) {
        Grid grid = new Grid(title, "IMSI", "started", "waited", "longest for", "which took", "outcome");
        records.forEach(flow -> grid.add(
                flow.flow(),
                flow.imsi(),
                String.format(Locale.ROOT, "%.3fs", (double) flow.startNanos() / 1e9),
                Units.time(flow.waitedNanos()),
                flow.slowestProcedure(),
                Units.time(flow.slowestNanos()),
                (flow.outcome() + " " + flow.cause()).strip()));
        return grid;
    }

    static Grid trials(Capacity capacity) {
        Grid grid = new Grid("Trial", "flows/s", "success", "worst p99", "UEs", "verdict", "reason");
        capacity.trials()
                .forEach(trial -> grid.add(
                                trial.directory(),
                                Units.grouped(trial.flowsPerSecond()),
                                Threshold.percent(trial.successRatio()),
                                Units.time(1000
                                        * trial.p99Micros().values().stream().reduce(0L, Math::max)),
                                trial.concurrentUes(),
                                trial.verdict(),
                                trial.reasons().stream().findFirst().orElse(""))
                        .mark(!trial.passed()));
        return grid;
    }

    static String at(Histogram histogram, double percentile) {
        return Units.time(Latency.at(histogram, percentile));
    }
}
