package io.iuload.results;

import io.iuload.results.queue.Entry;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Finds how many UEs and RABs there were at once. Workers are added up each second, so a peak is never above the truth.
 */
final class ConcurrencyPeaks {
    private record Count(long ues, long rabs) {
        Count plus(Count other) {
            return new Count(ues + other.ues, rabs + other.rabs);
        }
    }

    private final Map<Long, Count> bySecond = new HashMap<>();
    private final Map<Integer, Long> lastSecond = new HashMap<>();
    private long mostUesOfOneWorker;
    private long mostRabsOfOneWorker;

    void add(Entry.WorkerInterval interval) {
        mostUesOfOneWorker = Math.max(mostUesOfOneWorker, interval.peakUes());
        mostRabsOfOneWorker = Math.max(mostRabsOfOneWorker, interval.activeRabs());
        Long second = TimeUnit.NANOSECONDS.toSeconds(interval.endNanos());
        if (!second.equals(lastSecond.put(interval.worker(), second))) {
            bySecond.merge(second, new Count(interval.activeUes(), interval.activeRabs()), Count::plus);
        }
    }

    void add(ConcurrencyPeaks other, long offsetNanos) {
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
