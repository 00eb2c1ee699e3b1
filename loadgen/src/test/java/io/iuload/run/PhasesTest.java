package io.iuload.run;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.metrics.Count;
import io.iuload.report.HtmlReport;
import io.iuload.report.JsonReport;
import io.iuload.report.TextReport;
import io.iuload.results.Judgement.Verdict;
import io.iuload.results.Summary;
import io.iuload.results.SummaryMerger;
import io.iuload.results.Window;
import io.iuload.results.queue.RunDirectory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each phase has its own figures and verdict. */
class PhasesTest {
    @TempDir
    Path directory;

    @Test
    void eachStepHasARowAndAVerdictInEveryFormat() throws IOException {
        Summary summary = Summary.read(steps("run", 0));
        List<?> json = (List<?>)
                requireNonNull(JSON.std.mapFrom(JsonReport.format(summary)).get("phases"));

        assertEquals(List.of(100L, 200L, 300L, 400L), offered(summary));
        assertEquals(
                List.of("pass", "pass", "pass", "fail"),
                json.stream().map(phase -> ((Map<?, ?>) phase).get("verdict")).toList());
        assertEquals(
                summary.total().count(Count.SUCCEEDED),
                summary.phaseResults().stream()
                        .mapToLong(phase -> phase.count(Count.SUCCEEDED))
                        .sum());
        assertTrue(TextReport.format(summary)
                .lines()
                .anyMatch(line -> line.matches("phase 1 step 4 +400 +(29|30)\\d.* rab-assignment .* fail .*")));
        assertTrue(HtmlReport.format(summary).contains("<tr class=\"bad\"><td>phase 1 step 4</td>"));
    }

    @Test
    void runsSideBySideShareTheirRowsAndOthersKeepTheirOwn() throws IOException {
        RunDirectory first = steps("a", 0);

        assertEquals(
                List.of(200L, 400L, 600L, 800L),
                offered(SummaryMerger.of(List.of(first, steps("b", 100)), Window.ALL)));
        assertEquals(
                List.of(200L, 300L, 200L, 300L),
                offered(SummaryMerger.of(List.of(first, steps("c", 60_000)), Stored.seconds(3, 6))));
    }

    @Test
    void aRunThatPassesAsAWholeWarnsOfAPhaseThatDoesNot() {
        Lab lab = Lab.cs(
                "page, rab-setup: amr-12.2",
                "load: [{rate: 100/s, for: 20s}, {rate: 0/s, for: 1s}, {name: peak, rate: 400/s, for: 1s}]",
                "thresholds: {rab-assignment: {p50: 50ms}}",
                Lab.rnc("capacity: 200/s"));

        VerdictsTest.assertJudged(lab.summary(), Verdict.PASS, "not in 1 of its 3 phases; the first is peak");
    }

    private RunDirectory steps(String name, long laterMillis) throws IOException {
        return Stored.run(VerdictsTest.lab("steps"), directory.resolve(name), 1_000_000 + laterMillis);
    }

    private static List<Long> offered(Summary summary) {
        return summary.phaseResults().stream()
                .map(phase -> Math.round(phase.offeredPerSecond()))
                .toList();
    }
}
