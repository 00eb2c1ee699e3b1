package io.iuload.flow;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.metrics.Count;
import io.iuload.profile.Profile;
import io.iuload.run.Lab;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A peer that stalls for less than the timers costs no flow, however full the links get meanwhile. */
class StallTest {
    private static final int LINK_MESSAGES = 2000;

    private static Profile stored(String name) throws IOException {
        Path file = Path.of(System.getProperty("iuload.root"), "loadgen/src/test/resources/verdicts", name);
        return Profile.read(file, Profile.Overrides.NONE);
    }

    private static Lab withShortLinks(Profile profile, int workers) {
        Lab lab = new Lab(profile, workers, false);
        lab.wires.forEach(wire -> wire.capacity = LINK_MESSAGES);
        return lab;
    }

    @ParameterizedTest
    @CsvSource({"lost-release.yaml, 1", "lost-relocation.yaml, 1", "lost-relocation.yaml, 2"})
    void everyFlowSucceedsAndNoMessageIsLost(String name, int workers) throws IOException {
        Lab lab = withShortLinks(stored(name), workers).run().passes();
        assertNotEquals(0, lab.count(Count.BACK_PRESSURED));
        assertEquals(0, lab.total().lost().total());
    }

    @Test
    void aLinkThatStaysFullFailsFlowsAsLinkFullAndLeavesNothingBehind() {
        Lab lab =
                Lab.flow("cs", "page, hold: 2s", "load: {rate: 100/s, for: 1s}", "timers: {link-full: 1s, answer: 1h}");
        lab.runUntil(Duration.ofMillis(1500)).wires.get(0).capacity = 0;
        lab.runUntil(Duration.ofSeconds(6)).wires.get(0).capacity = LINK_MESSAGES;
        // The first release finds the link not yet full, and is answered in the end.
        assertEquals(Map.of("link-full", 99L), lab.run().total().flowFailures().asMap());
        assertEquals(0, lab.settle().held());
    }

    @Test
    void uesInAClosedLoopDoNotStartWhileTheLinkIsFull() {
        Lab lab = Lab.of("""
                flows: {f: {steps: [location-update]}}
                subscribers: {imsi: 001010000000001..001010000005000, k: %1$s, opc: %1$s}
                load: {population: 2000, fill: unlimited, for: 2s}
                """.formatted("1f".repeat(16)));
        lab.wires.forEach(wire -> {
            wire.capacity = 1;
            wire.delayNanos = 10_000_000;
        });
        assertTrue(
                lab.runUntil(Duration.ofMillis(1500)).count(Count.PLANNED) < 500,
                lab.total().counts()::toString);
    }

    @Test
    void aMessageThatCrossesTheReleaseIsNotUnexpected() throws IOException {
        Lab lab = new Lab(stored("relocate-out-ps.yaml"), 1, true).run().passes();
        assertEquals(1, lab.total().events().get("messages-crossing-a-release"));
    }
}
