package io.iuload.cli;

import static io.iuload.cli.Program.at;
import static io.iuload.cli.Program.iuload;
import static io.iuload.cli.Program.number;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.Needs;
import io.iuload.ScriptedAsp;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The two roles as two processes on loopback. */
class LinksIT {
    private static final String INBOUND =
            "flows: {f: {steps: [relocate-in: amr-12.2, iu-release]}}\ntimers: {trelocalloc: 3s, answer: 3s, link-up: 60s}\n";

    @TempDir
    Path directory;

    private int port;

    @BeforeEach
    void findPort() throws IOException {
        port = Program.freePort();
    }

    @ParameterizedTest
    @CsvSource({
        "tcp, --listen, --connect, 1",
        "tcp, --connect, --listen, 2",
        "aeron, --listen, --connect, 2",
        "sctp+udp, --listen, --connect, 1"
    })
    void everyProcedureCompletes(String scheme, String rncSide, String coreSide, int workers) throws Exception {
        if (scheme.startsWith("sctp")) {
            Needs.libusrsctp();
        }
        Files.copy(Program.ROOT.resolve("profiles/all-procedures.yaml"), directory.resolve("p.yaml"));
        String url = " " + scheme + "://127.0.0.1:" + port + " --idle backoff";
        try (Program rnc = iuload(directory, "rnc " + rncSide + url)
                .await(rncSide.equals("--listen") ? "listening" : "connecting")) {
            String summary = summaryOf(iuload(
                    directory,
                    "run p.yaml --out run --seed 1 --duration 2s --workers " + workers + " " + coreSide + url));
            assertAllProceduresCompleted(summary, rnc);
        }
    }

    @Test
    @Tag(Needs.LAB)
    void bothRolesWorkThroughOsmoStpOverTcp() throws Exception {
        Files.writeString(directory.resolve("stp.cfg"), """
                log stderr
                 logging filter all 1
                 logging level set-all info
                line vty
                 bind 127.0.0.1 %d
                cs7 instance 0
                 xua rkm routing-key-allocation dynamic-permitted
                 listen m3ua %d tcp
                  local-ip 127.0.0.1
                  accept-asp-connections dynamic-permitted
                """.formatted(Program.freePort(), port));
        Files.copy(Program.ROOT.resolve("profiles/all-procedures.yaml"), directory.resolve("p.yaml"));
        String link = " --idle backoff --connect tcp://127.0.0.1:" + port;
        try (Program stp = new Program(
                        directory, "", List.of(Needs.peer("osmo-stp").toString(), "-c", "stp.cfg"));
                Program rnc = iuload(directory, "rnc" + link).await(": active")) {
            String summary = summaryOf(iuload(directory, "run p.yaml --out run --seed 1 --duration 2s" + link));

            assertAllProceduresCompleted(summary, rnc);
            stp.await("connection closed");
        }
    }

    /** The warm-up is far longer than the test, so the answers can only have come during it. */
    @ParameterizedTest
    @ValueSource(strings = {"run p.yaml --rate 1 --duration 1s", "rnc"})
    void aListenerAnswersM3uaDuringTheWarmUp(String command) throws Exception {
        Files.writeString(directory.resolve("p.yaml"), INBOUND);
        try (Program listener =
                        iuload(directory, command + " --warm-up 1h --idle backoff --listen tcp://127.0.0.1:" + port);
                ScriptedAsp peer = new ScriptedAsp(port)) {
            peer.activate();
            assertFalse(listener.errSoFar().contains("listening"));
        }
    }

    @Test
    void aResetThatComesDuringTheWarmUpIsAcknowledgedAfterIt() throws Exception {
        Files.writeString(directory.resolve("p.yaml"), INBOUND);
        String command = "run p.yaml --rate 1 --duration 1s --warm-up 2s --idle backoff --listen tcp://127.0.0.1:";
        try (Program listener = iuload(directory, command + port);
                ScriptedAsp peer = new ScriptedAsp(port)) {
            peer.activate();
            peer.send(ScriptedAsp.RESET_FROM_187_TO_185);

            // A RANAP Reset Acknowledge is a successful outcome (20) of procedure 9.
            peer.await(message -> message.matches("01000101.*200900.*"));
            listener.await("listening");
        }
    }

    @Test
    void aRunOutlivesGarbageAndAnRncThatIsKilledAndRestarted() throws Exception {
        Files.writeString(directory.resolve("p.yaml"), INBOUND);
        String url = "tcp://127.0.0.1:" + port + " --idle backoff";
        try (Program first = iuload(directory, "rnc --listen " + url).await("listening");
                Program run = iuload(directory, "run p.yaml --out run --rate 200 --duration 5m --connect " + url)
                        .await("offered")) {
            try (Socket stranger = new Socket(InetAddress.getLoopbackAddress(), port)) {
                stranger.getOutputStream().write("GET / HTTP/1.0\r\n\r\n".getBytes(UTF_8));
                first.await("not M3UA");
            }
            first.signal("KILL");
            run.await("lost");
            try (Program second = iuload(directory, "rnc --print --listen " + url)) {
                second.await("Iu-ReleaseComplete");
                run.signal("TERM");
                String summary = summaryOf(run);
                assertTrue(number(summary, "flowFailures.link-down") > 0, summary);
                // Each of the two RNCs is reset at the start and after the loss, in the one domain that the flow uses.
                assertEquals(4, number(summary, "procedures.reset.succeeded"));
                assertEquals(
                        number(summary, "flows.planned"),
                        number(summary, "flows.succeeded")
                                + number(summary, "flows.failed")
                                + number(summary, "flows.unfinished"));
                assertTrue(at(summary, "links").toString().matches(".*active.*lost.*active.*"), summary);
            }
        }
    }

    @Test
    void aStartThatFailsNamesItsLayer() throws Exception {
        Files.writeString(
                directory.resolve("p.yaml"), INBOUND.replace("60s", "2s, trafr: 300ms") + "network: {rncs: [500]}");
        String command = "run p.yaml --rate 1 --duration 1s --idle backoff --connect tcp://127.0.0.1:" + port;
        Program refused = iuload(directory, command);
        assertEquals(3, refused.exitCode());
        assertTrue(refused.out().contains("association: Connection refused"), refused.out());

        try (Program rnc = iuload(directory, "rnc --idle backoff --listen tcp://127.0.0.1:" + port)
                .await("listening")) {
            String unanswered = iuload(directory, command).out();
            assertTrue(
                    unanswered.contains("Reset: no acknowledge from RNC 1 at point code 500")
                            && unanswered.contains("check the point codes"),
                    unanswered);
            Program taken = iuload(directory, "rnc --listen tcp://127.0.0.1:" + port);
            assertEquals(2, taken.exitCode());
            assertTrue(taken.err().contains("Address already in use") && rnc.await("lost") == rnc, taken.err());
        }
    }

    @ParameterizedTest
    @CsvSource({"true, flows.succeeded", "false, flowFailures.iu-up-failure"})
    void anRncThatDemandsTheUserPlaneSetsUpRabsOnlyIfItIsAnswered(boolean answering, String outcome) throws Exception {
        Files.writeString(directory.resolve("p.yaml"), """
                flows:
                  call: {steps: [page, rab-setup: amr-12.2, relocate]}
                  data: {domain: ps, steps: [relocate-in: hspa]}
                identities: {gtp-address: 127.0.77.1, rtp-address: 127.0.77.2, rtp-port: 20000..20199}
                simulated-rnc: {user-plane: 127.0.77.3}
                network: {user-plane: %s}""".formatted(answering));
        assertEquals(
                20,
                number(
                        summaryOf(iuload(directory, "run p.yaml --out run --rate 20 --duration 1s --idle backoff")),
                        outcome));
    }

    private static void assertAllProceduresCompleted(String summary, Program rnc) throws Exception {
        assertEquals(
                List.of(80L, Map.of()),
                List.of(number(summary, "flows.succeeded"), at(summary, "violations")),
                summary);
        rnc.signal("TERM");
        assertEquals(0, rnc.exitCode());
    }

    private String summaryOf(Program run) throws Exception {
        assertNotEquals(2, run.exitCode(), run.err());
        return Files.readString(directory.resolve("run/summary.json"));
    }
}
