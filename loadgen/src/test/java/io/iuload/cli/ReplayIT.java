package io.iuload.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.LabCaptures;
import io.iuload.SharedCaptures;
import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that read captures and counters, as processes. */
class ReplayIT {
    private static final Pattern HEADER = Pattern.compile("^\\{\"(\\w+)\": ?\\{\"procedureCode\": ?(\\d+)");

    @TempDir
    Path directory;

    private Program iuload(int exitCode, String arguments) throws Exception {
        Program program = Program.iuload(directory, arguments);
        assertEquals(exitCode, program.exitCode(), program.err());
        return program;
    }

    /** A machine that stalls may make the run invalid. */
    private Program replay(String arguments) throws Exception {
        Program program = Program.iuload(directory, "replay --idle backoff " + arguments);
        assertTrue(
                program.exitCode() == 0 || program.out().contains("the generator fell behind"),
                program.out() + program.err());
        return program;
    }

    private Path copy(Path file, String name) throws IOException {
        return Files.write(directory.resolve(name), Files.readAllBytes(file));
    }

    private static String message(String jer) {
        Matcher header = HEADER.matcher(jer);
        assertTrue(header.find(), jer);
        MessageKind kind = Stream.of(MessageKind.values())
                .filter(each -> each.toString().equals(header.group(1)))
                .findFirst()
                .orElseThrow();
        return MessageType.of(kind, Integer.parseInt(header.group(2))).toString();
    }

    @Test
    void decodeCountsWhatWiresharkDoes() throws Exception {
        for (Map.Entry<Path, Map<String, Integer>> capture :
                SharedCaptures.expected().entrySet()) {
            copy(capture.getKey(), "given");
            Map<String, Integer> counts = new TreeMap<>();
            iuload(0, "decode given").out().lines().forEach(line -> counts.merge(message(line), 1, Integer::sum));
            assertEquals(capture.getValue(), counts, capture.getKey()::toString);
        }
    }

    @Test
    void aReplayHasFreshIdentitiesAndShowsBothCounts() throws Exception {
        copy(LabCaptures.IU_CS, "001010000000002.pcap");
        String out = replay("001010000000002.pcap --scale 10 --speed 4 --out run --pcap again.pcap --flow-records 40")
                .out();
        assertTrue(out.matches("(?s).*\\nall +4 +40 +40 +40\\n.*"), out);
        String sent = iuload(0, "decode again.pcap").out();
        assertTrue(sent.contains("iMSI") && !sent.contains("000101000000"), sent);
        try (Stream<Path> files = Files.walk(directory.resolve("run"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                assertFalse(
                        Files.readString(file, StandardCharsets.ISO_8859_1).contains("00101000000000"), file::toString);
            }
        }
    }

    @Test
    void aCaptureOfResetsSaysSo() throws Exception {
        copy(SharedCaptures.need("ranap/captures/20150911-hnbap-ue_register-rua-only.pcap"), "resets");
        assertEquals(
                "resets: no UE connection; it contains only Reset (2), ResetAcknowledge (2)\n",
                iuload(2, "record resets -o p.yaml").err());
        assertFalse(Files.exists(directory.resolve("p.yaml")));
    }

    @Test
    void theExamplesPlayAndAreNeverOverwritten() throws Exception {
        Path examples = Program.ROOT.resolve("examples");
        Path capture = copy(examples.resolve("calls.pcap.gz"), "calls.pcap.gz");
        copy(examples.resolve("day.csv"), "day.csv");
        iuload(0, "record calls.pcap.gz -o calls.yaml");
        assertEquals(
                Files.readString(examples.resolve("calls.yaml")), Files.readString(directory.resolve("calls.yaml")));
        iuload(2, "record calls.pcap.gz -o calls.yaml");
        iuload(2, "record calls.pcap.gz --force -o ./calls.pcap.gz");
        iuload(2, "replay calls.pcap.gz --pcap calls.pcap.gz");
        assertEquals(-1, Files.mismatch(capture, examples.resolve("calls.pcap.gz")));
        assertTrue(replay("calls.yaml --speed 100 --loop 2 --out calls").out().contains("cs-paged-amr-12.2"));
        assertTrue(replay("day.csv --speed 3600 --duration 1s --out day").out().contains("voice-call"));
    }
}
