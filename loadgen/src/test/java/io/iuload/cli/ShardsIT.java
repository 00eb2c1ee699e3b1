package io.iuload.cli;

import static io.iuload.cli.Program.at;
import static io.iuload.cli.Program.iuload;
import static io.iuload.cli.Program.number;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardsIT {
    @TempDir
    Path directory;

    /** The second comes while the first holds its UEs, so its Reset must spare those. */
    @Test
    void twoShardsShareOneRncAndTheReportKnowsThatOneCameLate() throws Exception {
        Files.writeString(directory.resolve("p.yaml"), """
                flows: {f: {steps: [page, {rab-setup: amr-12.2}, {hold: 1h}]}}
                load: [{flows: 21, for: 100ms}, {rate: 0/s, for: 1h}]
                drain: 2h
                """);
        String url = "tcp://127.0.0.1:" + Program.freePort();
        String run = "run p.yaml --idle backoff --out all/shard-{shard} --connect " + url + " --shard ";
        try (Program rnc = iuload(directory, "rnc --shards 2 --idle backoff --listen " + url)) {
            rnc.await("listening");
            try (Program first = iuload(directory, run + "1/2")) {
                first.await("UEs 11");
                try (Program second = iuload(directory, run + "2/2")) {
                    second.await("UEs 10").signal("INT");
                    first.signal("INT");
                    assertTrue(first.err().contains("Shard 1/2 is the MSC at point code 185"), first.err());
                    assertTrue(second.err().contains("Shard 2/2 is the MSC at point code 193"), second.err());
                }
            }
        }
        String json = iuload(directory, "report all --format json").out();
        assertEquals(
                List.of(21L, 0L, 21L, "invalid"),
                List.of(
                        number(json, "procedures.rab-assignment.succeeded"),
                        number(json, "flows.failed"),
                        number(json, "forcedReleases.succeeded"),
                        at(json, "verdict")));
        assertTrue(at(json, "reasons").toString().contains("shard-2: the load started late"), json);
    }

    @Test
    void aShardOfAReplayNeverStartsBeforeItsTime() throws Exception {
        Instant time = Instant.now().plusSeconds(5).truncatedTo(ChronoUnit.MILLIS);
        Program shard = iuload(
                directory,
                "replay " + Program.ROOT.resolve("examples/calls.pcap.gz")
                        + " --speed 1000 --idle backoff --shard 2/2 --out out --start-at " + time);
        assertTrue(shard.out().contains("those of shard 2/2 alone"), shard.err());
        String json = Files.readString(directory.resolve("out/summary.json"));
        Map<?, ?> own = (Map<?, ?>) ((List<?>) at(json, "shards")).get(0);
        // The two clocks are read a moment apart, and each is cut to milliseconds.
        assertFalse(Instant.parse((String) own.get("loadStartedAt")).isBefore(time.minusMillis(2)), json);
        assertTrue(number(json, "flows.succeeded") > 0, json);
    }
}
