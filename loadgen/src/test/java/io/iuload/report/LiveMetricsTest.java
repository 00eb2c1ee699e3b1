package io.iuload.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.metrics.Count;
import io.iuload.metrics.Latency;
import io.iuload.results.queue.Entry;
import io.iuload.results.tally.Counts;
import io.iuload.results.tally.ProcedureTally;
import io.iuload.results.tally.Tally;
import io.iuload.results.tally.Violation;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What Prometheus gets, and that the dashboard asks for nothing else. */
class LiveMetricsTest {
    private static final String RUN = "{profile=\"a\\\"}\\\\u000ab\"";

    @Test
    void countsAndBucketsAddUpOverIntervalsAndWorkers() throws IOException {
        List<String> lines = scrape().lines().toList();
        String labels = "{procedure=\"paging\"," + RUN.substring(1);

        assertEquals(
                List.of(),
                Stream.of(
                                "iuload_active_ues" + RUN + "} 14.0",
                                "iuload_flows_planned_total{flow=\"call\"," + RUN.substring(1) + "} 6.0",
                                "iuload_response_seconds_bucket" + labels + ",le=\"0.002\"} 0",
                                "iuload_response_seconds_bucket" + labels + ",le=\"0.005\"} 3",
                                "iuload_response_seconds_bucket" + labels + ",le=\"2.0\"} 6",
                                "iuload_response_seconds_count" + labels + "} 6")
                        .filter(line -> !lines.contains(line))
                        .toList(),
                lines::toString);
    }

    @Test
    void theDashboardUsesOnlyMetricsThatExist() throws IOException {
        String dashboard =
                Files.readString(Path.of(System.getProperty("iuload.root"), "deploy/grafana-dashboard.json"));
        String served = scrape();
        List<String> used = Pattern.compile("iuload_\\w+")
                .matcher(dashboard)
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();

        assertTrue(JSON.std.mapFrom(dashboard).containsKey("panels") && used.size() > 10);
        assertEquals(
                List.of(),
                used.stream()
                        .filter(name -> !served.contains("\n" + name + "{"))
                        .toList());
    }

    private static String scrape() throws IOException {
        try (LiveMetrics metrics =
                new LiveMetrics(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), "a\"}\nb")) {
            for (int worker : new int[] {0, 1, 0}) {
                metrics.add(new Entry.WorkerInterval(worker, 0, 1, 7, 7, 7, 0, tally()));
            }
            try (InputStream in = URI.create("http://127.0.0.1:" + metrics.port() + "/metrics")
                    .toURL()
                    .openStream()) {
                return new String(in.readAllBytes(), UTF_8);
            }
        }
    }

    private static Tally tally() {
        Tally tally = Tally.empty();
        ProcedureTally paging =
                new ProcedureTally(new Counts(), new Counts(), Latency.growingHistogram(), Latency.growingHistogram());
        paging.response().recordValue(3_000_000);
        paging.response().recordValue(1_500_000_000);
        paging.causes().add("no-answer", 1);
        tally.procedures().put("paging", paging);
        tally.flows().put("call", new Counts());
        tally.flows().get("call").add(Count.PLANNED.key(), 2);
        tally.violations().put("rab-reported-twice", new Violation(1, "8.2.2", List.of()));
        return tally;
    }
}
