package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.LabCaptures;
import io.iuload.SharedCaptures;
import io.iuload.capture.CaptureReader;
import io.iuload.capture.CaptureRecorder;
import io.iuload.capture.Tap;
import io.iuload.metrics.Count;
import io.iuload.profile.Load;
import io.iuload.profile.Profile;
import io.iuload.ranap.MessageType;
import io.iuload.recording.BaseProfile;
import io.iuload.recording.RecordingException;
import io.iuload.recording.capture.CaptureProfileWriter;
import io.iuload.recording.capture.Recording;
import io.iuload.recording.replay.ReplayPlan;
import io.iuload.recording.replay.ReplaySettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Records captures, and replays them on the fake clock. */
class ReplayTest {
    private static final ReplaySettings AS_RECORDED = new ReplaySettings(1, 1, 1, ReplaySettings.MAX_NANOS);
    private static final String KNOWN = """
            flows:
              call: {weight: 6, steps: [page, common-id, rab-setup: amr-12.2, hold: {exponential: 20s}, iu-release]}
              data: {weight: 3, domain: ps, steps: [page, rab-setup: hspa, hold: {exponential: 5s}, iu-release]}
              moved: {weight: 1, steps: [relocate-in: video-64k, hold: 8s, iu-release]}
            load: [{rate: 400/s, for: 100s, arrivals: poisson}]
            drain: 1h
            seed: 1
            """;

    @TempDir
    Path directory;

    /** What crosses the wires until the run is over, or until that time. */
    private Path capture(Lab lab, @Nullable Duration until) throws IOException {
        Path file = Files.createTempFile(directory, "lab", ".pcap");
        try (CaptureRecorder capture = new CaptureRecorder(file, () -> lab.now)) {
            Supplier<Tap> taps = capture.taps();
            for (int i = 0; i < lab.wires.size(); i += 2) {
                Tap tap = taps.get();
                for (boolean sent : List.of(true, false)) {
                    lab.wires.get(sent ? i : i + 1).fate = octets -> {
                        tap.record(sent, new UnsafeBuffer(octets), 0, octets.length);
                        capture.drain();
                        return new long[1];
                    };
                }
            }
            assertSame(lab, until == null ? lab.run() : lab.runUntil(until));
        }
        return file;
    }

    private static Lab untraced(Profile profile) {
        return new Lab(profile, 1, false);
    }

    private static Recording record(Path file) throws IOException {
        return record(file, true);
    }

    private static Recording record(Path file, boolean cues) throws IOException {
        return Recording.of(
                "capture",
                listener -> new CaptureReader(listener, CaptureReader.Progress.NONE).read(List.of(file)),
                new Recording.Settings(cues, true));
    }

    private static String yaml(Recording recording) {
        return CaptureProfileWriter.write(
                recording, "recorded", CaptureProfileWriter.DEFAULT_MAX_FLOWS, BaseProfile.NONE);
    }

    private static Lab replay(Recording recording, ReplaySettings pace) {
        return new Lab(ReplayPlan.of(recording, "replay", pace).profile(), 1, true)
                .run()
                .passes();
    }

    private static List<Long> millis(Lab lab, MessageType type) {
        return lab.trace.all(type).stream()
                .map(pdu -> Math.round((double) pdu.time() / 1e6))
                .toList();
    }

    private static void assertClose(double expected, double actual) {
        assertEquals(expected, actual, 0.05 * expected);
    }

    /** Where the capture stops with the load, a fifth of the calls are cut, and those are the longest. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void givesBackTheWeightsRateAndHoldsOfAKnownProfile(boolean cut) throws IOException {
        Path file = capture(untraced(Profile.of("known", KNOWN)), cut ? Duration.ofSeconds(100) : null);
        Plan plan = Plan.check(Profile.of("recorded", yaml(record(file))), 1);
        assertClose(400, plan.profile().peakRate());
        assertClose(100e9, (double) plan.profile().loadNanos());
        assertTrue(plan.profile().load().isPoisson());
        double[][] known = {{0.6, 20e9}, {0.3, 5e9}, {0.1, 8e9}};
        for (int i = 0; i < known.length; i++) {
            assertClose(known[i][0], plan.flows().get(i).share());
            assertClose(known[i][1], plan.flows().get(i).holdNanos());
        }
    }

    @Test
    void followsTheRateOverTime() throws IOException {
        Lab lab = Lab.flow("cs", "page", "load: [{rate: 20/s, for: 30s}, {rate: 100/s, for: 30s}]");
        Load load = Profile.of("recorded", yaml(record(capture(lab, null)))).load();
        assertClose(20, load.segments().get(0).fromRate());
        assertClose(100, load.segments().get(load.segments().size() - 1).toRate());
        assertFalse(load.isPoisson());
    }

    /** What is short enough to hide in a profile, as an area code is, would still make two profiles differ. */
    @Test
    void otherSubscribersInAnotherPlaceGiveTheSameProfile() throws IOException {
        String traffic = """
                flows:
                  call:
                    steps: [page: {tmsi: true}, common-id, security-mode, direct-transfer: {nas: '%s'}, invoke-trace: '%1$s',
                            rab-setup: amr-12.2, location-report: {area: geographical-area}, hold: 2s, relocate, page: ps,
                            rab-setup: hspa]
                identities: {imsi: %s, rtp-address: %s, gtp-address: %3$s}
                network: {plmn: %s, rncs: [{point-code: 187, lac: %d, sac: %5$d}, {point-code: 189, lac: %5$d}]}
                load: [{rate: 5/s, for: 1s}]
                seed: %5$d
                """;
        Lab one = Lab.of(traffic.formatted("0532aa", "001010000000001..001010000099999", "198.18.0.1", "001-01", 7));
        Lab other =
                Lab.of(traffic.formatted("0532bb", "999990123400000..999990123499999", "198.19.7.7", "999-99", 4711));
        assertEquals(yaml(record(capture(one, null))), yaml(record(capture(other, null))));
        for (MessageType type : List.of(
                MessageType.PAGING,
                MessageType.INITIAL_UE_MESSAGE,
                MessageType.COMMON_ID,
                MessageType.SECURITY_MODE_COMMAND,
                MessageType.DIRECT_TRANSFER,
                MessageType.RELOCATION_REQUEST)) {
            assertNotEquals(one.passes().first(type), other.passes().first(type));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cs | page, common-id, security-mode, rab-setup: amr-12.2, relocate, rnc-starts: iu-release-request |
            ps | page, rab-setup: [hspa, streaming-128k], rab-release: 6, rab-modify: background-64k, srns-context |
            cs | page, direct-transfer: {size: 300, sapi: 3}, direct-transfer: {uplink: 77}, location-report |
            cs | relocate-in: amr-12.2, relocate: {cancel: true}, relocate-out: gsm |
            cs | page, rab-setup: amr-12.2 | rab-failures: 100%
            cs | page, security-mode | security-failures: 100%
            ps | relocate-in: hspa | relocation-failures: 100%
            cs | page | paging-misses: 100%
            """)
    void aReplayAgainstTheSameRncHasTheSameMessages(String domain, String steps, @Nullable String faults)
            throws IOException {
        String rnc = Lab.rnc(faults == null ? "" : faults);
        Lab original = Lab.flow(domain, steps, rnc);
        Recording recording = record(capture(original, null));
        Profile again = ReplayPlan.of(recording, "replay", AS_RECORDED).profile();
        Profile faulty =
                again.with("simulated-rnc", Profile.of("rnc", KNOWN + rnc).section("simulated-rnc"));
        if (faults == null || !faults.startsWith("paging")) {
            new Lab(faulty, 1, true).run().exchanges(original.trace.sequence());
        }
        replay(recording, AS_RECORDED);
    }

    @Test
    void playsEachConnectionAtItsMomentWithItsOwnHold() throws IOException {
        Lab original = Lab.flow(
                "cs", "page, hold: {exponential: 10s}, iu-release", "load: [{rate: 1/s, for: 30s, arrivals: poisson}]");
        Recording recording = record(capture(original, null));
        long first = millis(original, MessageType.PAGING).get(0);
        Lab faster = replay(recording, new ReplaySettings(2, 1, 1, ReplaySettings.MAX_NANOS));
        for (MessageType type : List.of(MessageType.PAGING, MessageType.IU_RELEASE_COMMAND)) {
            List<Long> before = millis(original, type);
            assertEquals(before.size(), millis(faster, type).size());
            for (int i = 0; i < before.size(); i++) {
                assertEquals((before.get(i) - first) / 2.0, millis(faster, type).get(i), 3);
            }
        }
    }

    @Test
    void aConnectionThatOutlastsTheTimersOfSccpIsPlayedToItsEnd() throws IOException {
        Lab original = Lab.flow("ps", "page, rab-setup: hspa, hold: 20m, iu-release");
        Recording recording = record(capture(original, null));
        Lab again = replay(recording, new ReplaySettings(1, 10, 1, ReplaySettings.MAX_NANOS));
        assertEquals(10, again.count(Count.SUCCEEDED));
        assertEquals(1_200_000, millis(again, MessageType.IU_RELEASE_COMMAND).get(0), 1000);
        assertEquals(1, untraced(Profile.of("recorded", yaml(recording))).run().count(Count.SUCCEEDED));
    }

    @Test
    void spreadsTheCopiesAndLoops() throws IOException {
        Recording recording = record(capture(Lab.flow("cs", "page", "load: [{rate: 1/s, for: 2s}]"), null));
        List<Long> pages =
                millis(replay(recording, new ReplaySettings(1, 100, 3, ReplaySettings.MAX_NANOS)), MessageType.PAGING);
        assertEquals(600, Set.copyOf(pages).size());
        assertEquals(6000, pages.get(599), 20);
        assertEquals(
                500,
                replay(recording, new ReplaySettings(1, 100, ReplaySettings.FOREVER, 4_999_000_000L))
                        .count(Count.PLANNED));
    }

    @Test
    void withoutCuesOnlyTheCoreStartsProcedures() throws IOException {
        Lab original = Lab.flow("cs", "page, direct-transfer: {uplink: 9}, rnc-starts: iu-release-request");
        replay(record(capture(original, null), false), AS_RECORDED)
                .exchanges(">Paging <InitialUE-Message >Iu-ReleaseCommand <Iu-ReleaseComplete");
    }

    @Test
    void everyLabCapturePassesAtAThousandTimesItsSize() throws IOException {
        assertPassAtAThousandTimesTheirSize(LabCaptures.both());
    }

    @Test
    void everyPublicCapturePassesAtAThousandTimesItsSize() throws IOException {
        assertPassAtAThousandTimesTheirSize(SharedCaptures.withConnections());
    }

    private void assertPassAtAThousandTimesTheirSize(List<Path> captures) throws IOException {
        ReplaySettings pace = new ReplaySettings(1, 1000, 1, ReplaySettings.MAX_NANOS);
        for (Path file : captures) {
            Recording recording = record(file);
            ReplayPlan replay = ReplayPlan.of(recording, "replay", pace);
            double recorded = replay.flows().stream()
                    .mapToDouble(ReplayPlan.ExpectedCount::recorded)
                    .sum();
            assertEquals(
                    1000 * recorded, untraced(replay.profile()).run().passes().count(Count.SUCCEEDED), file::toString);
            Lab edited = untraced(pace.apply(Profile.of("recorded", yaml(recording))))
                    .run();
            assertEquals(List.of(), edited.summary().judgement().reasons(), file::toString);
            assertClose(1000 * recorded, (double) edited.count(Count.SUCCEEDED));
        }
    }

    /** The capture ends in the middle of every kind of procedure, and of some that failed. */
    @ParameterizedTest
    @ValueSource(strings = {"all-procedures", "busy-hour", "congestion", "negative-tests", "relocation-storm"})
    void whatAReadyProfileLeftUnfinishedStillPasses(String name) throws IOException {
        Path file = Path.of(System.getProperty("iuload.root"), "profiles", name + ".yaml");
        Profile profile = Profile.read(file, new Profile.Overrides("100", "2s", Long.getLong("seed", 1)));
        String faults = "service-time: 20ms, rab-failures: 10%, relocation-failures: 10%, security-failures: 5%";
        Lab lab = untraced(profile.with(
                "simulated-rnc", Profile.of("rnc", KNOWN + Lab.rnc(faults)).section("simulated-rnc")));
        Recording recording = record(capture(lab, Duration.ofSeconds(2)));
        ReplaySettings pace = new ReplaySettings(10, 3, 1, ReplaySettings.MAX_NANOS);
        Lab again = untraced(ReplayPlan.of(recording, "replay", pace).profile()).run();
        assertEquals(List.of(), again.summary().judgement().reasons());
        assertEquals(again.count(Count.PLANNED), again.count(Count.SUCCEEDED));
        Lab edited =
                untraced(pace.apply(Profile.of("recorded", yaml(recording)))).run();
        assertEquals(List.of(), edited.summary().judgement().reasons());
    }

    /** Whatever a damaged capture is taken for, the profile must be one that runs. */
    @Test
    void aDamagedCaptureGivesAProfileOrAReason() throws IOException {
        Path profile = Path.of(System.getProperty("iuload.root"), "profiles/all-procedures.yaml");
        Lab lab = untraced(Profile.read(profile, new Profile.Overrides("20", "1s", 1L)));
        byte[] sound = Files.readAllBytes(capture(lab, null));
        SplittableRandom random = new SplittableRandom(Long.getLong("seed", 1));
        int rounds = Integer.getInteger("rounds", 30);
        int recorded = 0;
        for (int round = 0; round < rounds; round++) {
            byte[] damaged = sound.clone();
            for (int flips = 1 + random.nextInt(200); flips > 0; flips--) {
                damaged[4 + random.nextInt(sound.length - 4)] ^= (byte) (1 << random.nextInt(8));
            }
            try {
                Recording recording = record(Files.write(directory.resolve("damaged"), damaged));
                Plan.check(Profile.of("recorded", yaml(recording)), 1);
                recorded++;
            } catch (RecordingException e) {
                assertTrue(e.getMessage().startsWith("capture: "), e.getMessage());
            }
        }
        assertTrue(recorded > rounds / 4, recorded + " were recorded");
    }
}
