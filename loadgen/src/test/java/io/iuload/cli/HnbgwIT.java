package io.iuload.cli;

import static io.iuload.cli.Program.at;
import static io.iuload.cli.Program.number;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Against an RNC that we did not write: Osmocom's home NodeB gateway, on kernel SCTP. Its own are M3UA, SCCP and Reset.
 * It relays the rest of RANAP to a scripted femtocell.
 */
@Tag(Needs.LAB)
class HnbgwIT {
    /** The femtocell may attach after the first Paging, which is then repeated. */
    private static final String PROFILE = """
            network: {rncs: [{id: 23, point-code: 0.23.5}]}
            timers: {paging: 1s}
            flows:
              call: {steps: [page: {tmsi: true, repeats: 20}, common-id, rab-setup: amr-12.2, iu-release]}
              data: {domain: ps, steps: [page: {repeats: 20}, common-id, iu-release]}
            load: {rate: 20/s, for: 1s}
            """;

    @TempDir
    Path directory;

    /** The gateway repeats ASP Up after two seconds, so the warm-up is longer than that. */
    @ParameterizedTest
    @ValueSource(strings = {"0", "5s"})
    void theGatewayComesUpAtItsFirstAttemptAndCarriesPagedFlows(String warmUp) throws Exception {
        Guest lab = new Guest(directory);
        Files.writeString(directory.resolve("p.yaml"), PROFILE);
        Files.writeString(directory.resolve("rnc.sh"), """
                %s &
                until [ -e bound ]; do sleep 0.1; done
                exec '%s' -c '%s'
                """.formatted(
                        Guest.java(ScriptedFemtocell.class),
                        Needs.peer("osmo-hnbgw"),
                        Program.ROOT.resolve("lab/osmo-hnbgw.cfg")));
        try (Program gateway = lab.inside("bash rnc.sh").await("booted");
                Program wire = lab.outside("tshark -l -n -i tap0 -f sctp -P -w wire.pcapng >&2")
                        .await("Capturing on");
                Program run = start(lab, gateway, warmUp)) {
            assertWhatWeSaw(run);
            assertWhatTheGatewaySaw(gateway);
            wire.await("SHUTDOWN_COMPLETE").signal("TERM");
            // The gateway connects again at once, which a kernel with SCTP refuses by ABORT.
            assertFalse(wire.err().split("SHUTDOWN_ACK", 2)[0].contains("ABORT"), wire.err());
        }
        assertEquals(Set.of(), Tshark.values(directory, "wire.pcapng", "_ws.malformed"));
    }

    /** The gateway starts as soon as we have our SCTP socket, which is before the warm-up. */
    private static Program start(Guest lab, Program gateway, String warmUp) throws Exception {
        gateway.await("femtocell started");
        Program run = lab.outside(Guest.IULOAD + " run p.yaml --out run --idle backoff --warm-up " + warmUp
                + " --listen sctp://198.51.100.1:2905");
        lab.outside("timeout 60 sh -c 'until grep -qs :0084 /proc/net/raw || grep -qs 2905 /proc/net/sctp/eps;"
                        + " do sleep 0.05; done; touch bound'")
                .exitCode();
        return run;
    }

    /** A machine that stalls may make the run invalid, but every flow must still succeed. */
    private void assertWhatWeSaw(Program run) throws Exception {
        assertTrue(run.exitCode() == 0 || run.out().contains("the generator fell behind"), run.out() + run.err());
        String summary = Files.readString(directory.resolve("run/summary.json"));
        assertEquals(
                List.of(2L, 20L, Map.of()),
                List.of(
                        number(summary, "procedures.reset.succeeded"),
                        number(summary, "flows.succeeded"),
                        at(summary, "violations")),
                run.out());
        assertEquals(1, ((List<?>) at(summary, "links")).size(), summary);
    }

    private static void assertWhatTheGatewaySaw(Program gateway) throws Exception {
        String log = gateway.await("Rx RESET from IuCS")
                .await("Rx RESET from IuPS")
                .await("SHUTDOWN")
                .errSoFar();
        assertTrue(log.contains("AS Active"), log);
        assertEquals(
                1, log.lines().filter(line -> line.contains("Client connected")).count(), log);
        assertFalse(log.contains("re-transmitting"), log);
    }
}
