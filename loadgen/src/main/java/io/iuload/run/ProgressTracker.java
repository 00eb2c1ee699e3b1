package io.iuload.run;

import io.iuload.metrics.Count;
import io.iuload.metrics.Latency;
import io.iuload.results.queue.Entry;
import io.iuload.results.tally.Tally;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.HdrHistogram.Histogram;

/** Sums the workers' intervals for the progress line, at most once a second. */
final class ProgressTracker {
    private static final long NANOS_PER_SECOND = TimeUnit.SECONDS.toNanos(1);

    private final Consumer<Progress> listener;
    private final Histogram responses = Latency.histogram();
    private final int[] activeUes;
    private final long[] reachedNanos;
    private long shownNanos;
    private long offered;
    private long setUp;
    private long succeeded;
    private long failed;

    ProgressTracker(int workers, Consumer<Progress> listener) {
        this.listener = listener;
        activeUes = new int[workers];
        reachedNanos = new long[workers];
    }

    void add(Entry.WorkerInterval slice) {
        Tally tally = slice.tally();
        offered += tally.count(Count.PLANNED);
        setUp += tally.count(Count.SET_UP);
        succeeded += tally.count(Count.SUCCEEDED);
        failed += tally.count(Count.FAILED);
        tally.procedures().values().forEach(procedure -> responses.add(procedure.response()));
        activeUes[slice.worker()] = slice.activeUes();
        reachedNanos[slice.worker()] = slice.endNanos();
    }

    /** Returns the time up to which every worker has reported. */
    long reachedNanos() {
        return LongStream.of(reachedNanos).min().orElse(0);
    }

    void showIfDue() {
        long reached = reachedNanos();
        if (reached / NANOS_PER_SECOND > shownNanos / NANOS_PER_SECOND) {
            double seconds = (double) (reached - shownNanos) / 1e9;
            long p99 = responses.getTotalCount() == 0 ? 0 : responses.getValueAtPercentile(99);
            listener.accept(new Progress(
                    (double) reached / 1e9,
                    (double) offered / seconds,
                    (double) setUp / seconds,
                    (double) succeeded / seconds,
                    IntStream.of(activeUes).sum(),
                    p99,
                    failed));
            shownNanos = reached;
            offered = 0;
            setUp = 0;
            succeeded = 0;
            responses.reset();
        }
    }
}
