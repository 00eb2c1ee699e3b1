package io.iuload.cli;

import static io.iuload.cli.Program.at;
import static io.iuload.cli.Program.iuload;
import static io.iuload.cli.Program.number;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs that end badly, searches, and their pages in a browser. */
class ReportsIT {
    private static final String MARKUP = "</script><img src=http://127.0.0.1:9/x onerror=console.error(1)>";
    private static final String CALLS = "flows: {call: {steps: [page, rab-setup: amr-12.2, iu-release]}}\n";

    @TempDir
    Path directory;

    @Test
    void aKilledRunKeepsAllThatItHadShown() throws Exception {
        Files.writeString(directory.resolve("p.yaml"), CALLS);
        try (Program run = iuload(directory, "run p.yaml --rate 100 --duration 1m --idle backoff --out run")) {
            run.await("3s  offered");
            assertTrue(iuload(directory, "report run").out().contains("is still running"));
            run.signal("KILL");
            long shown =
                    run.err().lines().filter(line -> line.contains("offered")).count();
            String summary = iuload(directory, "report run --format json").out();

            assertEquals("invalid", at(summary, "verdict"));
            assertTrue(number(summary, "flows.succeeded") >= 100 * shown - 50, shown + summary);
        }
    }

    @Test
    void aRunWhoseRncIsDeadAtTheEndDoesNotPassHoweverLenientItsThresholds() throws Exception {
        Files.writeString(directory.resolve("p.yaml"), CALLS + "thresholds: {flows: {success: 0%}}");
        String url = "tcp://127.0.0.1:" + Program.freePort() + " --idle backoff";
        try (Program rnc = iuload(directory, "rnc --listen " + url).await("listening");
                Program run = iuload(directory, "run p.yaml --rate 20 --duration 4s --out run --connect " + url)) {
            run.await("offered");
            rnc.signal("KILL");

            assertNotEquals(0, run.exitCode());
            assertTrue(run.out().contains("was still down at the end"), run.out());
        }
    }

    @Test
    void aRunThatCannotPassStopsEarlyAndKeepsItsFailedFlows() throws Exception {
        Files.writeString(directory.resolve("p.yaml"), CALLS + "simulated-rnc: {rab-failures: 20%}");
        iuload(directory, "run p.yaml --rate 100 --duration 1h --idle backoff --stop-early --flow-records 10 --out run")
                .exitCode();
        String summary = Files.readString(directory.resolve("run/summary.json"));
        List<String> records =
                iuload(directory, "report run --format flows").out().lines().toList();

        assertTrue(at(summary, "reasons").toString().contains("stopped early"), summary);
        assertTrue(records.size() > 10 && records.size() < number(summary, "flows.planned"), records::toString);
        assertTrue(records.stream().anyMatch(line -> line.endsWith("failed,failure-in-the-radio-interface-procedure")));
    }

    @Test
    void theProgramInTheDocsTailsALiveRun() throws Exception {
        Matcher blocks = Pattern.compile("(?s)```java\n(.*?)```\\s*```sh\n(.*?)```")
                .matcher(Files.readString(Program.ROOT.resolve("docs/results.md")));
        assertTrue(blocks.find());
        Files.writeString(directory.resolve("Tail.java"), blocks.group(1));
        Files.createSymbolicLink(directory.resolve("loadgen"), Program.ROOT.resolve("loadgen"));
        try (Program run = iuload(directory, "run --rate 100 --duration 4s --idle backoff --out monday")) {
            run.await("offered");
            Program tail = new Program(directory, "", List.of("sh", "-c", blocks.group(2)));

            assertTrue(
                    Pattern.compile("(?m)^4.\\ds rab-assignment p99 [1-9]")
                            .matcher(tail.out())
                            .find(),
                    tail.out() + tail.err());
        }
    }

    @Test
    void everyKindOfPageDrawsItsChartsAndNeedsNothingElse() throws Exception {
        String named = "name: '" + MARKUP + "'\nflows: {'" + MARKUP
                + "': {steps: [page, rab-setup: amr-12.2, hold: 200ms]}}\n";
        Files.writeString(
                directory.resolve("run.yaml"),
                named + "load: [{name: '" + MARKUP
                        + "', rate: 200/s, for: 2s}]\nsimulated-rnc: {break: rab-reported-twice}");
        Files.writeString(directory.resolve("search.yaml"), named + "simulated-rnc: {capacity: 300/s}");
        try (Browser browser = new Browser()) {
            iuload(directory, "run run.yaml --idle backoff --out run").exitCode();
            Program search = iuload(
                    directory,
                    "capacity search.yaml --rate 200 --duration 1s --ramp-in 0 --max-trials 3 --warm-up 0 --idle backoff --out search");
            assertTrue(search.out().contains("trials/03"), search.out() + search.err());
            Files.writeString(
                    directory.resolve("both.html"),
                    iuload(directory, "compare run search --format html").out());

            assertDrawn(browser, "run/report.html", 7);
            assertEquals("iuload · " + MARKUP, browser.text(".product"));
            assertTrue(
                    browser.text(".ladder .arrow").matches("(?i)paging\\|initial.*response"), browser.text(".ladder"));
            assertDrawn(browser, "search/report.html", 9);
            assertDrawn(browser, "both.html", 4);
        }
        assertEquals(3, ((List<?>) at(Files.readString(directory.resolve("search/capacity.json")), "trials")).size());
    }

    private void assertDrawn(Browser browser, String file, int charts) {
        Path page = directory.resolve(file);
        browser.open(page);
        List<Long> ink = browser.inkOfEachChart();

        assertEquals(List.of(), browser.console(), file);
        assertEquals(List.of(page.toUri().toString()), browser.requests());
        assertEquals(charts, ink.size(), file);
        assertTrue(ink.stream().allMatch(pixels -> pixels > 5), file + ink);
    }
}
