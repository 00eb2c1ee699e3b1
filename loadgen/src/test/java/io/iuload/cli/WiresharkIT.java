package io.iuload.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Our two roles agreeing proves little, so tshark reads what they send, with no settings changed. */
class WiresharkIT {
    @TempDir
    Path directory;

    @BeforeEach
    void needsTshark() {
        Needs.program("tshark");
    }

    @Test
    void theBuiltInRunIsWellFormedAndFullyCounted() throws Exception {
        // The whole ten seconds hold no other kind of message, and would take tshark minutes.
        assertEquals(Set.of(0, 1, 2, 3, 6, 9, 12, 13, 14, 15, 19, 20), dissect("run --duration 500ms"));
        assertEquals(5_000, Program.number(Files.readString(directory.resolve("run/summary.json")), "flows.planned"));
    }

    @Test
    void allProceduresShowsEveryCodeThatIuCarries() throws Exception {
        Files.copy(Program.ROOT.resolve("profiles/all-procedures.yaml"), directory.resolve("all.yaml"));
        Set<Integer> expected = IntStream.rangeClosed(0, 30)
                .filter(code -> code != 8 && code != 25 && code != 28)
                .boxed()
                .collect(Collectors.toSet());
        assertEquals(expected, dissect("run all.yaml --seed 1 --workers 2 --idle backoff"));
    }

    /** Returns the procedure codes. */
    private Set<Integer> dissect(String run) throws Exception {
        Program iuload = Program.iuload(directory, run + " --out run --pcap run.pcap");
        // A machine that stalls may make the run invalid, which says nothing against its bytes.
        assertTrue(iuload.exitCode() == 0 || iuload.exitCode() == 3, iuload.out() + iuload.err());
        Program tshark = new Program(
                directory,
                "",
                List.of(
                        "tshark",
                        "-n",
                        "-r",
                        "run.pcap",
                        "-T",
                        "fields",
                        "-E",
                        "occurrence=f",
                        "-e",
                        "ranap.procedureCode",
                        "-e",
                        "_ws.malformed",
                        "-e",
                        "_ws.expert.message"));
        assertEquals(0, tshark.exitCode(), tshark.err());

        Set<Integer> codes = new HashSet<>();
        Set<String> complaints = new HashSet<>();
        long pdus = 0;
        for (String line : tshark.out().split("\n")) {
            String[] fields = line.split("\t", 2);
            complaints.add(fields[1].strip());
            if (!fields[0].isEmpty()) {
                codes.add(Integer.valueOf(fields[0]));
                pdus++;
            }
        }
        String summary = Files.readString(directory.resolve("run/summary.json"));
        assertEquals(Set.of(""), complaints);
        assertEquals(Program.number(summary, "messages.sent") + Program.number(summary, "messages.received"), pdus);
        return codes;
    }
}
