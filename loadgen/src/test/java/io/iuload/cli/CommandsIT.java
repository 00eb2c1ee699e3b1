package io.iuload.cli;

import static io.iuload.cli.Program.at;
import static io.iuload.cli.Program.iuload;
import static io.iuload.cli.Program.number;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.StoredFormats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher and the commands, as a script sees them. */
class CommandsIT {
    private static final String RELEASE = "00010009000001000440020340";
    private static final String CALLS =
            "flows: {call: {steps: [page, rab-setup: amr-12.2, hold: 1m, iu-release]}}\nload: [{rate: 500/s, for: 1m}]\n";

    private static final Path CASES = Program.ROOT.resolve("loadgen/src/test/resources/verdicts");

    @TempDir
    Path directory;

    @Test
    void aRunIsStoredReportedAgainRepeatedAndNeverOverwritten() throws Exception {
        Program run = iuload(directory, "run --rate 200 --duration 500ms --out first");
        String text = run.out();
        String summary = read("first/summary.json");
        assertEquals(100, number(summary, "flows.succeeded"));
        assertEquals(summary, iuload(directory, "report first --format json").out());
        assertEquals(text, iuload(directory, "report first").out());

        Program again = iuload(directory, "run --out first");
        assertEquals(2, again.exitCode());
        assertEquals(List.of("", summary), List.of(again.out(), read("first/summary.json")));

        iuload(directory, "run first/profile.yaml --idle backoff --out second").exitCode();
        for (String path : List.of("seed", "messages", "procedures.relocation.attempted")) {
            assertEquals(at(summary, path), at(read("second/summary.json"), path));
        }
    }

    @Test
    void aStoredRunOfFormatOneStillOpens() throws Exception {
        Path stored = StoredFormats.unpack("format-1", directory.resolve("old"));
        Map<String, Object> now =
                JSON.std.mapFrom(iuload(directory, "report old --format json").out());
        Map<String, Object> released =
                new HashMap<>(JSON.std.mapFrom(stored.resolve("summary.json").toFile()));
        // A reason is a sentence for people, so its facts must stay but its wording may change.
        released.put("reasons", List.of("rab-assignment success was 94% (minimum 99.9%)"));
        released.forEach((key, value) -> assertKept(value, now.get(key), key));
        assertEquals(0, iuload(directory, "check old/profile.yaml").exitCode());
    }

    @Test
    void aMissedThresholdFails() throws Exception {
        Files.writeString(
                directory.resolve("p.yaml"),
                CALLS.replace("hold: 1m, ", "")
                        + "thresholds: {rab-assignment: {p50: 10ms}}\nsimulated-rnc: {service-time: 20ms}");
        Program run = iuload(directory, "run p.yaml --duration 1s --idle backoff --out run");
        assertTrue(run.out().matches("(?s).*rab-assignment p50 was [^\n]+ \\(limit 10ms\\).*"), run.out());
        assertEquals(at(read("run/summary.json"), "verdict").equals("invalid") ? 3 : 1, run.exitCode());
    }

    @Test
    void aStoppedGeneratorIsInvalidAndAnInterruptReleasesTheUes() throws Exception {
        Files.writeString(directory.resolve("p.yaml"), CALLS);
        try (Program run = iuload(directory, "run p.yaml --idle backoff --out run")) {
            run.await("offered");
            run.signal("STOP");
            Thread.sleep(1000);
            run.signal("CONT");
            Thread.sleep(1000);
            run.signal("TERM");
            assertEquals(3, run.exitCode());
        }
        String summary = read("run/summary.json");
        assertTrue(number(summary, "procedures.rab-assignment.responseMicros.max") > 900_000, summary);
        assertEquals(number(summary, "flows.planned"), number(summary, "flows.unfinished"));
        assertEquals(
                number(summary, "procedures.initial-ue-message.attempted"),
                number(summary, "forcedReleases.succeeded"));
    }

    @Test
    void aRunThatASignalCutsShortIsInvalidInJunitToo() throws Exception {
        try (Program run = iuload(directory, "run " + CASES.resolve("cut-short.yaml") + " --idle backoff --out run")) {
            run.await("offered").signal("TERM");
            assertEquals(3, run.exitCode());
        }

        assertTrue(iuload(directory, "report run --format junit")
                .out()
                .contains("<error message=\"the run was interrupted after"));
    }

    @Test
    void checkCountsTheSubscribersAndWarnsAsARunDoesBeforeItSends() throws Exception {
        String profile = CASES.resolve("threshold-never-runs.yaml").toString();
        Program check = iuload(directory, "check " + profile);
        Program run = iuload(directory, "run " + profile + " --duration 100ms --idle backoff --out run");
        String warning = "no step of the flows runs relocation";

        assertEquals(0, check.exitCode());
        assertTrue(check.err().contains("warning: " + warning), check.err());
        assertTrue(
                run.err().indexOf(warning) >= 0
                        && run.err().indexOf(warning) < run.err().indexOf("offered"),
                run.err());
        assertTrue(at(read("run/summary.json"), "warnings").toString().contains(warning));
        Files.writeString(
                directory.resolve("p.yaml"),
                "flows: {f: {steps: [attach]}}\nsubscribers: {imsi: 001010000000001..001010000000007, k: %1$s, opc: %1$s}"
                        .formatted("ab".repeat(16)));
        assertTrue(iuload(directory, "check p.yaml").out().contains("Subscribers: 7 read"));
    }

    @Test
    void badInputExitsWithTwoAndNoStackTrace() throws Exception {
        Files.writeString(directory.resolve("p.yaml"), "flows:\n  call:\n    steps:\n      - pgae\n");
        Map<String, String> cases = Map.of(
                "run p.yaml --out run", "p.yaml:4:9: unknown step \"pgae\". Did you mean \"page\"?",
                "check missing.yaml", "iuload: missing.yaml: no such file or directory",
                "run --duration 10", "--duration: expected a time with its unit",
                "run --workers 0", "--workers: expected a whole number from 1",
                "run --out run --pcap nowhere/run.pcap", "iuload: nowhere/run.pcap: no such file or directory",
                "report .", "iuload: .: not a run directory",
                "rnu", "iuload: Unmatched argument");
        for (Map.Entry<String, String> each : cases.entrySet()) {
            Program program = iuload(directory, each.getKey());
            assertEquals(List.of(2, ""), List.of(program.exitCode(), program.out()), each.getKey());
            assertTrue(
                    program.err().startsWith(each.getValue()) && !program.err().contains("\tat "), program.err());
        }
        assertFalse(Files.exists(directory.resolve("run/intervals")));
    }

    @Test
    void decodeAndEncodeReportBadLinesAndGoOn() throws Exception {
        Program decode = iuload(directory, "decode", RELEASE + "\r\n\n0001\nxyz\n0x00 01 00:09 000001000440020340\n");
        assertEquals(2, decode.exitCode());
        assertEquals(
                "line 3: bit 16: RANAP-PDU.criticality: the encoding ends too soon\nline 4: column 1: 'x' is not a hex digit\n",
                decode.err());

        Program encode = iuload(
                directory,
                "encode",
                "{\n" + decode.out()
                        + decode.out().lines().findFirst().orElseThrow().replace(":14", ":99"));
        assertEquals(List.of(2, RELEASE + "\n" + RELEASE + "\n"), List.of(encode.exitCode(), encode.out()));
        assertTrue(
                encode.err()
                        .matches("line 1: .*not valid JSON.*\nline 4: Cause.radioNetwork: value 99 is outside 1..64\n"),
                encode.err());
    }

    /** Fields may have been added, at any depth. */
    private static void assertKept(Object stored, Object now, String path) {
        if (stored instanceof Map<?, ?> fields && now instanceof Map<?, ?> others) {
            fields.forEach((key, value) -> assertKept(value, others.get(key), path + "." + key));
        } else {
            assertEquals(stored, now, path);
        }
    }

    private String read(String file) throws IOException {
        return Files.readString(directory.resolve(file));
    }
}
