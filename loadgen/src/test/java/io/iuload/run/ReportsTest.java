package io.iuload.run;

import static io.iuload.run.Lab.rnc;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.iuload.metrics.Count;
import io.iuload.metrics.Evidence;
import io.iuload.report.Comparison;
import io.iuload.report.CsvReport;
import io.iuload.report.HtmlReport;
import io.iuload.report.JunitReport;
import io.iuload.report.TextReport;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.SummaryMerger;
import io.iuload.results.Window;
import io.iuload.results.queue.RunDirectory;
import io.iuload.results.tally.Tally;
import io.iuload.results.tally.Violation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;

/** Windows, merges, formats and comparisons of stored runs. */
class ReportsTest {
    private static final String CALL = "page, rab-setup: amr-12.2, hold: 1500ms, iu-release";
    private static final String LOAD = "load: [{rate: 200/s, for: 6s}]";
    private static final String AWKWARD = """
            name: "</script><b>\\e[2J&\\"x"
            flows: {"=1+1,\\n\\e[31m": {steps: [page, rab-setup: amr-12.2]}, plain: {steps: [page]}}
            load: [{name: "@phase\\a", rate: 50/s, for: 2s, thresholds: {paging: {max: 1ms}}}]
            simulated-rnc: {service-time: 5ms}
            """;

    @TempDir
    Path directory;

    @Test
    void aWindowCountsWhatWasGoingOnWhenItBegan() throws IOException {
        Summary window = Summary.read(store("run", Lab.flow("cs", CALL, LOAD)), Stored.seconds(2, 4));
        Tally total = window.total();

        assertEquals(400, window.scheduled(), 1);
        assertEquals(300, window.carriedIn(), 2);
        assertEquals(400, total.count(Count.SUCCEEDED), 1);
        assertEquals(total.count(Count.PLANNED), total.count(Count.SUCCEEDED) + total.count(Count.UNFINISHED));
        assertEquals(200, window.flowsPerSecond(), 1);
        assertEquals(Judgement.Verdict.PASS, window.judgement().verdict());
    }

    @ParameterizedTest(name = "the second starts {0} ms later")
    @CsvSource({"200, 400, 600", "60000, 200, 300"})
    void runsAreAddedSideBySideOnlyIfTheyOverlapped(long later, double rate, long ues) throws IOException {
        RunDirectory first = Stored.run(Lab.flow("cs", CALL, LOAD), directory.resolve("a"), 1_000_000);
        RunDirectory second = Stored.run(Lab.flow("cs", CALL, LOAD), directory.resolve("b"), 1_000_000 + later);
        Summary merged = SummaryMerger.of(List.of(second, first), Window.ALL);

        assertEquals(2400, merged.total().count(Count.SUCCEEDED));
        assertEquals(rate, merged.flowsPerSecond(), 1);
        assertEquals(ues, merged.peakUes(), 4);
        assertThrows(IOException.class, () -> SummaryMerger.of(List.of(first, first), Window.ALL));
    }

    @Test
    void theRowsOfTheCsvAddUpToTheSummary() throws IOException {
        Summary summary = Summary.read(store("run", Lab.flow("cs", CALL, LOAD, rnc("rab-failures: 10%"))));
        List<NamedCsvRecord> rows = csv(summary);

        for (String column : List.of("succeeded", "failed")) {
            assertEquals(
                    summary.total().procedures().get("rab-assignment").counts().get(column),
                    rows.stream()
                            .filter(row -> row.getField("name").equals("rab-assignment"))
                            .mapToLong(row -> Long.parseLong(row.getField(column)))
                            .sum());
        }
    }

    @Test
    void namesStayTextInEveryFormat() throws Exception {
        Summary summary = Summary.read(store("run", Lab.of(AWKWARD)));
        String text = TextReport.format(summary);
        StringWriter xml = new StringWriter();
        JunitReport.write(summary, xml);
        Element suite = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(xml.toString().getBytes(UTF_8)))
                .getDocumentElement();

        assertTrue(text.contains("=1+1,\\u000a\\u001b[31m"), text);
        assertTrue(text.chars().allMatch(each -> each == '\n' || !Character.isISOControl(each)), text);
        assertEquals("'@phase\\u0007", csv(summary).get(0).getField("phase"));
        assertEquals("</script><b>\\u001b[2J&\"x", suite.getAttribute("name"));
        assertEquals(List.of("2", "2"), List.of(suite.getAttribute("tests"), suite.getAttribute("failures")));
        assertFalse(HtmlReport.format(summary).contains("<b>\\u001b"));
    }

    @Test
    void aViolationComesWithTheMessagesOfItsFlow() throws IOException {
        Lab lab = Lab.flow("cs", CALL, rnc("break: [rab-reported-twice, routing-area-code-mismatch]"));
        Map<String, Violation> violations =
                Summary.read(store("run", lab)).total().violations();

        assertEquals(
                "f: >Paging <InitialUE-Message >RAB-AssignmentRequest <RAB-AssignmentResponse",
                ladder(violations.get("rab-reported-twice")));
        assertEquals("f: >Paging <InitialUE-Message", ladder(violations.get("routing-area-code-mismatch")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            service-time: 20ms                            | PASS | No regression
            service-time: 21ms                            | PASS | No regression
            service-time: 5ms                             | PASS | No regression
            service-time: 30ms                            | FAIL | rab-assignment p99 went from
            service-time: 20ms, rab-failures: 2%          | FAIL | flows success went from 100% to 9
            service-time: 20ms, break: rab-reported-twice | FAIL | violations of rab-reported-twice went from 0
            """)
    void aComparisonFindsRegressionsPastTheTolerance(String candidate, Judgement.Verdict verdict, String words) {
        Comparison comparison = new Comparison(
                side("service-time: 20ms"), side(candidate), new Comparison.Tolerance(0.1, 1_000_000, 0.001));

        assertEquals(verdict, comparison.verdict());
        assertTrue(comparison.toText().contains(words), comparison.toText());
    }

    private static Comparison.Side side(String rnc) {
        return new Comparison.Side(rnc, Lab.cs(CALL, LOAD, rnc(rnc)).summary(), Optional.empty());
    }

    private static String ladder(Violation violation) {
        Evidence evidence = violation.evidence().get(0);
        return evidence.flow() + ": "
                + evidence.ladder().stream()
                        .map(rung -> (rung.sent() ? ">" : "<") + rung.message())
                        .collect(Collectors.joining(" "));
    }

    private static List<NamedCsvRecord> csv(Summary summary) throws IOException {
        StringWriter text = new StringWriter();
        CsvReport.intervals(summary, text);
        return CsvReader.builder().ofNamedCsvRecord(text.toString()).stream().toList();
    }

    private RunDirectory store(String name, Lab lab) throws IOException {
        return Stored.run(lab, directory.resolve(name));
    }
}
