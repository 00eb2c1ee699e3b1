package io.iuload.ranap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other implementations agree on these bytes. The README beside the vectors says which, and describes the format. */
class VectorsTest {
    @ParameterizedTest
    @CsvSource({"generated.jsonl.gz, 1229", "edges.jsonl.gz, 223", "bench.jsonl, 6"})
    void everyVectorDecodesToItsValueAndEncodesToItsBytes(String name, int count) throws IOException {
        try (InputStream file = VectorsTest.class.getResourceAsStream("/vectors/" + name);
                InputStream text = name.endsWith(".gz") ? new GZIPInputStream(file) : file) {
            assertVectors(new String(text.readAllBytes(), UTF_8).lines().toList(), count);
        }
    }

    /** These PDUs come from public captures, which are other people's work and so are not in this repository. */
    @Test
    void everyCapturedPduDecodesToItsValueAndEncodesToItsBytes() throws IOException {
        Path file = Path.of(System.getProperty("iuload.root"), "../shared/ranap/vectors/captured.jsonl");
        assumeTrue(
                Files.exists(file) || System.getenv("CI") != null,
                "needs the PDUs of public captures in " + file.normalize());
        assertVectors(Files.readAllLines(file), 142);
    }

    private static void assertVectors(List<String> lines, int count) {
        assertEquals(count, lines.size());

        // One pair of flyweights serves them all, so nothing may linger from one PDU to the next.
        RanapPduDecoder decoder = new RanapPduDecoder();
        RanapPduEncoder encoder = new RanapPduEncoder();
        UnsafeBuffer out = new UnsafeBuffer(new byte[1 << 20]);
        assertAll(lines.stream().map(line -> () -> {
            Map<?, ?> vector = (Map<?, ?>) Pdus.json(line);
            String hex = (String) vector.get("hex");
            String place = (String) vector.get("name");
            decoder.wrap(Pdus.buffer("ffffff" + hex + "ff"), 3, hex.length() / 2);
            assertEquals(vector.get("value"), Pdus.json(decoder.toString()), place);
            assertEquals(
                    Objects.toString(vector.get("message"), "unknown"),
                    decoder.messageType().toString(),
                    place);
            encoder.wrap(out, 5, out.capacity() - 5).fromJer(vector.get("value"));
            assertEquals(hex, HexFormat.of().formatHex(out.byteArray(), 5, 5 + encoder.finish()), place);
        }));
    }
}
