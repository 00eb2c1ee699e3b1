package io.iuload.report;

import io.iuload.metrics.Count;
import io.iuload.results.Summary;
import io.iuload.results.TimeSeries;
import io.iuload.results.queue.Span;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** The charts of a run over time. However long the run, each has a bounded number of points. */
final class TimelineCharts {
    private static final int MAX_POINTS = 600;
    private static final int MAX_MARKS = 200;

    /** What is drawn of one step, without its histograms. */
    private record Step(
            double seconds,
            double offered,
            double setUp,
            double succeeded,
            double failed,
            double ues,
            double rabs,
            double p50Micros,
            double p99Micros,
            double maxMicros,
            Map<String, Double> p99MicrosByProcedure,
            double lagMicros,
            double pauseMicros,
            double busyPercent) {
        static Step of(TimeSeries.Point point) {
            Histogram all = point.tally().responses();
            Map<String, Double> p99Micros = new HashMap<>();
            point.tally()
                    .procedures()
                    .forEach((name, procedure) -> p99Micros.put(name, Chart.micros(procedure.response(), 99)));
            return new Step(
                    (double) (point.startNanos() + point.endNanos()) / 2e9,
                    point.perSecond(Count.PLANNED),
                    point.perSecond(Count.SET_UP),
                    point.perSecond(Count.SUCCEEDED),
                    point.perSecond(Count.FAILED),
                    (double) point.activeUes(),
                    (double) point.activeRabs(),
                    Chart.micros(all, 50),
                    Chart.micros(all, 99),
                    Chart.micros(all, 100),
                    p99Micros,
                    Chart.micros(point.tally().lag(), 99),
                    (double) Math.max(1, point.longestPauseNanos()) / 1e3,
                    100 * point.busyShare());
        }
    }

    private final Summary summary;
    private final List<Step> steps = new ArrayList<>();
    private final long stepNanos;

    TimelineCharts(Summary summary) throws IOException {
        this.summary = summary;
        long intervalNanos = summary.start().intervalNanos();
        stepNanos = intervalNanos * ((summary.endNanos() - summary.startNanos()) / intervalNanos / MAX_POINTS + 1);
        TimeSeries.read(summary, stepNanos, point -> {
            // The sliver at the very end of a run has no rate to speak of.
            if (point.endNanos() - point.startNanos() > intervalNanos / 10 || steps.isEmpty()) {
                steps.add(Step.of(point));
            }
        });
    }

    long stepNanos() {
        return stepNanos;
    }

    List<Chart> load(Collection<String> procedures) {
        Chart byProcedure = chart("Response time by procedure, 99th percentile", Chart.Unit.MICROS);
        procedures.forEach(name ->
                byProcedure.line(name, steps, step -> step.p99MicrosByProcedure.getOrDefault(name, Double.NaN)));
        Chart flows = chart("Flows a second", Chart.Unit.COUNT).line("offered", steps, Step::offered);
        // The second line is dashed, so the first shows through it.
        boolean countsSetUps = summary.start().intent().recorded();
        flows.line(countsSetUps ? "set up" : "succeeded", steps, countsSetUps ? Step::setUp : Step::succeeded)
                .line("failed", steps, Step::failed);
        if (countsSetUps) {
            flows.line("succeeded", steps, Step::succeeded);
        }
        return List.of(
                flows,
                chart("Active UEs and RABs", Chart.Unit.COUNT)
                        .line("UEs", steps, Step::ues)
                        .line("RABs", steps, Step::rabs),
                chart("Response time of all procedures", Chart.Unit.MICROS)
                        .line("median", steps, Step::p50Micros)
                        .line("99th percentile", steps, Step::p99Micros)
                        .line("maximum", steps, Step::maxMicros),
                byProcedure);
    }

    List<Chart> health() {
        return List.of(
                chart("Lag behind the schedule", Chart.Unit.MICROS)
                        .line("99th percentile", steps, Step::lagMicros)
                        .line("longest pause", steps, Step::pauseMicros),
                chart("Time in which the workers were busy", Chart.Unit.PERCENT)
                        .line("busy", steps, Step::busyPercent));
    }

    private Chart chart(String title, Chart.Unit unit) {
        Chart chart = new Chart(
                title,
                Chart.Axis.SECONDS,
                unit,
                steps.stream().map(Step::seconds).toList());
        List<Span> phases = summary.phases();
        for (int i = 0; i < phases.size(); i += phases.size() / MAX_MARKS + 1) {
            chart.mark(
                    "phase",
                    (double) phases.get(i).startNanos() / 1e9,
                    phases.get(i).name());
        }
        if (!phases.isEmpty()) {
            chart.mark("phase", (double) phases.get(phases.size() - 1).endNanos() / 1e9, "drain");
        }
        summary.linkEvents().stream()
                .filter(event -> event.nanos() > 0)
                .limit(MAX_MARKS)
                .forEach(event -> chart.mark("link", (double) event.nanos() / 1e9, event.event()));
        return chart;
    }
}
