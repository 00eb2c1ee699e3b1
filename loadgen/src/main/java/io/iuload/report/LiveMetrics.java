package io.iuload.report;

import io.iuload.metrics.Count;
import io.iuload.metrics.Interval;
import io.iuload.metrics.Outcome;
import io.iuload.profile.SafeText;
import io.iuload.results.queue.Entry;
import io.iuload.results.tally.Tally;
import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Serves the counts and latencies so far to Prometheus, as of the last interval. It is thread-safe. */
public final class LiveMetrics implements AutoCloseable {
    private static final double[] BUCKET_LIMITS_SECONDS = {
        0.00001,
        0.00002,
        0.00005,
        0.0001,
        0.0002,
        0.0005,
        0.001,
        0.002,
        0.005,
        0.01,
        0.02,
        0.05,
        0.1,
        0.2,
        0.5,
        1,
        2,
        5,
        10,
        20,
        Double.POSITIVE_INFINITY
    };

    private final Labels runLabels;
    private final Tally total = Tally.empty();
    private final Map<Integer, Long> ues = new HashMap<>();
    private final Map<Integer, Long> rabs = new HashMap<>();
    private final Set<String> warnings = new TreeSet<>();
    private final HTTPServer server;

    public LiveMetrics(InetSocketAddress address, String profile) throws IOException {
        runLabels = Labels.of("profile", SafeText.escape(profile));
        PrometheusRegistry registry = new PrometheusRegistry();
        registry.register((MultiCollector) this::collect);
        server = HTTPServer.builder()
                .inetAddress(address.getAddress())
                .port(address.getPort())
                .registry(registry)
                .buildAndStart();
    }

    int port() {
        return server.getPort();
    }

    public synchronized void add(Entry entry) {
        if (entry instanceof Entry.WorkerInterval interval) {
            total.add(interval.tally());
            ues.put(interval.worker(), (long) interval.activeUes());
            rabs.put(interval.worker(), (long) interval.activeRabs());
        } else if (entry instanceof Entry.Warning warning) {
            warnings.add(SafeText.escape(warning.text()));
        }
    }

    private synchronized MetricSnapshots collect() {
        Map<Labels, Number> outcomes = new HashMap<>();
        Map<Labels, Number> causes = new HashMap<>();
        Map<Labels, Histogram> responses = new HashMap<>();
        Map<Labels, Histogram> services = new HashMap<>();
        total.procedures().forEach((name, procedure) -> {
            Labels labels = runLabels.add("procedure", name);
            Stream.of(Outcome.values())
                    .forEach(outcome -> outcomes.put(labels.add("outcome", outcome.key()), procedure.count(outcome)));
            procedure.causes().asMap().forEach((cause, count) -> causes.put(labels.add("cause", cause), count));
            if (procedure.response().getTotalCount() > 0) {
                responses.put(labels, procedure.response());
                services.put(labels, procedure.service());
            }
        });
        Map<Labels, Number> planned = new HashMap<>();
        Map<Labels, Number> ended = new HashMap<>();
        total.flows()
                .forEach((name, counts) -> Interval.FLOW_COUNTS.forEach(count -> {
                    Labels labels = runLabels.add("flow", SafeText.escape(name));
                    (count == Count.PLANNED ? planned : ended)
                            .merge(
                                    count == Count.PLANNED ? labels : labels.add("outcome", count.key()),
                                    counts.get(count.key()),
                                    (a, b) -> a.longValue() + b.longValue());
                }));
        Map<Labels, Number> violations = new HashMap<>();
        total.violations().forEach((name, violation) -> violations.put(runLabels.add("rule", name), violation.count()));
        return MetricSnapshots.of(
                counter("flows_planned", "Flows that have arrived.", planned),
                counter(
                        "flows_set_up",
                        "Flows that completed their set-up.",
                        Map.of(runLabels, total.count(Count.SET_UP))),
                counter("flows_ended", "Flows by how they ended.", ended),
                counter("procedures", "Procedures by how they ended.", outcomes),
                counter("causes", "Procedures by the cause with which they ended.", causes),
                counter("violations", "Violations of protocol rules by the peer.", violations),
                counter(
                        "messages",
                        "RANAP PDUs.",
                        Map.of(
                                runLabels.add("direction", "sent"),
                                total.count(Count.SENT),
                                runLabels.add("direction", "received"),
                                total.count(Count.RECEIVED))),
                counter(
                        "back_pressured_steps",
                        "Steps that waited for a full link.",
                        Map.of(runLabels, total.count(Count.BACK_PRESSURED))),
                counter(
                        "busy_seconds",
                        "Time in which the workers had something to do.",
                        Map.of(runLabels, (double) total.count(Count.BUSY_NANOS) / 1e9)),
                warnings(),
                gauge("active_ues", "UEs in a flow.", ues),
                gauge("active_rabs", "RABs that are established.", rabs),
                histogram("response_seconds", "From when a step was due until its last answer.", responses),
                histogram("service_seconds", "From when a request was sent until its last answer.", services),
                histogram("lag_seconds", "How late the generator was.", Map.of(runLabels, total.lag())));
    }

    private MetricSnapshot warnings() {
        GaugeSnapshot.Builder gauge =
                GaugeSnapshot.builder().name("iuload_warning").help("1 for each warning about the plan.");
        warnings.forEach(text -> gauge.dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                .labels(runLabels.add("text", text))
                .value(1)
                .build()));
        return gauge.build();
    }

    private static MetricSnapshot counter(String name, String help, Map<Labels, Number> values) {
        CounterSnapshot.Builder counter =
                CounterSnapshot.builder().name("iuload_" + name).help(help);
        values.forEach((labels, value) -> counter.dataPoint(CounterSnapshot.CounterDataPointSnapshot.builder()
                .labels(labels)
                .value(value.doubleValue())
                .build()));
        return counter.build();
    }

    private MetricSnapshot gauge(String name, String help, Map<Integer, Long> byWorker) {
        double sum = byWorker.values().stream().mapToDouble(Long::doubleValue).sum();
        return GaugeSnapshot.builder()
                .name("iuload_" + name)
                .help(help)
                .dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                        .labels(runLabels)
                        .value(sum)
                        .build())
                .build();
    }

    private static MetricSnapshot histogram(String name, String help, Map<Labels, Histogram> values) {
        HistogramSnapshot.Builder metric =
                HistogramSnapshot.builder().name("iuload_" + name).help(help);
        values.forEach((labels, histogram) -> {
            long[] counts = new long[BUCKET_LIMITS_SECONDS.length];
            long below = 0;
            for (int i = 0; i < counts.length; i++) {
                counts[i] = histogram.getCountBetweenValues(
                                0, (long) Math.min(BUCKET_LIMITS_SECONDS[i] * 1e9, (double) histogram.getMaxValue()))
                        - below;
                below += counts[i];
            }
            metric.dataPoint(HistogramSnapshot.HistogramDataPointSnapshot.builder()
                    .labels(labels)
                    .classicHistogramBuckets(ClassicHistogramBuckets.of(BUCKET_LIMITS_SECONDS, counts))
                    .sum(histogram.getMean() * (double) histogram.getTotalCount() / 1e9)
                    .build());
        });
        return metric.build();
    }

    @Override
    public void close() {
        server.close();
    }
}
