package io.iuload.results;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** How many UEs and RABs there were at once. Workers are added up each second, so a peak is never above the truth. */
final class Census {
    private record Count(long ues, long rabs) {
        Count plus(Count other) {
            return new Count(ues + other.ues, rabs + other.rabs);
        }
    }

    private final Map<Long, Count> bySecond = new HashMap<>();
    private final Map<Integer, Long> lastSecond = new HashMap<>();
    private long mostUesOfOneWorker;
    private long mostRabsOfOneWorker;

    void add(Entry.Slice slice) {
        mostUesOfOneWorker = Math.max(mostUesOfOneWorker, slice.peakUes());
        mostRabsOfOneWorker = Math.max(mostRabsOfOneWorker, slice.activeRabs());
        Long second = TimeUnit.NANOSECONDS.toSeconds(slice.endNanos());
        if (!second.equals(lastSecond.put(slice.worker(), second))) {
            bySecond.merge(second, new Count(slice.activeUes(), slice.activeRabs()), Count::plus);
        }
    }

    void add(Census other, long offsetNanos) {
        mostUesOfOneWorker = Math.max(mostUesOfOneWorker, other.mostUesOfOneWorker);
        mostRabsOfOneWorker = Math.max(mostRabsOfOneWorker, other.mostRabsOfOneWorker);
        other.bySecond.forEach((second, count) ->
                bySecond.merge(second + TimeUnit.NANOSECONDS.toSeconds(offsetNanos), count, Count::plus));
    }

    long peakUes() {
        return bySecond.values().stream().mapToLong(Count::ues).reduce(mostUesOfOneWorker, Math::max);
    }

    long peakRabs() {
        return bySecond.values().stream().mapToLong(Count::rabs).reduce(mostRabsOfOneWorker, Math::max);
    }
}
