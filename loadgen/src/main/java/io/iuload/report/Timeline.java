package io.iuload.report;

import io.iuload.metrics.Count;
import io.iuload.results.Series;
import io.iuload.results.Span;
import io.iuload.results.Summary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** The charts of a run over time. However long the run, each has a bounded number of points. */
final class Timeline {
    private static final int MOST_POINTS = 600;
    private static final int MOST_MARKS = 200;

    /** What is drawn of one step, without its histograms. */
    private record Step(
            double seconds,
            double offered,
            double setUp,
            double succeeded,
            double failed,
            double ues,
            double rabs,
            double p50,
            double p99,
            double max,
            Map<String, Double> p99ByProcedure,
            double lag,
            double pause,
            double busy) {
        static Step of(Series.Point point) {
            Histogram all = point.tally().responses();
            Map<String, Double> p99 = new HashMap<>();
            point.tally()
                    .procedures()
                    .forEach((name, procedure) -> p99.put(name, Chart.micros(procedure.response(), 99)));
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
                    p99,
                    Chart.micros(point.tally().lag(), 99),
                    (double) Math.max(1, point.longestPause()) / 1e3,
                    100 * point.busy());
        }
    }

    private final Summary summary;
    private final List<Step> steps = new ArrayList<>();
    private final long stepNanos;

    Timeline(Summary summary) throws IOException {
        this.summary = summary;
        long interval = summary.start().intervalNanos();
        stepNanos = interval * ((summary.endNanos() - summary.startNanos()) / interval / MOST_POINTS + 1);
        Series.read(summary, stepNanos, point -> {
            // The sliver at the very end of a run has no rate to speak of.
            if (point.endNanos() - point.startNanos() > interval / 10 || steps.isEmpty()) {
                steps.add(Step.of(point));
            }
        });
    }

    long stepNanos() {
        return stepNanos;
    }

    List<Chart> load(Collection<String> procedures) {
        Chart byProcedure = chart("Response time by procedure, 99th percentile", Chart.Unit.MICROS);
        procedures.forEach(
                name -> byProcedure.line(name, steps, step -> step.p99ByProcedure.getOrDefault(name, Double.NaN)));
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
                        .line("median", steps, Step::p50)
                        .line("99th percentile", steps, Step::p99)
                        .line("maximum", steps, Step::max),
                byProcedure);
    }

    List<Chart> health() {
        return List.of(
                chart("Lag behind the schedule", Chart.Unit.MICROS)
                        .line("99th percentile", steps, Step::lag)
                        .line("longest pause", steps, Step::pause),
                chart("Time in which the workers were busy", Chart.Unit.PERCENT).line("busy", steps, Step::busy));
    }

    private Chart chart(String title, Chart.Unit unit) {
        Chart chart = new Chart(
                title,
                Chart.Axis.SECONDS,
                unit,
                steps.stream().map(Step::seconds).toList());
        List<Span> phases = summary.phases();
        for (int i = 0; i < phases.size(); i += phases.size() / MOST_MARKS + 1) {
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
                .limit(MOST_MARKS)
                .forEach(event -> chart.mark("link", (double) event.nanos() / 1e9, event.event()));
        return chart;
    }
}
