package io.iuload.cli;

import static io.iuload.cli.Guest.IULOAD;
import static io.iuload.cli.Program.number;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.Needs;
import io.iuload.transport.link.SctpChannelTest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against Linux's SCTP and Osmocom's gateway, in a guest kernel that is joined to a network namespace of its own. */
@Tag(Needs.LAB)
class SigtranIT {
    private static final String LOAD = " --rate 30 --duration 3s --idle backoff --out run";
    private static final String INSIDE = "sctp://198.51.100.2:2905";
    private static final String OUTSIDE = "sctp://198.51.100.1:2905";

    @TempDir
    Path directory;

    private Guest lab;

    @BeforeEach
    void needsAGuest() {
        lab = new Guest(directory);
        Needs.program("osmo-stp");
    }

    @Test
    void bothRolesWorkThroughOsmoStp() throws Exception {
        Files.writeString(directory.resolve("stp.cfg"), """
                log stderr
                 logging level set-all notice
                cs7 instance 0
                 point-code 0.24.1
                 xua rkm routing-key-allocation dynamic-permitted
                 listen m3ua 2905
                  local-ip 198.51.100.2
                  accept-asp-connections dynamic-permitted
                """);
        try (Program guest = lab.inside("osmo-stp -c stp.cfg").await("booted");
                Program wire =
                        lab.outside("tshark -q -i tap0 -f sctp -w wire.pcapng").await("Capturing on");
                Program rnc = lab.outside(IULOAD + " rnc --idle backoff --connect " + INSIDE)
                        .await(": active")) {
            assertAllSucceeded(lab.outside(IULOAD + " run --connect " + INSIDE + LOAD));
            rnc.await("is unavailable");
            guest.await("booted");
            wire.signal("TERM");
            wire.exitCode();
        }
        String fields = new Program(
                        directory,
                        "",
                        List.of(
                                "tshark",
                                "-r",
                                "wire.pcapng",
                                "-T",
                                "fields",
                                "-e",
                                "_ws.malformed",
                                "-e",
                                "ranap.procedureCode"))
                .out();
        assertTrue(fields.lines().allMatch(line -> line.startsWith("\t")), fields);
        assertTrue(Set.copyOf(List.of(fields.split("[\\s,]+"))).containsAll(List.of("0", "2", "3", "13")), fields);
    }

    @Test
    void libusrsctpDrivesAnRncOnKernelSctp() throws Exception {
        try (Program guest =
                lab.inside(IULOAD + " rnc --idle backoff --listen " + INSIDE).await("listening")) {
            assertAllSucceeded(lab.outside(IULOAD + " run --connect " + INSIDE + LOAD));
            guest.await(": active");
        }
    }

    @Test
    void kernelSctpDrivesAnRncOnLibusrsctp() throws Exception {
        try (Program guest = lab.inside("bash -c \"until [ -e ready ]; do sleep 0.2; done; " + IULOAD
                                + " run --connect " + OUTSIDE + LOAD + "\"")
                        .await("booted");
                Program rnc = lab.outside(IULOAD + " rnc --idle backoff --listen " + OUTSIDE)
                        .await("listening")) {
            Files.createFile(directory.resolve("ready"));
            assertAllSucceeded(guest);
            rnc.await(": active");
        }
    }

    @Test
    void kernelSctpTakesARestartAndShutsDown() throws Exception {
        try (Program guest = lab.inside("bash -c \"echo 9899 >/proc/sys/net/sctp/udp_port && "
                + Guest.java(SctpChannelTest.class) + " 9899\"")) {
            assertEquals(0, guest.exitCode(), guest.err());
            assertTrue(guest.err().contains("passed"), guest.err());
        }
    }

    private void assertAllSucceeded(Program run) throws Exception {
        assertTrue(run.exitCode() == 0 || run.exitCode() == 3, run.out() + run.err());
        assertEquals(
                90,
                number(Files.readString(directory.resolve("run/summary.json")), "flows.succeeded"),
                run.out() + run.err());
    }
}
