package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Profile;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every procedure at once, over links that delay, lose, reorder, repeat and fill up, with resets in between. */
class SimulationTest {
    private static final String PROFILE = """
            flows:
              cs:
                weight: 400
                steps:
                  - page: {repeats: 1}
                  - security-mode: {fault: {kind: unknown-ie-reject, share: 5%}}
                  - rab-setup: {bearer: amr-12.2, wait: false}
                  - location-report: on-change
                  - choose:
                      - steps: [relocate]
                      - steps: [relocate: {cancel: true, wait: false}, rab-modify: urgent]
                      - steps: [rab-release: {wait: false}, rab-setup: urgent]
                      - steps: [location-related-data, direct-transfer, location-report]
                      - steps: [relocate-out: gsm]
                  - hold: {exponential: 200ms}
              ps:
                weight: 300
                domain: ps
                steps:
                  - relocate-in: [elastic, streaming-128k]
                  - choose:
                      - steps: [relocate, srns-context]
                      - steps: [relocate: ue-not-involved, data-volume-report]
                      - steps: [rnc-starts: rab-modify-request, rab-release]
                      - steps: [reset-resource]
                  - hold: 0s
              both:
                weight: 200
                steps:
                  - page
                  - page: {domain: ps, wait: false}
                  - rab-setup: amr-12.2
                  - hold: {exponential: 50ms}
                  - rab-setup: {bearer: elastic, wait: false}
                  - choose:
                      - steps: [relocate, relocate]
                      - steps: [relocate: {wait: false}, hold: {exponential: 10ms}, iu-release: {domain: ps}]
                      - steps: [relocate: {answer: reject}, relocate-out]
                  - iu-release
              callers: {steps: [initial-ue, common-id, rab-setup: video-64k, hold: 100ms]}
              resets: {weight: 0.1, steps: [page, choose: [{steps: [reset]}, {steps: [rnc-starts: reset]}]]}
            bearers:
              urgent: {like: amr-12.2, priority: {level: 2, may-pre-empt: true}}
              elastic: {like: interactive-384k, report-data-volume: true, alternative-max-bit-rate: any}
            load: [{rate: 2000/s, for: 52s, arrivals: poisson}]
            drain: 5m
            simulated-rnc:
              service-time: 1ms
              capacity: 6000/s
              limits: {rabs: 700, downlink: 60M}
              tqueuing: 300ms
              callers: {cs: 20/s}
              rab-failures: 1%
              rab-queuing: 2%
              directed-retries: 1%
              relocation-failures: 2%
              relocation-rab-failures: 2%
              relocation-losses: 0.5%
              starts:
                relocation: {share: 5%, after: 20ms}
                rab-release-request: {share: 3%, after: 15ms}
                rab-modify-request: {share: 3%, after: 15ms}
                iu-release-request: {share: 2%, after: 25ms}
                reset-resource: {share: 1%, after: 10ms}
                service-area-change: {share: 5%, after: 30ms}
            seed:\s""";

    /** Give -Dseed=N to repeat a failure, or to try another. */
    static LongStream seeds() {
        return LongStream.of(Long.getLong("seed", 1));
    }

    @ParameterizedTest(name = "-Dseed={0}")
    @MethodSource("seeds")
    void overTroubledLinksEveryFlowIsAccountedForAndNothingIsLeftBehind(long seed) {
        Lab lab = new Lab(Profile.of("simulation", PROFILE + seed), 2, false).runUntil(Duration.ofMillis(1));
        Random random = new Random(seed);
        lab.wires.forEach(wire -> wire.fate = message -> fate(random));
        for (int second = 5; second < 50; second += 5) {
            Wire wire = lab.runUntil(Duration.ofSeconds(second)).wires.get(random.nextInt(lab.wires.size()));
            wire.capacity = 0;
            lab.runUntil(Duration.ofMillis(1000L * second + random.nextInt(1500)));
            wire.capacity = Integer.MAX_VALUE;
        }
        assertAccountedFor(lab.run(), seed);
        assertTrue(
                lab.count(Count.UNEXPECTED) > 1000 && lab.total().flowFailures().get("reset") > 0, "-Dseed=" + seed);
    }

    /** Procedures cross all the time here, and no check may take that for a breach. */
    @ParameterizedTest(name = "-Dseed={0}")
    @MethodSource("seeds")
    void overSoundLinksAnRncThatBehavesBreaksNoRule(long seed) {
        Lab lab = new Lab(Profile.of("simulation", PROFILE + seed), 2, false);
        Random random = new Random(seed);
        lab.wires.forEach(wire -> wire.delayNanos = random.nextInt(4_000_000));
        assertAccountedFor(lab.run(), seed);
        assertEquals(Map.of(), lab.total().violations(), "-Dseed=" + seed);
    }

    @ParameterizedTest(name = "-Dseed={0}")
    @MethodSource("seeds")
    void corruptMessagesCrashNeitherRole(long seed) {
        Lab lab = new Lab(Profile.of("simulation", PROFILE + seed), 1, false).runUntil(Duration.ofMillis(1));
        Random random = new Random(seed);
        lab.wires.forEach(wire -> wire.fate = message -> {
            if (random.nextInt(20) == 0) {
                message[random.nextInt(message.length)] ^= (byte) (1 << random.nextInt(8));
            }
            return new long[1];
        });
        assertAccountedFor(lab.run(), seed);
    }

    private static long[] fate(Random random) {
        long delay = random.nextInt(100_000);
        return switch (random.nextInt(1000)) {
            case 0, 1 -> new long[0];
            case 2, 3 -> new long[] {delay, delay + random.nextInt(50_000_000)};
            case 4 -> new long[] {random.nextLong(15_000_000_000L)};
            case 5, 6, 7, 8 -> new long[] {random.nextInt(20_000_000)};
            default -> new long[] {0};
        };
    }

    private static void assertAccountedFor(Lab lab, long seed) {
        String repeat = "-Dseed=" + seed + " " + lab.total().counts() + "; "
                + lab.total().flowFailures();
        assertTrue(lab.count(Count.PLANNED) > 100_000 && lab.count(Count.SUCCEEDED) > 20_000, repeat);
        assertEquals(0, lab.total().openFlows() + lab.count(Count.UNFINISHED), repeat);
        lab.total()
                .procedures()
                .forEach((name, procedure) -> assertEquals(
                        procedure.attempted(),
                        Stream.of(Outcome.values()).mapToLong(procedure::count).sum(),
                        name + " " + repeat));
        lab.wires.forEach(wire -> wire.fate = null);
        assertEquals(0, lab.settle().held(), repeat);
    }
}
