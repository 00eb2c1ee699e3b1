package io.iuload.run;

import static java.util.Objects.requireNonNull;

import io.iuload.load.RunControl;
import io.iuload.profile.Profile;
import io.iuload.results.Entry;
import io.iuload.results.Intent;
import io.iuload.results.RunDirectory;
import io.iuload.results.RunLog;
import io.iuload.transport.link.EmbeddedAeron;
import io.iuload.userplane.Responder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.AgentTerminationException;
import org.jspecify.annotations.Nullable;

/** One run, from its set-up to the last entry in its queue. */
final class Run {
    private static final long RECORDER_PERIOD = TimeUnit.MILLISECONDS.toNanos(5);

    private final Rig rig;
    private final Rig.Setup setup;
    private final Plan plan;
    private final Profile profile;
    private final RunControl control;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    Run(Rig rig, Plan plan, RunControl control) {
        this.rig = rig;
        this.plan = plan;
        this.control = control;
        setup = rig.setup;
        profile = plan.profile();
    }

    void execute(RunDirectory directory) throws IOException {
        RunDirectory.write(directory.profile(), profile.toYaml());
        Entry.Start start = Entry.Start.of(
                        profile,
                        plan.thresholds(),
                        setup.workers(),
                        setup.threads().idle().toString(),
                        Conditions.of(plan, setup))
                .with(plan.thresholds(), Intent.of(profile, plan.endless()));
        // Chronicle takes about as long to load as the warm-up does.
        CompletableFuture<RunLog> opening = CompletableFuture.supplyAsync(() -> open(directory, start));
        try (EmbeddedAeron aeron = setup.links().isEmpty()
                        ? new EmbeddedAeron(
                                setup.workers() * profile.network().rncs().size())
                        : null;
                Responder responder = profile.network().userPlane() && (aeron != null || plan.side() == Plan.Side.CORE)
                        ? new Responder(profile.identities())
                        : null) {
            Peers peers = rig.peers(plan);
            Testbed testbed = aeron != null
                    ? Testbed.embedded(profile, setup.workers(), aeron.pairs(), setup.taps(), control)
                    : Testbed.linked(profile, setup.workers(), peers, control);
            rig.warmUp(plan);
            List<Agent> threads = new ArrayList<>(testbed.threads());
            if (responder != null) {
                threads.add(responder);
            }
            drive(
                    testbed,
                    threads,
                    new Recorder(testbed.workers(), opened(opening), control, rig.listener, start, profile.reporting()),
                    peers);
        } finally {
            opening.thenAccept(RunLog::close).exceptionally(reported -> null).join();
        }
    }

    private RunLog open(RunDirectory directory, Entry.Start start) {
        try {
            RunLog log = RunLog.begin(directory, start);
            if (profile.shard().count() > 1 || setup.startAt() != null) {
                log.append(Entry.Shard.of(profile, setup.startAt()));
            }
            return log;
        } catch (IOException e) {
            throw new CompletionException(e);
        }
    }

    private static RunLog opened(CompletableFuture<RunLog> opening) throws IOException {
        try {
            return opening.join();
        } catch (CompletionException e) {
            throw new IOException(requireNonNull(e.getCause()).getMessage(), e);
        }
    }

    private void drive(Testbed testbed, List<Agent> threads, Recorder recorder, Peers peers) {
        Consumer<Entry.LinkEvent> events = event -> {
            recorder.append(event);
            rig.listener.onNote(event.link() + ": " + event.event());
        };
        plan.warnings(!setup.links().isEmpty()).forEach(text -> recorder.append(new Entry.Warning(text)));
        StartGate gate = new StartGate(setup.startAt(), control, rig.listener::onNote);
        if (setup.links().isEmpty()) {
            gate.awaitLead();
        }
        List<AgentRunner> runners = setup.threads().start(threads, this::onFailure);
        try {
            while (!testbed.isDone() && failure.get() == null) {
                long untilStart = gate.poll();
                if (setup.taps().drain() == 0) {
                    LockSupport.parkNanos(Math.min(RECORDER_PERIOD, untilStart));
                }
                recorder.poll();
                peers.drainEvents(events);
            }
        } finally {
            CloseHelper.closeAll(runners);
        }
        peers.drainEvents(events);
        recorder.end(problem());
        Optional.ofNullable(failure.get()).ifPresent(rig.listener::onFailure);
    }

    private void onFailure(Throwable error) {
        failure.compareAndSet(null, error);
        throw new AgentTerminationException();
    }

    private String problem() {
        if (failure.get() != null) {
            return "iuload failed: " + failure.get();
        }
        if (control.hasLinkFailed()) {
            return "no link came up: "
                    + control.startFailure().orElse("")
                    + (profile.shard().count() > 1 ? "; shard " + profile.shard() + " is " + plan.ownNodes() : "");
        }
        return control.hasStarted() ? "" : "interrupted before the load began";
    }
}
