package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.ranap.MessageType;
import io.iuload.report.HistogramLog;
import io.iuload.report.JsonReport;
import io.iuload.results.Summary;
import io.iuload.results.SummaryMerger;
import io.iuload.results.Window;
import io.iuload.results.queue.RunDirectory;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogReader;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a report says against exact figures, from the times at which a tap saw each request and its answer. */
class PercentilesTest {
    private static final Map<String, Double> PERCENTILES =
            Map.of("p50", 50.0, "p90", 90.0, "p99", 99.0, "p999", 99.9, "p9999", 99.99, "max", 100.0);

    private record Sample(long endNanos, long nanos) {}

    @TempDir
    static Path directory;

    private static RunDirectory quick;
    private static RunDirectory slow;
    private static List<Sample> quickSamples;
    private static List<Sample> slowSamples;

    /** Random arrivals at a queue give a wide spread, and the two runs differ in size and in latency. */
    @BeforeAll
    static void run() throws IOException {
        Lab first = lab("rate: 900/s", "capacity: 1000/s");
        Lab second = lab("rate: 200/s", "capacity: 190/s");
        quick = Stored.run(first, directory.resolve("quick"));
        slow = Stored.run(second, directory.resolve("slow"));
        quickSamples = samples(first);
        slowSamples = samples(second);
    }

    @Test
    void ofAWholeRun() throws IOException {
        assertAgree(quickSamples.stream(), Summary.read(quick));
    }

    @Test
    void ofAWindow() throws IOException {
        assertAgree(within(slowSamples, 3, 6), Summary.read(slow, Stored.seconds(3, 6)));
    }

    @Test
    void ofAMerge() throws IOException {
        assertAgree(
                Stream.concat(quickSamples.stream(), slowSamples.stream()),
                SummaryMerger.of(List.of(quick, slow), Window.ALL));
    }

    @Test
    void ofAWindowOfAMerge() throws IOException {
        assertAgree(
                Stream.concat(within(quickSamples, 2, 8), within(slowSamples, 2, 8)),
                SummaryMerger.of(List.of(quick, slow), Stored.seconds(2, 8)));
    }

    @Test
    void aMergeHasNoneAfterItsEnd() throws IOException {
        assertTrue(
                SummaryMerger.of(List.of(quick, slow), Stored.seconds(600, 900)).isEmpty());
    }

    @Test
    void ofTheLogAsHdrHistogramReadsIt() throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        HistogramLog.write(Summary.read(slow), new PrintStream(text, true, StandardCharsets.UTF_8));
        Histogram sum = new Histogram(3);
        try (HistogramLogReader log = new HistogramLogReader(new ByteArrayInputStream(text.toByteArray()))) {
            for (Object next = log.nextIntervalHistogram(); next != null; next = log.nextIntervalHistogram()) {
                if ("rab-assignment".equals(((Histogram) next).getTag())) {
                    sum.add((Histogram) next);
                }
            }
            assertEquals(1_700_000_000.0, log.getStartTimeSec());
        }
        long[] sorted = slowSamples.stream().mapToLong(Sample::nanos).sorted().toArray();
        assertEquals(sorted.length, sum.getTotalCount());
        assertEquals(exact(sorted, 99), sum.getValueAtPercentile(99), exact(sorted, 99) / 500);
    }

    private static Lab lab(String rate, String rnc) {
        Lab lab = Lab.flow(
                "cs",
                "page, rab-setup: amr-12.2, iu-release",
                "load: [{" + rate + ", for: 10s, arrivals: poisson}]",
                Lab.rnc(rnc));
        // No multiple of it ends an interval, and no step is late by more.
        lab.tick = 10_007;
        return lab;
    }

    /** The RNC serves in turn, so the answers come in the order of the requests. */
    private static List<Sample> samples(Lab lab) {
        List<Trace.Pdu> requests = lab.trace.all(MessageType.RAB_ASSIGNMENT_REQUEST);
        List<Trace.Pdu> answers = lab.trace.all(MessageType.RAB_ASSIGNMENT_RESPONSE);
        return IntStream.range(0, requests.size())
                .mapToObj(i -> new Sample(
                        answers.get(i).time(),
                        answers.get(i).time() - requests.get(i).time()))
                .toList();
    }

    private static Stream<Sample> within(List<Sample> samples, long from, long to) {
        return samples.stream().filter(sample -> sample.endNanos >= from * 1e9 && sample.endNanos < to * 1e9);
    }

    private static void assertAgree(Stream<Sample> samples, Summary summary) throws IOException {
        long[] sorted = samples.mapToLong(Sample::nanos).sorted().toArray();
        Map<?, ?> procedures =
                (Map<?, ?>) JSON.std.mapFrom(JsonReport.format(summary)).get("procedures");
        Map<?, ?> assignment = (Map<?, ?>) procedures.get("rab-assignment");
        Map<?, ?> reported = (Map<?, ?>) assignment.get("serviceMicros");

        assertEquals(sorted.length, assignment.get("succeeded"));
        assertTrue(exact(sorted, 99) > 1.2 * exact(sorted, 50), "the samples are too much alike to tell anything");
        PERCENTILES.forEach((name, percentile) -> {
            double micros = exact(sorted, percentile) / 1e3;
            assertEquals(micros, ((Number) reported.get(name)).doubleValue(), micros / 1000 + 1, name);
        });
    }

    private static double exact(long[] sorted, double percentile) {
        return sorted[(int) Math.ceil(percentile * sorted.length / 100 - 1e-9) - 1];
    }
}
