package io.iuload.cli;

import static io.iuload.cli.Program.number;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.Needs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** UEs and an answering core, as two processes on loopback. */
class SubscribersIT {
    private static final String K = "465b5ce8b199b49faa5f0a2ee238a6bc";
    private static final String OPC = "cd63cb71954a9f4e48a5994e37a02baf";
    private static final String SUBSCRIBERS =
            "subscribers: {imsi: 001010000000001..001010000002000, msisdn: 1001, k: " + K + ", opc: " + OPC;

    @TempDir
    Path directory;

    @Test
    void twoWorkersAtEachEndAgreeAndKeepTheKeysToThemselves() throws Exception {
        Files.writeString(directory.resolve("core.yaml"), SUBSCRIBERS + """
                }
                flows:
                  cs: {steps: [initial-ue, identify: imei, authenticate, common-id, security-mode, accept, serve]}
                  ps: {domain: ps, steps: [initial-ue, identify: imeisv, authenticate, security-mode, accept, serve]}
                  leave: {steps: [initial-ue: imsi-detach, accept]}
                """);
        Files.writeString(directory.resolve("ues.yaml"), SUBSCRIBERS + """
                , sqn: 5000}
                flows:
                  voice: {steps: [call, hang-up, imsi-detach]}
                  data: {steps: [activate-pdp: internet, deactivate-pdp, routing-area-update, detach]}
                load: {flows: 200, for: 2s}
                """);
        String link;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            link = " tcp://127.0.0.1:" + free.getLocalPort() + " --workers 2 --idle backoff --flow-records 50";
        }
        try (Program core = Program.iuload(directory, "run core.yaml --duration 5m --out core --listen" + link)
                .await("listening")) {
            Program ues = Program.iuload(directory, "rnc ues.yaml --out ues --pcap ues.pcap --connect" + link);
            assertTrue(ues.exitCode() == 0 || ues.exitCode() == 3, ues.out() + ues.err());
            core.signal("TERM");
            core.exitCode();
        }

        String driven = Files.readString(directory.resolve("ues/summary.json"));
        String answered = Files.readString(directory.resolve("core/summary.json"));
        assertEquals(200, number(driven, "flows.succeeded"), driven);
        assertEquals(number(driven, "procedures.initial-ue-message.succeeded"), number(answered, "arrivals.answered"));
        assertEquals(
                number(driven, "procedures.authentication.succeeded"),
                number(answered, "procedures.authentication.succeeded"));
        // A subscriber that reached both workers would have had to resynchronise with each.
        assertEquals(
                200 + number(driven, "procedures.call-setup.succeeded"), number(answered, "events.resynchronisations"));
        assertNoKeyInTheOutput();
        Needs.program("tshark");
        assertEquals(Set.of(), Tshark.complaints(directory, "ues.pcap"));
        assertEquals(
                Set.of("0x01", "0x02", "0x05", "0x07", "0x0f", "0x25", "0x2a", "0x2d"),
                Tshark.values(directory, "ues.pcap", "gsm_a.dtap.msg_cc_type"));
    }

    /** In the run directories, the capture and what was printed, as text or as octets. */
    private void assertNoKeyInTheOutput() throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.walk(directory)) {
            files = all.filter(Files::isRegularFile)
                    .filter(file -> !file.endsWith("core.yaml") && !file.endsWith("ues.yaml"))
                    .toList();
        }
        assertTrue(files.contains(directory.resolve("ues/profile.yaml")));
        for (Path file : files) {
            String content = Files.readString(file, ISO_8859_1);
            for (String key : List.of(K, OPC)) {
                String octets = new String(HexFormat.of().parseHex(key), ISO_8859_1);
                assertFalse(
                        content.contains(key)
                                || content.contains(key.toUpperCase(Locale.ROOT))
                                || content.contains(octets),
                        file.toString());
            }
        }
    }
}
