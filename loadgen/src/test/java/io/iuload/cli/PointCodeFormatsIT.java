package io.iuload.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two processes with point codes of 24 bits, whose capture tshark must read as that kind of network. */
class PointCodeFormatsIT {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"ansi, ANSI, ''", "ansi, ANSI, '12125550100'", "china, Chinese ITU, ''"})
    void tsharkFindsTheAddressesTheManagementAndAllTheRanap(String format, String standard, String title)
            throws Exception {
        Needs.program("tshark");
        Files.writeString(directory.resolve("p.yaml"), """
                network: {point-code-format: %s, msc: 1-2-3, sgsn: 1-2-4, rncs: [{point-code: 200-5-6, global-title: '%s'}]}
                flows: {call: {steps: [page, rab-setup: amr-12.2]}}
                load: {flows: 1, rate: 10/s}
                """.formatted(format, title));
        String url = "tcp://127.0.0.1:" + Program.freePort() + " --idle backoff";
        try (Program rnc =
                        Program.iuload(directory, "rnc p.yaml --listen " + url).await("listening");
                Program core =
                        Program.iuload(directory, "run p.yaml --out out --print --pcap c.pcap --connect " + url)) {
            assertEquals(0, core.exitCode(), core.out() + rnc.errSoFar());
            assertTrue(core.err().contains("UDT SSA of subsystem 142"), core.err());
        }

        Program tshark = new Program(
                directory, "", List.of("tshark", "-n", "-r", "c.pcap", "-o", "mtp3.standard:" + standard, "-V"));
        String text = tshark.out();
        assertEquals(
                8,
                text.lines()
                        .filter("Radio Access Network Application Part"::equals)
                        .count(),
                text);
        assertEquals(
                2,
                text.lines()
                        .filter(line -> line.contains("Message Type: SubSystem Allowed"))
                        .count());
        assertTrue(text.contains("PC: 1-2-3") || text.contains("PC (1-2-3)"), text);
        assertTrue(text.contains(title.isEmpty() ? "200-5-6" : "Digits: " + title), text);
        assertFalse(text.contains("Malformed") || text.contains("Expert Info"), text);
    }
}
