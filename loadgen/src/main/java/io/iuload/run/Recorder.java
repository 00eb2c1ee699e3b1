package io.iuload.run;

import io.iuload.engine.Worker;
import io.iuload.metrics.Count;
import io.iuload.metrics.Latency;
import io.iuload.results.Entry;
import io.iuload.results.RunLog;
import io.iuload.results.Tally;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** Takes each interval from the workers into the queue, and reports progress. It runs on a thread that may block. */
final class Recorder {
    private final List<Worker> workers;
    private final RunLog log;
    private final Consumer<Progress> listener;
    private final Histogram responses = Latency.histogram();
    private final int[] activeUes;
    private final long[] reachedNanos;
    private long shownNanos;
    private long offered;
    private long ended;
    private long failed;

    Recorder(List<Worker> workers, RunLog log, Consumer<Progress> listener) {
        this.workers = workers;
        this.log = log;
        this.listener = listener;
        activeUes = new int[workers.size()];
        reachedNanos = new long[workers.size()];
    }

    void poll() {
        long reached = Long.MAX_VALUE;
        for (int i = 0; i < workers.size(); i++) {
            int worker = i;
            workers.get(i).meter().drain(interval -> record(Entry.Slice.view(worker, interval)));
            reached = Math.min(reached, reachedNanos[i]);
        }
        if (reached / Worker.INTERVAL_NANOS > shownNanos / Worker.INTERVAL_NANOS) {
            double seconds = (double) (reached - shownNanos) / 1e9;
            long p99 = responses.getTotalCount() == 0 ? 0 : responses.getValueAtPercentile(99);
            listener.accept(new Progress(
                    (double) reached / 1e9,
                    (double) offered / seconds,
                    (double) ended / seconds,
                    IntStream.of(activeUes).sum(),
                    p99,
                    failed));
            shownNanos = reached;
            offered = 0;
            ended = 0;
            responses.reset();
        }
    }

    private void record(Entry.Slice slice) {
        log.append(slice);
        Tally tally = slice.tally();
        offered += tally.count(Count.PLANNED);
        ended += tally.count(Count.SUCCEEDED);
        failed += tally.count(Count.FAILED);
        tally.procedures().values().forEach(procedure -> responses.add(procedure.response()));
        activeUes[slice.worker()] = slice.activeUes();
        reachedNanos[slice.worker()] = slice.endNanos();
    }
}
