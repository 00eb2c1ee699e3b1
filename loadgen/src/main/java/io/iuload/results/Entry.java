package io.iuload.results;

import io.iuload.metrics.Interval;
import io.iuload.profile.Threshold;
import java.util.List;

/** A document of the queue: one start, then the intervals of all workers, then one end unless the run was killed. */
public sealed interface Entry {
    int FORMAT_VERSION = 1;

    /** What a reader needs to judge the run without its profile. */
    record Start(String name, long seed, int workers, String idle, long epochMillis, List<Threshold> thresholds)
            implements Entry {}

    /** One worker's interval. Times are from the start of the load. */
    record Slice(int worker, long startNanos, long endNanos, int activeUes, int peakUes, long longestPause, Tally tally)
            implements Entry {
        public static Slice view(int worker, Interval interval) {
            return new Slice(
                    worker,
                    interval.startNanos(),
                    interval.endNanos(),
                    interval.activeUes(),
                    interval.peakUes(),
                    interval.longestPause(),
                    Tally.view(interval));
        }
    }

    /** Something that happened to a link, at a time from the start of the load, or at 0 before that. */
    record LinkEvent(long nanos, String link, String event) implements Entry {}

    /** The problem is what makes the run invalid whatever its numbers, or else empty. */
    record End(long loadedNanos, boolean interrupted, String problem) implements Entry {}
}
