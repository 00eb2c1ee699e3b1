package io.iuload.capacity;

import static io.iuload.results.Judgement.Verdict.FAIL;
import static io.iuload.results.Judgement.Verdict.INVALID;
import static io.iuload.results.Judgement.Verdict.PASS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.results.Capacity;
import io.iuload.results.Judgement;
import io.iuload.results.Trial;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The search against peers whose limits are known. */
class CapacitySearchTest {
    private static final CapacitySearch.Bounds BOUNDS = new CapacitySearch.Bounds(1000, 3, 1e6, 0.02, 40);

    @ParameterizedTest
    @ValueSource(doubles = {4, 500, 999, 1000, 5000, 30_000, 900_000})
    void itEndsWithinTheResolutionBelowTheLimitAndRepeatsBothEnds(double limit) {
        Capacity found = search(BOUNDS, (trial, rate) -> rate <= limit ? PASS : FAIL);

        assertFound(limit, found);
        for (Trial end : List.of(found.highestPassed(), found.lowestNotPassed())) {
            assertEquals(
                    2,
                    found.trials().stream()
                            .filter(each -> each.flowsPerSecond() == end.flowsPerSecond())
                            .count());
        }
    }

    @Test
    void oneTrialThatNoiseHasSpoiltIsOutvotedWhereverItComes() {
        for (int spoilt = 0; spoilt < 12; spoilt++) {
            for (Judgement.Verdict wrong : Judgement.Verdict.values()) {
                int which = spoilt;
                assertFound(5000, search(BOUNDS, (trial, rate) -> trial == which ? wrong : rate <= 5000 ? PASS : FAIL));
            }
        }
    }

    @Test
    void aGeneratorAtItsLimitGivesOnlyALowerBound() {
        Capacity found = search(BOUNDS, (trial, rate) -> rate <= 7000 ? PASS : rate < 20_000 ? INVALID : FAIL);

        assertEquals(Capacity.Ending.GENERATOR_LIMIT, found.ending());
        assertTrue(found.statement().startsWith("The peer carries at least 6,9"), found.statement());
    }

    @Test
    void itKeepsToItsBounds() {
        Capacity capped = search(new CapacitySearch.Bounds(1000, 3, 5000, 0.02, 40), (trial, rate) -> PASS);
        Capacity brief =
                search(new CapacitySearch.Bounds(1000, 3, 1e6, 0.02, 5), (trial, rate) -> rate < 5000 ? PASS : FAIL);
        Capacity none = search(BOUNDS, (trial, rate) -> FAIL);

        assertEquals(List.of(5000.0, true), List.of(capped.flowsPerSecond(), capped.isLowerBound()));
        assertEquals(
                List.of(5, Capacity.Ending.TRIALS_USED), List.of(brief.trials().size(), brief.ending()));
        assertEquals(List.of(0.0, FAIL), List.of(none.flowsPerSecond(), none.verdict()));
    }

    private static void assertFound(double limit, Capacity found) {
        assertEquals(Capacity.Ending.FOUND, found.ending());
        assertTrue(found.flowsPerSecond() <= limit && found.flowsPerSecond() * 1.02 > limit, found::toString);
    }

    private static Capacity search(CapacitySearch.Bounds bounds, BiFunction<Integer, Double, Judgement.Verdict> peer) {
        CapacitySearch search = new CapacitySearch(bounds);
        for (int trial = 0; search.next().isPresent(); trial++) {
            double rate = search.next().getAsDouble();
            search.add(new Trial("", rate, peer.apply(trial, rate), List.of("why"), List.of(), "", 1, 0, 0, Map.of()));
        }
        return search.result(false);
    }
}
