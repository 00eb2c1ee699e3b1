package io.iuload.run;

import io.iuload.capture.Capture;
import io.iuload.engine.RunControl;
import io.iuload.engine.Worker;
import io.iuload.link.EmbeddedAeron;
import io.iuload.profile.Profile;
import io.iuload.results.Entry;
import io.iuload.results.RunDirectory;
import io.iuload.results.RunLog;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.agrona.concurrent.AgentRunner;
import org.jspecify.annotations.Nullable;

/** One run against embedded simulated RNCs, from warm-up to the last entry in its queue. */
public final class Run {
    /** From the start of the JVM, so that the load begins within three seconds of the command. */
    private static final long WARM_UNTIL_MILLIS = 2300;

    private static final long RECORDER_PERIOD = TimeUnit.MILLISECONDS.toNanos(5);

    private final Plan plan;
    private final int workerCount;
    private final Idle idle;
    private final long warmUpNanos;
    private final RunControl control;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** Without a time for it, the warm-up takes what is left of the first seconds. */
    public Run(Plan plan, int workerCount, Idle idle, long warmUpNanos) {
        this.warmUpNanos = warmUpNanos;
        this.plan = plan;
        this.workerCount = workerCount;
        this.idle = idle;
        control = new RunControl(workerCount);
    }

    /** Safe from any thread. See {@link RunControl#interrupt()}. */
    public void interrupt() {
        control.interrupt();
    }

    /** What a hot thread threw, which is a fault in iuload. */
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure.get());
    }

    public void execute(RunDirectory directory, @Nullable Capture capture, Consumer<Progress> listener)
            throws IOException {
        Profile profile = plan.profile();
        long warmUntil = System.nanoTime()
                + TimeUnit.MILLISECONDS.toNanos(
                        WARM_UNTIL_MILLIS - ManagementFactory.getRuntimeMXBean().getUptime());
        Files.writeString(directory.profile(), profile.toYaml());
        // Chronicle takes about as long to load as the warm-up does.
        CompletableFuture<RunLog> opening = CompletableFuture.supplyAsync(() -> open(directory));
        int rncs = profile.network().rncs().size();
        try (EmbeddedAeron aeron = new EmbeddedAeron((workerCount + 1) * rncs)) {
            List<EmbeddedAeron.Pair> scratch =
                    Stream.generate(aeron::pair).limit(rncs).toList();
            List<EmbeddedAeron.Pair> links = Stream.generate(aeron::pair)
                    .limit((long) workerCount * rncs)
                    .toList();
            Testbed testbed = Testbed.build(profile, links, capture, control);
            WarmUp.run(profile, scratch, Math.max(warmUntil, System.nanoTime() + warmUpNanos), control);
            drive(testbed, opening.join(), capture, listener);
        } finally {
            opening.join().close();
        }
    }

    private RunLog open(RunDirectory directory) {
        RunLog log = new RunLog(directory);
        Profile profile = plan.profile();
        log.append(new Entry.Start(
                profile.name(),
                profile.seed(),
                workerCount,
                idle.toString(),
                System.currentTimeMillis(),
                plan.thresholds()));
        return log;
    }

    private void drive(Testbed testbed, RunLog log, @Nullable Capture capture, Consumer<Progress> listener) {
        Recorder recorder = new Recorder(testbed.workers(), log, listener);
        List<AgentRunner> runners = Stream.concat(Stream.of(testbed.rncs()), testbed.workers().stream())
                .map(agent -> new AgentRunner(idle.strategy(), this::onFailure, null, agent))
                .toList();
        runners.forEach(AgentRunner::startOnThread);
        try {
            while (!testbed.isDone() && failure.get() == null) {
                if (capture == null || capture.drain() == 0) {
                    LockSupport.parkNanos(RECORDER_PERIOD);
                }
                recorder.poll();
            }
        } finally {
            CloseHelper.closeAll(runners);
        }
        recorder.poll();
        long loaded =
                testbed.workers().stream().mapToLong(Worker::loadedNanos).max().orElse(0);
        log.append(new Entry.End(loaded, control.isInterrupted(), problem()));
    }

    private void onFailure(Throwable error) {
        failure.compareAndSet(null, error);
        throw new org.agrona.concurrent.AgentTerminationException();
    }

    private String problem() {
        if (failure.get() != null) {
            return "iuload failed: " + failure.get();
        }
        if (control.hasLinkFailed()) {
            return "no link came up: an RNC did not acknowledge Reset";
        }
        return control.hasStarted() ? "" : "interrupted before the load began";
    }
}
