package io.iuload.run;

import io.iuload.load.RunControl;
import io.iuload.load.Worker;
import io.iuload.profile.Reporting;
import io.iuload.profile.Units;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.Window;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.QueueWriter;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Takes what the workers measured into the queue. It runs on a thread that may block. */
final class Recorder {
    private final List<Worker> workers;
    private final QueueWriter log;
    private final RunControl control;
    private final RunSession.Listener listener;
    private final ProgressTracker progress;
    private final FlowRecordSampler flows;

    /** This is kept only to judge the run as it goes. */
    private final @Nullable Summary summarySoFar;

    private boolean begun;
    private String writeProblem = "";
    private String earlyStopReason = "";

    Recorder(
            List<Worker> workers,
            QueueWriter log,
            RunControl control,
            RunSession.Listener listener,
            Entry.Start start,
            Reporting reporting) {
        this.workers = workers;
        this.log = log;
        this.control = control;
        this.listener = listener;
        progress = new ProgressTracker(workers.size(), listener::onProgress);
        flows = new FlowRecordSampler(reporting.flowRecords(), this::append);
        summarySoFar = reporting.stopEarly() ? new Summary(start, Window.ALL) : null;
    }

    void poll() {
        if (!begun && control.hasStarted()) {
            begun = true;
            append(new Entry.LoadStart(
                    System.currentTimeMillis() - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - control.start())));
        }
        long reachedNanos = progress.reachedNanos();
        for (int i = 0; i < workers.size(); i++) {
            int worker = i;
            workers.get(i).meter().drainFlows(flows::add);
            workers.get(i).meter().drain(interval -> record(Entry.WorkerInterval.view(worker, interval)));
        }
        if (progress.reachedNanos() > reachedNanos) {
            flows.flush();
            progress.showIfDue();
            stopIfPassIsImpossible();
        }
    }

    private void record(Entry.WorkerInterval interval) {
        append(interval);
        progress.add(interval);
        if (summarySoFar != null) {
            summarySoFar.add(interval);
        }
    }

    private void stopIfPassIsImpossible() {
        if (summarySoFar != null && !control.isInterrupted()) {
            earlyStopReason = Judgement.whyPassIsImpossible(summarySoFar, progress.reachedNanos())
                    .orElse("");
            if (!earlyStopReason.isEmpty()) {
                stop(earlyStopReason);
            }
        }
    }

    /** After the first failure nothing more is written, so that the queue has no gap. */
    void append(Entry entry) {
        listener.onEntry(entry);
        try {
            if (writeProblem.isEmpty()) {
                log.append(entry);
            }
        } catch (IOException e) {
            writeProblem = e.getMessage() + "; the results end at " + Units.time(progress.reachedNanos());
            stop(writeProblem);
        }
    }

    private void stop(String reason) {
        listener.onNote("Stopping: " + reason);
        control.stop();
    }

    /** The run's own problem comes before that of the disk. */
    void end(String runProblem) {
        poll();
        flows.flush();
        long loadedNanos = workers.stream().mapToLong(Worker::loadedNanos).max().orElse(0);
        try {
            log.append(new Entry.End(
                    writeProblem.isEmpty() ? loadedNanos : Math.min(loadedNanos, progress.reachedNanos()),
                    control.isInterrupted(),
                    runProblem.isEmpty() ? writeProblem : runProblem,
                    earlyStopReason));
        } catch (IOException e) {
            listener.onNote("warning: " + e.getMessage());
        }
    }
}
