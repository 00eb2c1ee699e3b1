package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.profile.Profile;
import io.iuload.ranap.MessageType;
import io.iuload.results.Summary;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.LoadIntent;
import io.iuload.results.queue.QueueWriter;
import io.iuload.results.queue.RunDirectory;
import io.iuload.results.queue.Span;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a long run meets, on the fake clock. */
class EnduranceTest {
    private static final long DAY = TimeUnit.DAYS.toNanos(1);

    /**
     * The ranges are so narrow that each identifier comes round many times, while the long call keeps its own. The load
     * comes in bursts, because a timer wheel that is empty costs the test no time.
     */
    private static final String THREE_DAYS = """
            seed: 1
            flows:
              call: {weight: 60, steps: [page, security-mode, rab-setup: amr-12.2, hold: {exponential: 5s}, relocate]}
              data: {weight: 40, domain: ps, steps: [relocate-in: hspa, hold: 10s, rab-modify: interactive-384k]}
              long: {weight: 0, steps: [page, rab-setup: amr-12.2, hold: 5h, location-report]}
            identities:
              imsi: 001010000000001..001010000000200
              connection-id: 0xffff00..0xffffff
              teid: 0xffffff00..0xffffffff
              rtp-address: 198.18.0.1
              rtp-port: 65000..65535
            max-ues: 64
            load:
              - {flows: 1, for: 1s, weights: {long: 1}}
              - {burst: 100, within: 50s, every: 2h, for: 72h}
            interval: 1h
            drain: 6h
            """;

    @Test
    void threeDaysPassWithEveryIdentifierComingRound() {
        Lab lab = new Lab(Profile.of("soak", THREE_DAYS), 1, true);
        lab.tick = 500_000_000;
        lab.giveUp = 4 * DAY;
        lab.run();

        assertEquals(3601, lab.count(Count.SUCCEEDED), lab.total().flowFailures()::toString);
        assertEquals(Map.of(), lab.total().violations());
        assertEquals(0, lab.count(Count.UNEXPECTED) + lab.held());
        assertComesRound(lab, MessageType.PAGING, "iMSI:(\\w+)", 200);
        assertComesRound(lab, MessageType.RELOCATION_REQUEST, "id:79,criticality:\\w+,value:(\\w+)", 256);
        assertComesRound(lab, MessageType.RELOCATION_REQUEST, "gTP-TEI:(\\w+)", 256);
        assertComesRound(lab, MessageType.RAB_ASSIGNMENT_REQUEST, "bindingID:(\\w+)", 268);
    }

    private static void assertComesRound(Lab lab, MessageType type, String field, int range) {
        Pattern pattern = Pattern.compile(field);
        List<String> sent = lab.all(type).stream()
                .flatMap(text -> pattern.matcher(text).results().map(found -> found.group(1)))
                .toList();
        int different = Set.copyOf(sent).size();
        assertTrue(
                sent.size() > 4 * range && different > range / 2 && different <= range,
                field + ": " + different + " of " + sent.size());
    }

    /** The origin of the JVM's clock is arbitrary. */
    @ParameterizedTest
    @ValueSource(longs = {-2_000_000_000L, Long.MAX_VALUE / 2, Long.MIN_VALUE / 2})
    void theClockMayStartAnywhere(long origin) {
        String yaml = "flows: {f: {steps: [page, rab-setup: amr-12.2, hold: 1s, relocate]}}\n"
                + "load: {rate: 10/s, for: 4s}\nsimulated-rnc: {service-time: 5ms}\nseed: 1";
        Lab lab = new Lab(Profile.of("p", yaml), null, 1, true, origin).run().passes();

        assertEquals(40, lab.count(Count.SUCCEEDED));
        assertEquals(Lab.of(yaml).run().trace.sequence(), lab.trace.sequence());
    }

    @Test
    void keySequenceNumbersComeRound() {
        Profile ues = NasLab.ues("repeat: {times: 20, steps: [location-update]}");
        Lab lab = NasLab.run(ues, NasLab.serving(NasLab.ADMIT)).passes();

        assertEquals(
                "12345601234560123456",
                NasLab.nas(lab).stream()
                        .filter(hex -> hex.startsWith("<0512"))
                        .map(hex -> hex.substring(6, 7))
                        .collect(Collectors.joining()));
    }

    /** Among a million subscribers, each has 1,074 TMSIs. */
    @Test
    void aSubscriberIsStillKnownWhenItsTemporaryIdentitiesComeRound() {
        Profile ues = NasLab.ues("repeat: {times: 1100, steps: [location-update]}");
        Profile core = NasLab.serving(
                NasLab.ADMIT, "subscribers: {imsi: 001010000000001..001010001000000, " + NasLab.KEYS + "}");
        List<String> nas = NasLab.nas(NasLab.run(ues, core).passes());

        List<String> accepts =
                nas.stream().filter(hex -> hex.startsWith("<0502")).toList();
        assertEquals(
                List.of(1100, 1074), List.of(accepts.size(), Set.copyOf(accepts).size()));
        assertFalse(nas.stream().anyMatch(hex -> hex.startsWith("<0518")), "the core asked who it is");
    }

    @Test
    void aYearOfQuarterHoursFitsInTheQueue(@TempDir Path path) throws IOException {
        List<Span> phases = IntStream.range(0, 40_000)
                .mapToObj(i -> new Span("day " + i / 96 + ", quarter " + i % 96, i * DAY / 96, (i + 1) * DAY / 96))
                .toList();
        Entry.Start start = new Entry.Start(
                "year",
                1,
                1,
                "spin",
                0,
                List.of(),
                DAY,
                phases,
                false,
                Map.of(),
                new LoadIntent(true, false, false, false, false));
        RunDirectory directory = RunDirectory.create(path);
        QueueWriter.begin(directory, start).close();

        assertEquals(phases, Summary.read(directory).start().phases());
    }
}
