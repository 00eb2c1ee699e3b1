package io.iuload.capture;

import static io.iuload.capture.Packets.COMMON_ID;
import static io.iuload.capture.Packets.RELEASE_COMMAND;
import static io.iuload.capture.Packets.RESET;
import static io.iuload.capture.Packets.chunk;
import static io.iuload.capture.Packets.dataForm1;
import static io.iuload.capture.Packets.ethernet;
import static io.iuload.capture.Packets.ipv4;
import static io.iuload.capture.Packets.ipv6;
import static io.iuload.capture.Packets.m3ua;
import static io.iuload.capture.Packets.message;
import static io.iuload.capture.Packets.pcap;
import static io.iuload.capture.Packets.sctp;
import static io.iuload.capture.Packets.unitData;
import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.iuload.Needs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaptureReaderTest {
    private static final int RAW = 101;
    private static final String RESET_MESSAGE = m3ua(unitData(142, RESET));

    @TempDir
    Path directory;

    private final List<String> pdus = new ArrayList<>();
    private final List<Long> micros = new ArrayList<>();

    private CaptureSummary read(byte[]... files) throws IOException {
        List<Path> paths = new ArrayList<>();
        for (byte[] file : files) {
            paths.add(Files.write(directory.resolve("file" + paths.size()), file));
        }
        pdus.clear();
        micros.clear();
        return new CaptureReader(this::note, CaptureReader.Progress.NONE).read(paths);
    }

    private void note(CapturedPdu pdu) {
        byte[] octets = new byte[pdu.octets().capacity()];
        pdu.octets().getBytes(0, octets);
        pdus.add(HexFormat.of().formatHex(octets));
        micros.add(pdu.epochNanos() / 1000);
    }

    /** Point code 1-6-4 has the numbers of TCAP's subsystems in it, and 142-142-142 has RANAP's. */
    @ParameterizedTest
    @CsvSource({
        "ITU, 43b900%s",
        "ITU with the national bit, c3b900%s",
        "ITU with a title, 130601%s0011040721",
        "ANSI, c3%s040601",
        "ANSI at 142-142-142, c3%s8e8e8e",
        "ANSI without a point code, c1%s",
        "ANSI with a title, 89%s0a214365",
        "ANSI with a point code and a title, 8b%s0406010a214365",
        "China, 43040601%s",
        "China at 142-142-142, 438e8e8e%s",
        "China with the national bit, c3060606%s",
        "China with a title, 13040606%s0011040721"
    })
    void theSubsystemIsFoundInEveryLayoutOfAddress(String layout, String address) throws IOException {
        String tcapBegin = "620a48040000000100000000";

        read(pcap(
                RAW,
                ipv4(message(1, unitDataTo(address.formatted("8e"), RESET))),
                ipv4(message(2, unitDataTo(address.formatted("06"), tcapBegin)))));

        assertEquals(List.of(RESET), pdus, layout);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ansi-cluster6.pcap", "china24.pcap"})
    void connectionsWithPointCodesOf24BitsGiveTheSamePdus(String name) throws IOException {
        read(resource("plain.pcap"));
        List<String> expected = List.copyOf(pdus);

        read(resource(name));

        assertEquals(10, expected.size());
        assertEquals(expected, pdus);
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = CaptureReaderTest.class.getResourceAsStream("/captures/" + name)) {
            return Objects.requireNonNull(in).readAllBytes();
        }
    }

    private static String unitDataTo(String address, String data) {
        int length = Packets.length(address);
        return "090003%02x%02x".formatted(3 + length, 3 + 2 * length)
                + ("%02x".formatted(length) + address).repeat(2)
                + "%02x".formatted(Packets.length(data))
                + data;
    }

    private static String reset(int tsn) {
        return message(tsn, unitData(142, RESET));
    }

    private static List<Map.Entry<Integer, String>> everyLinkLayer() {
        return List.of(
                Map.entry(1, ethernet("0800" + ipv4(reset(1)) + "deadbeef")),
                Map.entry(1, ethernet("88a8000181000002" + "86dd" + ipv6(132, reset(2)))),
                Map.entry(113, "000000010006" + "0200000000010000" + "0800" + ipv4(reset(3))),
                Map.entry(276, "0800000000000001" + "00010006" + "0200000000010000" + ipv4(reset(4))),
                Map.entry(RAW, ipv6(60, "8400010400000000" + reset(5))),
                Map.entry(0, "02000000" + ipv4(reset(6))),
                Map.entry(252, "000c00046d337561" + "00000000" + m3ua(dataForm1(5, false, RELEASE_COMMAND))));
    }

    /** Three PDUs, each in pieces at another layer. */
    private static byte[] inPieces() {
        String first = reset(1);
        String second = reset(2);
        return pcap(
                RAW,
                ipv4(24, false, first.substring(48)),
                ipv4(0, true, first.substring(0, 48)),
                ipv6(0, true, second.substring(0, 32)),
                ipv6(16, false, second.substring(32)),
                ipv4(sctp(chunk(2, 3, RESET_MESSAGE.substring(0, 24)))),
                ipv4(sctp(chunk(1, 5, RESET_MESSAGE.substring(48)))),
                ipv4(sctp(chunk(0, 4, RESET_MESSAGE.substring(24, 48)))));
    }

    @Test
    void readsPcapInEitherOrderAndResolutionAndZipped() throws IOException {
        for (ByteOrder order : List.of(BIG_ENDIAN, LITTLE_ENDIAN)) {
            for (boolean nanos : List.of(true, false)) {
                byte[] file = pcap(order, nanos, RAW, 7, List.of(ipv4(reset(1)), ipv4(reset(2))));
                read(nanos ? Packets.gzip(file) : file);
                assertEquals(List.of(RESET, RESET), pdus);
                assertEquals(List.of(1_007_000L, 1_009_000L), micros);
            }
        }
    }

    @Test
    void readsEveryLinkLayerOnItsOwnInterface() throws IOException {
        for (ByteOrder order : List.of(BIG_ENDIAN, LITTLE_ENDIAN)) {
            assertEquals(
                    List.of(), read(Packets.pcapng(order, everyLinkLayer())).warnings());
            assertEquals(List.of(RESET, RESET, RESET, RESET, RESET, RESET, RELEASE_COMMAND), pdus);
            assertEquals(1_006_000, micros.get(6));
        }
    }

    @Test
    void joinsFragmentsOfIpAndSctpInAnyOrder() throws IOException {
        assertEquals(List.of(), read(inPieces()).warnings());
        assertEquals(List.of(RESET, RESET, RESET), pdus);
    }

    @Test
    void tsharkFindsAsManyInTheseFiles() throws Exception {
        String tshark = Needs.program("tshark").toString();
        for (byte[] file : List.of(Packets.pcapng(BIG_ENDIAN, everyLinkLayer()), inPieces())) {
            read(file);
            Process process = new ProcessBuilder(tshark, "-o", "sctp.reassembly:true", "-Y", "ranap", "-r", "file0")
                    .directory(directory.toFile())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            String lines = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertEquals(pdus.size(), lines.lines().count(), lines);
        }
    }

    @Test
    void takesBundledChunksAndCountsARetransmissionOnce() throws IOException {
        String sack = "030000100000000100010000" + "00000000";
        CaptureSummary findings = read(pcap(
                RAW,
                ipv4(sctp(sack, chunk(3, 1, RESET_MESSAGE), chunk(3, 2, RESET_MESSAGE))),
                ipv4(sctp(chunk(3, 2, RESET_MESSAGE), chunk(3, 3, RESET_MESSAGE)))));
        assertEquals(3, pdus.size());
        assertEquals(List.of("SCTP chunks that came again, and count once: 1"), findings.warnings());
    }

    @Test
    void countsOnceWhatAnStpPassesOn() throws IOException {
        String onward = ipv4(reset(2)).replace("c0000201c0000202", "c0000202c0000203");
        CaptureSummary findings = read(pcap(RAW, ipv4(reset(1)), onward, ipv4(reset(3))));
        assertEquals(2, pdus.size());
        assertEquals(List.of("messages seen on both sides of an STP, which count once: 1"), findings.warnings());
    }

    @Test
    void joinsTheSegmentsOfEachConnection() throws IOException {
        CaptureSummary findings = read(pcap(
                RAW,
                ipv4(message(1, dataForm1(1, true, COMMON_ID.substring(0, 10)))),
                ipv4(message(2, dataForm1(2, false, RELEASE_COMMAND))),
                ipv4(message(3, dataForm1(1, false, COMMON_ID.substring(10))))));
        assertEquals(List.of(RELEASE_COMMAND, COMMON_ID), pdus);
        assertEquals(2, findings.cutAtStart());
    }

    @Test
    void mergesFilesByTime() throws IOException {
        read(
                pcap(BIG_ENDIAN, true, RAW, 1, List.of(ipv4(reset(2)), ipv4(reset(4)))),
                pcap(LITTLE_ENDIAN, false, RAW, 0, List.of(ipv4(reset(1)), ipv4(reset(3)))));
        assertEquals(List.of(1_000_000L, 1_001_000L, 1_002_000L, 1_003_000L), micros);
    }

    @Test
    void aTruncatedFileGivesWhatItHolds() throws IOException {
        byte[] file = pcap(RAW, ipv4(reset(1)), ipv4(reset(2)));
        assertEquals(
                List.of(directory.resolve("file0") + " is truncated after packet 1; using what comes before"),
                read(Arrays.copyOf(file, file.length - 1)).warnings());
        assertEquals(List.of(RESET), pdus);
    }

    @Test
    void saysWhatItFoundInstead() throws IOException {
        byte[] file = pcap(
                1, ethernet("0806"), ethernet("0806"), ethernet("0800" + ipv4(message(1, unitData(254, "000430")))));
        assertEquals(
                "no RANAP in 3 packets; found instead: ARP (2), BSSAP (1)",
                read(file).describeWithoutRanap());
    }

    @Test
    void givesUpOnAMessageWithoutAnEnd() throws IOException {
        String[] backwards = IntStream.range(0, 5000)
                .mapToObj(i -> ipv4(sctp(chunk(0, 5000 - i, "00"))))
                .toArray(String[]::new);
        assertEquals(
                List.of("could not read: SCTP fragments of incomplete messages (5,000)"),
                read(pcap(RAW, backwards)).warnings());
    }
}
