package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.metrics.FlowRecord;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.QueueReader;
import io.iuload.results.tally.Tally;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Reads what a summary covers once more, step by step in time, with its workers and runs added up. */
public final class TimeSeries {
    /** One step. The UEs and RABs are those at its end. */
    public static final class Point {
        private final Tally tally = Tally.empty();
        private final Map<Long, Entry.WorkerInterval> lastOfEachWorker = new HashMap<>();
        private long startNanos = Long.MAX_VALUE;
        private long endNanos;
        private long workerNanos;
        private long longestPauseNanos;

        private void add(Entry.WorkerInterval interval, int run, long offsetNanos) {
            tally.add(interval.tally());
            lastOfEachWorker.put((long) run << Integer.SIZE | interval.worker(), interval);
            startNanos = Math.min(startNanos, offsetNanos + interval.startNanos());
            endNanos = Math.max(endNanos, offsetNanos + interval.endNanos());
            workerNanos += interval.endNanos() - interval.startNanos();
            longestPauseNanos = Math.max(longestPauseNanos, interval.longestPauseNanos());
        }

        public Tally tally() {
            return tally;
        }

        public long startNanos() {
            return startNanos;
        }

        public long endNanos() {
            return endNanos;
        }

        public double perSecond(Count count) {
            return endNanos == startNanos ? 0 : (double) tally.count(count) * 1e9 / (double) (endNanos - startNanos);
        }

        public long activeUes() {
            return lastOfEachWorker.values().stream()
                    .mapToLong(Entry.WorkerInterval::activeUes)
                    .sum();
        }

        public long activeRabs() {
            return lastOfEachWorker.values().stream()
                    .mapToLong(Entry.WorkerInterval::activeRabs)
                    .sum();
        }

        public double busyShare() {
            return workerNanos == 0 ? 0 : (double) tally.count(Count.BUSY_NANOS) / (double) workerNanos;
        }

        public long longestPauseNanos() {
            return longestPauseNanos;
        }
    }

    /** One run, with its next interval. */
    private static final class Source {
        private final int index;
        private final Summary.Part part;
        private final QueueReader queue;
        private Entry.@Nullable WorkerInterval head;

        Source(int index, Summary.Part part) throws IOException {
            this.index = index;
            this.part = part;
            queue = new QueueReader(part.directory());
        }

        void advance(Summary summary) throws IOException {
            head = null;
            for (Entry entry = queue.next(); entry != null; entry = queue.next()) {
                // A live run has gone on since the summary was made.
                if (entry instanceof Entry.WorkerInterval interval
                        && summary.window().contains(interval.middleNanos(), part.loadEpochMillis())
                        && part.offsetNanos() + interval.endNanos() <= summary.endNanos()) {
                    head = interval;
                    return;
                }
            }
        }

        long nextNanos() {
            return head == null ? Long.MAX_VALUE : part.offsetNanos() + head.middleNanos();
        }
    }

    /** Workers hand their intervals over in any order, so a step stays open until this many later ones have begun. */
    private static final int OPEN_STEPS = 3;

    private TimeSeries() {}

    /** Takes an interval, and the position of its run among the summary's parts. */
    interface IntervalReader {
        void onInterval(int run, Entry.WorkerInterval interval);
    }

    public static void read(Summary summary, long stepNanos, Consumer<Point> reader) throws IOException {
        TreeMap<Long, Point> open = new TreeMap<>();
        readIntervals(summary, (run, interval) -> {
            long offsetNanos = summary.parts().get(run).offsetNanos();
            long step = (offsetNanos + interval.middleNanos()) / stepNanos;
            step = open.size() == OPEN_STEPS ? Math.max(step, open.firstKey()) : step;
            open.computeIfAbsent(step, key -> new Point()).add(interval, run, offsetNanos);
            if (open.size() > OPEN_STEPS) {
                reader.accept(open.pollFirstEntry().getValue());
            }
        });
        open.values().forEach(reader);
    }

    /** Reads the intervals of all runs, in the order of time as far as each queue has that. */
    static void readIntervals(Summary summary, IntervalReader reader) throws IOException {
        List<Source> sources = new ArrayList<>();
        try {
            for (Summary.Part part : summary.parts()) {
                sources.add(new Source(sources.size(), part));
                sources.get(sources.size() - 1).advance(summary);
            }
            for (Source next = earliest(sources); next.head != null; next = earliest(sources)) {
                reader.onInterval(next.index, next.head);
                next.advance(summary);
            }
        } finally {
            sources.forEach(source -> CloseHelper.quietClose(source.queue));
        }
    }

    /** Reads every record of a flow that ended in the window. */
    public static void readFlows(Summary summary, Consumer<FlowRecord> reader) throws IOException {
        for (Summary.Part part : summary.parts()) {
            try (QueueReader queue = new QueueReader(part.directory())) {
                for (Entry entry = queue.next(); entry != null; entry = queue.next()) {
                    if (entry instanceof Entry.Flows flows) {
                        flows.records().stream()
                                .filter(flow -> summary.window().contains(flow.endNanos(), part.loadEpochMillis()))
                                .forEach(reader);
                    }
                }
            }
        }
    }

    private static Source earliest(List<Source> sources) {
        return Collections.min(sources, Comparator.comparingLong(Source::nextNanos));
    }
}
