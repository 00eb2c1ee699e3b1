package io.iuload.recording.capture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.LabCaptures;
import io.iuload.Needs;
import io.iuload.SharedCaptures;
import io.iuload.capture.CaptureReader;
import io.iuload.recording.BaseProfile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds what is read from other people's captures against Wireshark's tools. */
class SharedCapturesTest {
    /** Wireshark's names for what tells one subscriber from another. */
    private static final String SECRETS = "e212.imsi 3gpp.tmsi gsm_a.imei gsm_a.imeisv gsm_a.dtap.cld_party_bcd_num"
            + " gsm_a.dtap.clg_party_bcd_num ranap.key ranap.NAS_PDU ranap.iMSI";

    @TempDir
    Path directory;

    private String tool(String command, String... more) throws IOException, InterruptedException {
        String[] words =
                Stream.concat(Stream.of(command.split(" ")), Stream.of(more)).toArray(String[]::new);
        words[0] = Needs.program(words[0]).toString();
        Process process = new ProcessBuilder(words)
                .directory(directory.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor(), command);
        return out;
    }

    private void give(Path capture) throws IOException {
        Files.write(directory.resolve("given"), Files.readAllBytes(capture));
    }

    private List<Path> files(String prefix) throws IOException {
        try (Stream<Path> all = Files.list(directory)) {
            return all.filter(file -> file.getFileName().toString().startsWith(prefix))
                    .toList();
        }
    }

    private static Map<String, Integer> counts(List<Path> files) throws IOException {
        Map<String, Integer> counts = new TreeMap<>();
        new CaptureReader(pdu -> counts.merge(pdu.type().toString(), 1, Integer::sum), CaptureReader.Progress.NONE)
                .read(files);
        return counts;
    }

    private static Recording record(List<Path> files) throws IOException {
        return Recording.of(
                "capture",
                listener -> new CaptureReader(listener, CaptureReader.Progress.NONE).read(files),
                new Recording.Settings(true, false));
    }

    private static String profile(List<Path> files) throws IOException {
        return CaptureProfileWriter.write(
                record(files), "recorded", CaptureProfileWriter.DEFAULT_MAX_FLOWS, BaseProfile.NONE);
    }

    @Test
    void countsTheSamePdusInEachFormatOfEditcap() throws Exception {
        for (Map.Entry<Path, Map<String, Integer>> capture :
                SharedCaptures.expected().entrySet()) {
            give(capture.getKey());
            for (String format : List.of("pcap", "nsecpcap", "modpcap", "pcapng")) {
                tool("editcap -F " + format + " given " + format);
            }
            tool("gzip --force --keep pcapng");
            for (String file : List.of("pcap", "nsecpcap", "modpcap", "pcapng", "pcapng.gz")) {
                assertEquals(
                        capture.getValue(), counts(List.of(directory.resolve(file))), capture.getKey() + " as " + file);
            }
        }
    }

    @Test
    void aCaptureInPartsAsRawIpOrAsExportedPdusGivesTheSameProfile() throws Exception {
        give(SharedCaptures.need("ranap/captures/29eb1ef0-9805-012b-b2a6-0016cb8cea27.cap"));
        tool("editcap -c 50 given part");
        tool("editcap -L -C 14 -T rawip given raw");
        tool("tshark -r given -w exported -U", "OSI layer 3");
        assertEquals(profile(files("given")), profile(files("exported")));
        assertTrue(files("part").size() > 5);
        assertEquals(profile(files("given")), profile(files("part")));
        assertEquals(profile(files("given")), profile(files("raw")));
    }

    /** Each call of this capture lasts 15 s, and one begins every second. */
    @Test
    void countsTheConnectionsThatEitherEndCuts() throws IOException {
        Path file = SharedCaptures.need("ranap/captures/29eb1ef0-9805-012b-b2a6-0016cb8cea27.cap");
        assertEquals(
                "Still open at the end of the capture: 16 of those. Already open at its start, and left out: 15 more.",
                record(List.of(file)).describe().get(2));
    }

    /** The MSC pages by TMSI, and the UE answers with it. */
    @Test
    void linksAPageToItsAnswer() throws IOException {
        assertEquals(
                "4 connections: 1 paged, 3 originated by the UE, 0 relocated in. 0 unanswered pages.",
                record(List.of(LabCaptures.IU_CS)).describe().get(1));
    }

    @Test
    void nothingThatWiresharkFindsOfASubscriberIsInTheProfileOfALabCapture() throws Exception {
        assertNoSubscriberDataInProfiles(LabCaptures.both());
    }

    @Test
    void nothingThatWiresharkFindsOfASubscriberIsInTheProfileOfAPublicCapture() throws Exception {
        assertNoSubscriberDataInProfiles(SharedCaptures.withConnections());
    }

    private void assertNoSubscriberDataInProfiles(List<Path> captures) throws Exception {
        for (Path capture : captures) {
            give(capture);
            String found = tool("tshark -r given -T fields -e " + SECRETS.replace(" ", " -e "));
            Set<String> secrets = Stream.of(found.split("[\\s,]+"))
                    .flatMap(SharedCapturesTest::spellings)
                    .collect(Collectors.toSet());
            assertFalse(secrets.isEmpty(), capture::toString);
            String profile = profile(List.of(capture));
            assertEquals(List.of(), secrets.stream().filter(profile::contains).toList(), capture::toString);
        }
    }

    /** As it is, in hex, and with its digits swapped as in TBCD. Short ones would occur by chance. */
    private static Stream<String> spellings(String value) {
        String hex = value.matches("\\d{1,10}") ? Long.toHexString(Long.parseLong(value)) : value;
        return Stream.of(value, hex, hex.toUpperCase(Locale.ROOT), value.replaceAll("(.)(.)", "$2$1"))
                .filter(text -> text.length() >= 7);
    }
}
