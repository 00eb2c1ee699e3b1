package io.iuload.results;

import static java.util.Objects.requireNonNull;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A whole run, added up from its queue. */
public final class Summary {
    private final Tally total = Tally.empty();

    /** By the second in which an interval ended, then by worker. */
    private final Map<Long, Map<Integer, Integer>> activeUes = new HashMap<>();

    private final List<Entry.LinkEvent> linkEvents = new ArrayList<>();
    private Entry.@Nullable Start start;
    private Entry.@Nullable End end;
    private long elapsedNanos;
    private long longestPause;
    private int peakOfOneWorker;

    public static Summary read(RunDirectory directory) throws IOException {
        Summary summary = new Summary();
        RunLog.read(directory, summary::add);
        if (summary.start == null) {
            throw new FileSystemException(directory.path().toString(), null, "its queue is empty or damaged");
        }
        if (summary.end == null) {
            summary.countOpenAsUnfinished();
        }
        return summary;
    }

    public void add(Entry entry) {
        if (entry instanceof Entry.Start first) {
            start = first;
        } else if (entry instanceof Entry.End last) {
            end = last;
        } else if (entry instanceof Entry.LinkEvent event) {
            linkEvents.add(event);
        } else if (entry instanceof Entry.Slice slice) {
            total.add(slice.tally());
            elapsedNanos = Math.max(elapsedNanos, slice.endNanos());
            longestPause = Math.max(longestPause, slice.longestPause());
            peakOfOneWorker = Math.max(peakOfOneWorker, slice.peakUes());
            activeUes
                    .computeIfAbsent(TimeUnit.NANOSECONDS.toSeconds(slice.endNanos()), second -> new HashMap<>())
                    .putIfAbsent(slice.worker(), slice.activeUes());
        }
    }

    /** Only for a run that was killed or is still going. One that ended has counted these itself. */
    private void countOpenAsUnfinished() {
        total.counts().add(Count.UNFINISHED.key(), total.openFlows());
        total.procedures()
                .values()
                .forEach(procedure -> procedure.counts().add(Outcome.UNFINISHED.key(), procedure.open()));
    }

    public Entry.Start start() {
        return requireNonNull(start);
    }

    public Optional<Entry.End> end() {
        return Optional.ofNullable(end);
    }

    public List<Entry.LinkEvent> linkEvents() {
        return linkEvents;
    }

    public Tally total() {
        return total;
    }

    /** For how long flows arrived. */
    public double seconds() {
        return (double) end().map(Entry.End::loadedNanos).orElse(elapsedNanos) / 1e9;
    }

    /** With the time that the last flows took to end. */
    public double elapsedSeconds() {
        return (double) elapsedNanos / 1e9;
    }

    /** Exact for one worker. For several it is sampled each second, so it is never above the truth. */
    public long peakUes() {
        long sampled = activeUes.values().stream()
                .mapToLong(workers ->
                        workers.values().stream().mapToLong(Integer::longValue).sum())
                .max()
                .orElse(0);
        return Math.max(sampled, peakOfOneWorker);
    }

    public long longestPause() {
        return longestPause;
    }

    public double allocatedBytesPerMessage() {
        long messages = total.count(Count.SENT) + total.count(Count.RECEIVED);
        return messages == 0 ? 0 : (double) total.count(Count.ALLOCATED_BYTES) / (double) messages;
    }

    public Judgement judgement() {
        return Judgement.of(this);
    }
}
