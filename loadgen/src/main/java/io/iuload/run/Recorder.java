package io.iuload.run;

import io.iuload.load.RunControl;
import io.iuload.load.Worker;
import io.iuload.profile.Reporting;
import io.iuload.profile.Units;
import io.iuload.results.Entry;
import io.iuload.results.Judgement;
import io.iuload.results.RunLog;
import io.iuload.results.Summary;
import io.iuload.results.Window;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Takes what the workers measured into the queue. It runs on a thread that may block. */
final class Recorder {
    private final List<Worker> workers;
    private final RunLog log;
    private final RunControl control;
    private final Rig.Listener listener;
    private final Gauge gauge;
    private final FlowSelection flows;

    /** Kept only to judge the run as it goes. */
    private final @Nullable Summary soFar;

    private boolean begun;
    private String problem = "";
    private String miss = "";

    Recorder(
            List<Worker> workers,
            RunLog log,
            RunControl control,
            Rig.Listener listener,
            Entry.Start start,
            Reporting reporting) {
        this.workers = workers;
        this.log = log;
        this.control = control;
        this.listener = listener;
        gauge = new Gauge(workers.size(), listener::onProgress);
        flows = new FlowSelection(reporting.flowRecords(), this::append);
        soFar = reporting.stopEarly() ? new Summary(start, Window.ALL) : null;
    }

    void poll() {
        if (!begun && control.hasStarted()) {
            begun = true;
            append(new Entry.Load(
                    System.currentTimeMillis() - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - control.start())));
        }
        long reached = gauge.reachedNanos();
        for (int i = 0; i < workers.size(); i++) {
            int worker = i;
            workers.get(i).meter().drainFlows(flows::add);
            workers.get(i).meter().drain(interval -> record(Entry.Slice.view(worker, interval)));
        }
        if (gauge.reachedNanos() > reached) {
            flows.flush();
            gauge.show();
            judge();
        }
    }

    private void record(Entry.Slice slice) {
        append(slice);
        gauge.add(slice);
        if (soFar != null) {
            soFar.add(slice);
        }
    }

    private void judge() {
        if (soFar != null && !control.isInterrupted()) {
            miss = Judgement.beyondHope(soFar, gauge.reachedNanos()).orElse("");
            if (!miss.isEmpty()) {
                stop(miss);
            }
        }
    }

    /** After the first failure nothing more is written, so that the queue has no gap. */
    void append(Entry entry) {
        listener.onEntry(entry);
        try {
            if (problem.isEmpty()) {
                log.append(entry);
            }
        } catch (IOException e) {
            problem = e.getMessage() + "; the results end at " + Units.time(gauge.reachedNanos());
            stop(problem);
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
        long loaded = workers.stream().mapToLong(Worker::loadedNanos).max().orElse(0);
        try {
            log.append(new Entry.End(
                    problem.isEmpty() ? loaded : Math.min(loaded, gauge.reachedNanos()),
                    control.isInterrupted(),
                    runProblem.isEmpty() ? problem : runProblem,
                    miss));
        } catch (IOException e) {
            listener.onNote("warning: " + e.getMessage());
        }
    }
}
