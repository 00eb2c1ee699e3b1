package io.iuload.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.ranap.RanapPduEncoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

/** The benchmarks do the work that they name. Nothing is timed here. */
class BenchmarksTest {
    @Test
    void theTypicalPdusAreThoseOfTheVectors() throws IOException {
        Path vectors = Path.of(
                System.getProperty("iuload.root"), "codec-zerocopy/ranap/src/test/resources/vectors/bench.jsonl");
        List<String> lines = Files.readAllLines(vectors);
        assertEquals(TypicalPdus.Name.values().length, lines.size());
        for (String line : lines) {
            Map<String, Object> vector = JSON.std.mapFrom(line);
            TypicalPdus.Name name = TypicalPdus.Name.valueOf(
                    vector.get("name").toString().toUpperCase(Locale.ROOT).replace('-', '_'));
            TypicalPdus pdus = new TypicalPdus();
            Matcher rrc = Pattern.compile("rRC-Container\": ?\"(\\w+)").matcher(line);
            if (rrc.find()) {
                (name == TypicalPdus.Name.RELOCATION_REQUEST ? pdus.toTarget : pdus.toSource)
                        .putBytes(0, HexFormat.of().parseHex(rrc.group(1)));
            }
            byte[] octets = new byte[512];
            RanapPduEncoder encoder = new RanapPduEncoder();
            pdus.encode(name, encoder.wrap(new UnsafeBuffer(octets), 0, octets.length), 0);
            assertEquals(vector.get("hex"), HexFormat.of().formatHex(octets, 0, encoder.finish()), name.toString());
        }
    }

    @Test
    void theVoicePduVaries() {
        CodecBenchmark codec = new CodecBenchmark();
        codec.checkBytes();
        assertEquals(
                VoiceRab.VARIANTS,
                Set.copyOf(codec.results(codec::encodeVoiceRabAssignment)).size());
        assertNotEquals(codec.decodeVoiceRabAssignment(), codec.decodeVoiceRabAssignment());
    }

    @Test
    void theStackDeliversItsData() {
        StackBenchmark stack = new StackBenchmark();
        stack.connect();
        long before = stack.m3uaData();
        assertEquals(before + 93, stack.sccpUnitData());
        assertEquals(before + 2 * 93, stack.sccpData());
        assertEquals(before + 3 * 93, stack.m3uaData());
    }

    @Test
    void aWholeFlowSucceeds() {
        for (String name : List.of("voice-call", "inbound-relocation")) {
            FlowBenchmark flow = new FlowBenchmark();
            flow.flow = name;
            flow.flows = 2;
            flow.connect();
            assertEquals(1, flow.wholeFlow());
            flow.check();
        }
    }
}
