package io.iuload.results.queue;

import io.iuload.metrics.FlowRecord;
import io.iuload.metrics.Interval;
import io.iuload.profile.Profile;
import io.iuload.profile.Threshold;
import io.iuload.results.tally.Tally;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A document of the queue: one start, then the intervals of all workers, then one end unless the run was killed. */
public sealed interface Entry {
    int FORMAT_VERSION = 1;

    /** What a reader needs to judge the run without its profile. The settings are for people to read. */
    record Start(
            String name,
            long seed,
            int workers,
            String idle,
            long epochMillis,
            List<Threshold> thresholds,
            long intervalNanos,
            List<Span> phases,
            boolean closedLoop,
            Map<String, String> settings,
            LoadIntent intent)
            implements Entry {
        public Start with(List<Threshold> otherThresholds, LoadIntent otherIntent) {
            return new Start(
                    name,
                    seed,
                    workers,
                    idle,
                    epochMillis,
                    otherThresholds,
                    intervalNanos,
                    phases,
                    closedLoop,
                    settings,
                    otherIntent);
        }

        /** Returns where the planned load ends. */
        public long loadEndNanos() {
            return phases.stream().mapToLong(Span::endNanos).max().orElse(Long.MAX_VALUE);
        }

        public static Start of(
                Profile profile, List<Threshold> thresholds, int workers, String idle, Map<String, String> settings) {
            return new Start(
                    profile.name(),
                    profile.seed(),
                    workers,
                    idle,
                    System.currentTimeMillis(),
                    thresholds,
                    profile.reporting().intervalNanos(),
                    profile.load().phases().stream()
                            .map(phase -> new Span(phase.name(), phase.startNanos(), phase.endNanos()))
                            .toList(),
                    profile.load().isClosedLoop(),
                    settings,
                    LoadIntent.of(profile, false));
        }
    }

    /**
     * How the run goes together with others.
     *
     * @param startAtMillis when its load was to begin, or 0
     * @param plan the same for all shards of one load
     */
    record Shard(int number, int count, long startAtMillis, String plan) implements Entry {
        public static final Shard WHOLE = new Shard(1, 1, 0, "");

        public static Shard of(Profile profile, @Nullable Instant startAt) {
            return new Shard(
                    profile.shard().number(),
                    profile.shard().count(),
                    startAt == null ? 0 : startAt.toEpochMilli(),
                    profile.fingerprint());
        }
    }

    /** A sentence about the plan, which every report of the run repeats. */
    record Warning(String text) implements Entry {}

    /** When the load began, by the wall clock. All times in nanoseconds count from then. */
    record LoadStart(long epochMillis) implements Entry {}

    /** One worker's interval. */
    record WorkerInterval(
            int worker,
            long startNanos,
            long endNanos,
            int activeUes,
            int peakUes,
            int activeRabs,
            long longestPauseNanos,
            Tally tally)
            implements Entry {
        public static WorkerInterval view(int worker, Interval interval) {
            return new WorkerInterval(
                    worker,
                    interval.startNanos(),
                    interval.endNanos(),
                    interval.activeUes(),
                    interval.peakUes(),
                    interval.activeRabs(),
                    interval.longestPauseNanos(),
                    Tally.view(interval));
        }

        /** An interval ends a little late, so this is the time by which it is placed. */
        public long middleNanos() {
            return (startNanos + endNanos) / 2;
        }
    }

    /** Flows that have ended. */
    record Flows(List<FlowRecord> records) implements Entry {}

    /** Something that happened to a link, or at 0 before the load. */
    record LinkEvent(long nanos, String link, String event) implements Entry {}

    /** The last entry. A problem makes the run invalid whatever its numbers. Both texts may be empty. */
    record End(long loadedNanos, boolean interrupted, String problem, String earlyStopReason) implements Entry {}
}
