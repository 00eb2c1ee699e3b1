package io.iuload.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.StoredFormats;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Count;
import io.iuload.metrics.Meter;
import io.iuload.ranap.MessageType;
import io.iuload.report.Comparison;
import io.iuload.report.CsvReport;
import io.iuload.report.HistogramLog;
import io.iuload.report.HtmlReport;
import io.iuload.report.JsonReport;
import io.iuload.report.JunitReport;
import io.iuload.report.TextReport;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.ThresholdCheck;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.RunDirectory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Names, warnings and reasons reach every report as they were written. */
class NamesTest {
    private static final String WARNING = "внимание";

    @TempDir
    Path directory;

    @Test
    void flowsInAnyScriptKeepTheirOwnCounts() throws IOException {
        Summary summary = Summary.read(Stored.run(VerdictsTest.lab("flow-names"), directory));

        assertEquals(Set.of("звонок", "данные", "sms"), summary.total().flows().keySet());
        assertEquals(30, succeededByName(summary));
    }

    @Test
    void aPhaseKeepsItsNameAndItsThresholds() throws IOException {
        Summary summary = Summary.read(Stored.run(VerdictsTest.lab("phase-name"), directory));

        VerdictsTest.assertJudged(summary, Judgement.Verdict.PASS, "");
        assertEquals("9–10", summary.judgement().checks().get(0).threshold().phase());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "007",
                "1e3",
                "été",
                "通話 📞",
                "مكالمة",
                "очень длинное имя, которое не помещается в короткое поле"
            })
    void everyFormatHasTheNameAndTheWarning(String name) throws IOException {
        Lab lab = Lab.of(
                "flows: {'N': {steps: [page]}}\nload: {name: 'N', rate: 5/s, for: 1s, thresholds: {flows: {success: 99%}}}"
                        .replace("N", name));
        Summary summary = Summary.read(Stored.run(lab, directory, new Entry.Warning(WARNING)));
        StringWriter junit = new StringWriter();
        JunitReport.write(summary, junit);
        StringWriter csv = new StringWriter();
        CsvReport.intervals(summary, csv);
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        HistogramLog.write(summary, new PrintStream(log, true, UTF_8));
        Comparison.Side side = new Comparison.Side("run", summary, Optional.empty());

        assertEquals(Set.of(name), summary.total().flows().keySet());
        for (String report : List.of(
                TextReport.format(summary),
                JsonReport.format(summary),
                HtmlReport.format(summary),
                junit.toString(),
                csv.toString())) {
            assertTrue(report.contains(name) && report.contains(WARNING), report);
        }
        for (String report : List.of(
                TextReport.format(summary),
                log.toString(UTF_8),
                csv.toString(),
                new Comparison(side, side, new Comparison.Tolerance(0, 0, 0)).toText())) {
            assertTrue(report.lines().limit(2).anyMatch(line -> line.contains(WARNING)), report);
        }
    }

    @Test
    void anOlderRunGetsItsDamagedNamesBackFromItsProfile() throws IOException {
        StoredFormats.unpack("format-1-damaged-names", directory);
        Summary summary = Summary.read(new RunDirectory(directory));

        assertEquals(Set.of("звонок + данные", "смс"), summary.total().flows().keySet());
        assertEquals(30, succeededByName(summary));
        assertEquals(
                List.of("день", "9–10"),
                summary.judgement().checks().stream()
                        .map(check -> check.threshold().phase())
                        .toList());
        assertEquals(Judgement.Verdict.PASS, summary.judgement().verdict());
    }

    @Test
    void withoutItsProfileItStillOpensButAThresholdThatFitsTwoPhasesIsNotGuessed() throws IOException {
        StoredFormats.unpack("format-1-damaged-names", directory);
        Files.delete(directory.resolve("profile.yaml"));
        Summary summary = Summary.read(new RunDirectory(directory));

        assertEquals(30, succeededByName(summary));
        assertEquals(
                List.of(ThresholdCheck.Status.NOT_REACHED, ThresholdCheck.Status.HELD),
                summary.judgement().checks().stream()
                        .map(ThresholdCheck::status)
                        .toList());
        VerdictsTest.assertJudged(summary, Judgement.Verdict.INVALID, "????");
        assertTrue(HtmlReport.format(summary).contains("9–10"));
    }

    @Test
    void messagesThatAreUnexpectedOrLostAreShownByReason() throws IOException {
        Catalog catalog = new Catalog(List.of(""));
        int late = catalog.unexpectedReason("late");
        int down = catalog.lossReason("link-down");
        Meter meter = new Meter(catalog).allocate(false);
        meter.current().unexpected(MessageType.PAGING, late);
        meter.current().lost(down, 3);
        meter.handOver(0, 1);
        List<Entry> slices = new ArrayList<>();
        meter.drain(interval -> slices.add(Entry.WorkerInterval.view(0, interval)));
        Summary summary = Summary.read(Stored.run(Lab.flow("cs", "page"), directory, slices.get(0)));
        String text = TextReport.format(summary).replaceAll(" +", " ");

        assertEquals(1, summary.total().count(Count.UNEXPECTED));
        assertTrue(text.contains("\nPaging late 1\n") && text.contains("\nlink-down 3\n"), text);
    }

    private static long succeededByName(Summary summary) {
        return summary.total().flows().values().stream()
                .mapToLong(counts -> counts.get("succeeded"))
                .sum();
    }
}
