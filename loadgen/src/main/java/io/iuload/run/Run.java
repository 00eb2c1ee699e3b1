package io.iuload.run;

import io.iuload.capture.Tap;
import io.iuload.engine.RunControl;
import io.iuload.engine.Worker;
import io.iuload.link.EmbeddedAeron;
import io.iuload.link.Url;
import io.iuload.profile.Profile;
import io.iuload.results.Entry;
import io.iuload.results.RunDirectory;
import io.iuload.results.RunLog;
import io.iuload.userplane.Responder;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.AgentTerminationException;
import org.jspecify.annotations.Nullable;

/** One run, from warm-up to the last entry in its queue. */
public final class Run {
    /** Without links the peer is the embedded RNCs. Without a time, the warm-up takes what is left of the first seconds. */
    public record Setup(int workers, Idle idle, long warmUpNanos, List<Url> links) {}

    /** Hears of a run while it goes on. */
    public interface Listener {
        void onProgress(Progress progress);

        void onNote(String text);
    }

    /** From the start of the JVM, so that the load begins within three seconds of the command. */
    private static final long WARM_UNTIL_MILLIS = 2300;

    private static final long RECORDER_PERIOD = TimeUnit.MILLISECONDS.toNanos(5);

    private final Plan plan;
    private final Profile profile;
    private final Setup setup;
    private final Listener listener;
    private final RunControl control;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    public Run(Plan plan, Setup setup, Listener listener) {
        this.plan = plan;
        this.setup = setup;
        this.listener = listener;
        profile = plan.profile();
        control = new RunControl(setup.workers());
    }

    /** Safe from any thread. See {@link RunControl#interrupt()}. */
    public void interrupt() {
        control.interrupt();
    }

    /** What a hot thread threw, which is a fault in iuload. */
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure.get());
    }

    /** An {@link IOException} means that it could not be set up, and that nothing was sent. */
    public void execute(RunDirectory directory, Taps taps) throws IOException {
        long warmUntil = System.nanoTime()
                + TimeUnit.MILLISECONDS.toNanos(
                        WARM_UNTIL_MILLIS - ManagementFactory.getRuntimeMXBean().getUptime());
        Files.writeString(directory.profile(), profile.toYaml());
        // Chronicle takes about as long to load as the warm-up does.
        CompletableFuture<RunLog> opening = CompletableFuture.supplyAsync(() -> open(directory));
        boolean embedded = setup.links().isEmpty();
        try (EmbeddedAeron aeron = embedded
                        ? new EmbeddedAeron(
                                setup.workers() * profile.network().rncs().size())
                        : null;
                Responder responder = profile.network().userPlane() ? new Responder(profile.identities()) : null;
                Peers peers = new Peers(
                        profile.network(),
                        true,
                        setup.links(),
                        embedded ? () -> Tap.NONE : taps.forThread(),
                        this::elapsedNanos)) {
            Testbed testbed = aeron != null
                    ? Testbed.embedded(profile, setup.workers(), aeron::pair, taps, control)
                    : Testbed.linked(profile, setup.workers(), peers, control);
            WarmUp.run(profile, Math.max(warmUntil, System.nanoTime() + setup.warmUpNanos()), control::isInterrupted);
            setup.links().stream().filter(Url::listens).forEach(url -> listener.onNote("listening on " + url.text()));
            List<Agent> threads = new ArrayList<>(testbed.threads());
            if (responder != null) {
                threads.add(responder);
            }
            drive(testbed, threads, opening.join(), peers, taps);
        } finally {
            opening.join().close();
        }
    }

    private long elapsedNanos() {
        return control.hasStarted() ? System.nanoTime() - control.start() : 0;
    }

    private RunLog open(RunDirectory directory) {
        RunLog log = new RunLog(directory);
        log.append(new Entry.Start(
                profile.name(),
                profile.seed(),
                setup.workers(),
                setup.idle().toString(),
                System.currentTimeMillis(),
                plan.thresholds()));
        return log;
    }

    private void drive(Testbed testbed, List<Agent> threads, RunLog log, Peers peers, Taps taps) {
        Recorder recorder = new Recorder(testbed.workers(), log, listener::onProgress);
        Consumer<Entry.LinkEvent> events = event -> {
            log.append(event);
            listener.onNote(event.link() + ": " + event.event());
        };
        List<AgentRunner> runners = threads.stream()
                .map(agent -> new AgentRunner(setup.idle().strategy(), this::onFailure, null, agent))
                .toList();
        runners.forEach(AgentRunner::startOnThread);
        try {
            while (!testbed.isDone() && failure.get() == null) {
                if (taps.drain() == 0) {
                    LockSupport.parkNanos(RECORDER_PERIOD);
                }
                recorder.poll();
                peers.drainEvents(events);
            }
        } finally {
            CloseHelper.closeAll(runners);
        }
        recorder.poll();
        peers.drainEvents(events);
        long loaded =
                testbed.workers().stream().mapToLong(Worker::loadedNanos).max().orElse(0);
        log.append(new Entry.End(loaded, control.isInterrupted(), problem(peers)));
    }

    private void onFailure(Throwable error) {
        failure.compareAndSet(null, error);
        throw new AgentTerminationException();
    }

    private String problem(Peers peers) {
        if (failure.get() != null) {
            return "iuload failed: " + failure.get();
        }
        if (control.hasLinkFailed()) {
            return "no link came up: "
                    + peers.links()
                            .diagnosis()
                            .filter(text -> !text.isEmpty())
                            .orElse(
                                    "Reset: an RNC did not acknowledge it; check the point codes under network, and that it lists only RNCs that are there");
        }
        return control.hasStarted() ? "" : "interrupted before the load began";
    }
}
