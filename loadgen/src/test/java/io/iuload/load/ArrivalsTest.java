package io.iuload.load;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.iuload.profile.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ArrivalsTest {
    private static final long SECOND = 1_000_000_000;

    @Test
    void aConstantRateIsEvenAndDoesNotDrift() {
        List<Long> times = times(List.of(Segment.of(30_000, 30_000, 10 * SECOND, false)), 0, 1);
        assertEquals(300_000, times.size());
        assertEquals(List.of(0L, 33_333L, 9 * SECOND), List.of(times.get(0), times.get(1), times.get(270_000)));
    }

    @Test
    void aRampFollowsItsIntegralUpAndDownAndAPauseHasNoArrivals() {
        List<Long> times = times(
                List.of(
                        Segment.of(0, 200, 10 * SECOND, false),
                        Segment.of(0, 0, SECOND, false),
                        Segment.of(200, 0, 10 * SECOND, false)),
                0,
                1);
        assertEquals(2000, times.size());
        assertEquals(
                List.of(5 * SECOND, 11 * SECOND, 16 * SECOND),
                List.of(times.get(250), times.get(1000), times.get(1750)));
    }

    @Test
    void poissonGapsAreExponential() {
        List<Long> times = times(List.of(Segment.of(1000, 1000, 100 * SECOND, true)), 0, 1);
        long longGaps = IntStream.range(1, times.size())
                .filter(i -> times.get(i) - times.get(i - 1) > 2_000_000)
                .count();
        assertEquals(100_000, times.size(), 1000);
        assertEquals(Math.exp(-2), (double) longGaps / times.size(), 0.005);
    }

    @Test
    void workersShareOneSchedule() {
        List<Segment> load = List.of(Segment.of(10, 500, 3 * SECOND, true), Segment.of(77, 77, SECOND, false));
        assertEquals(
                times(load, 0, 1),
                IntStream.range(0, 3)
                        .boxed()
                        .flatMap(worker -> times(load, worker, 3).stream())
                        .sorted()
                        .toList());
    }

    private static List<Long> times(List<Segment> load, int worker, int workers) {
        List<Long> times = new ArrayList<>();
        for (Arrivals arrivals = new Arrivals(load, 1, worker, workers);
                arrivals.due() != Arrivals.END;
                arrivals.advance()) {
            times.add(arrivals.due());
        }
        return times;
    }
}
