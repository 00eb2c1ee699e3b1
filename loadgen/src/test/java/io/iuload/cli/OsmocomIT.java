package io.iuload.cli;

import static io.iuload.cli.Program.number;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** UEs against Osmocom's MSC and SGSN as the lab configures them, in a guest kernel with a network namespace of its own. */
@Tag(Needs.LAB)
class OsmocomIT {
    private static final Path LAB = Program.ROOT.resolve("lab");
    private static final String CORE = " --connect sctp://198.51.100.2:2905 --idle backoff";

    @TempDir
    Path directory;

    private final String namespace = "iuload" + Long.toHexString(System.nanoTime() & 0xFFFFFF);

    @BeforeEach
    void needsAGuest() {
        Needs.guest();
        Needs.program("osmo-msc");
    }

    /** One test, as the core takes a while to start. */
    @Test
    void theReadyProfilePassesAndTheMscCountsAsWeDo() throws Exception {
        Files.copy(Program.ROOT.resolve("profiles/osmocom-core.yaml"), directory.resolve("tour.yaml"));
        // A closed loop goes at the guest's pace, whatever that is. These USIMs are ahead of the HLR.
        Files.writeString(directory.resolve("many.yaml"), """
                subscribers:
                  imsi: 001010000000003..001010000001000
                  k: 000102030405060708090a0b0c0d0e0f
                  opc: 101112131415161718191a1b1c1d1e1f
                  sqn: 1000000
                network: {rncs: [189]}
                flows: {update: {steps: [location-update]}}
                load: {population: 2, fill: unlimited, for: 6s}
                """);
        try (Program guest = new Program(
                        directory,
                        "",
                        List.of(
                                LAB.resolve("kernel-sctp").toString(),
                                "--timeout",
                                "240",
                                "--netns",
                                namespace,
                                Program.ROOT.resolve("lab/osmocom-core").toString(),
                                "--here",
                                "198.51.100.2",
                                "--config",
                                LAB.toString(),
                                "--subscribers",
                                "1000",
                                "sh",
                                "-c",
                                "until [ -e done ]; do sleep 0.2; done"))
                .await("ready at")) {
            String tour = run("tour");
            String many = run("many");
            Files.createFile(directory.resolve("done"));

            assertWentThroughEveryProcedure(tour);
            assertEquals(Set.of(), Tshark.complaints(directory, "tour.pcap"));
            assertEquals(Set.of(), Tshark.complaints(directory, "many.pcap"));
            assertTrue(number(many, "events.resynchronisations") > 0);
            long updates = 2 + number(many, "procedures.location-update.succeeded");
            assertTrue(
                    guest.err().contains("Results: " + updates + " completed, 0 failed"),
                    updates + " against " + guest.err());
        }
    }

    private static void assertWentThroughEveryProcedure(String summary) throws IOException {
        for (String name :
                "call-setup paging call-answer attach pdp-context-activation routing-area-update detach imsi-detach"
                        .split(" ", -1)) {
            assertEquals(1, number(summary, "procedures." + name + ".succeeded"), name);
        }
        assertEquals(2, number(summary, "procedures.location-update.succeeded"));
        assertEquals(3, number(summary, "procedures.rab-assignment.succeeded"));
        assertEquals(5, number(summary, "procedures.authentication.succeeded"));
    }

    /** Returns the summary. A machine that stalls may make the run invalid, but every flow must still succeed. */
    private String run(String name) throws Exception {
        String arguments = "rnc N.yaml --out N --pcap N.pcap".replace("N", name) + CORE;
        Program run = new Program(
                directory,
                "",
                Stream.concat(
                                Stream.of(
                                        "ip",
                                        "netns",
                                        "exec",
                                        namespace,
                                        Program.ROOT.resolve("iuload").toString()),
                                Stream.of(arguments.split(" ")))
                        .toList());
        assertTrue(run.exitCode() == 0 || run.out().contains("the generator fell behind"), run.out() + run.err());
        String summary = Files.readString(directory.resolve(name + "/summary.json"));
        assertEquals(number(summary, "flows.planned"), number(summary, "flows.succeeded"), run.out());
        assertEquals(Map.of(), Program.at(summary, "violations"));
        return summary;
    }
}
