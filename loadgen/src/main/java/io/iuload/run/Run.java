package io.iuload.run;

import static java.util.Objects.requireNonNull;

import io.iuload.load.RunControl;
import io.iuload.profile.Profile;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.LoadIntent;
import io.iuload.results.queue.QueueWriter;
import io.iuload.results.queue.RunDirectory;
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
    private static final long RECORDER_PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    private final RunSession session;
    private final RunSession.Setup setup;
    private final Plan plan;
    private final Profile profile;
    private final RunControl control;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    Run(RunSession session, Plan plan, RunControl control) {
        this.session = session;
        this.plan = plan;
        this.control = control;
        setup = session.setup;
        profile = plan.profile();
    }

    void execute(RunDirectory directory) throws IOException {
        RunDirectory.write(directory.profile(), profile.toYaml());
        Entry.Start start = Entry.Start.of(
                        profile,
                        plan.thresholds(),
                        setup.workers(),
                        setup.threads().idle().toString(),
                        RunConditions.of(plan, setup))
                .with(plan.thresholds(), LoadIntent.of(profile, plan.endless()));
        // Chronicle takes about as long to load as the warm-up does.
        CompletableFuture<QueueWriter> opening = CompletableFuture.supplyAsync(() -> openLog(directory, start));
        try (EmbeddedAeron aeron = setup.links().isEmpty()
                        ? new EmbeddedAeron(
                                setup.workers() * profile.network().rncs().size())
                        : null;
                Responder responder = profile.network().userPlane() && (aeron != null || plan.side() == Plan.Side.CORE)
                        ? new Responder(profile.identities())
                        : null) {
            ExternalLinks links = session.externalLinks(plan);
            RunAgents agents = aeron != null
                    ? RunAgents.embedded(profile, setup.workers(), aeron.pairs(), setup.taps(), control)
                    : RunAgents.linked(profile, setup.workers(), links, control);
            session.warmUp(plan);
            List<Agent> threads = new ArrayList<>(agents.threads());
            if (responder != null) {
                threads.add(responder);
            }
            drive(
                    agents,
                    threads,
                    new Recorder(
                            agents.workers(), awaitLog(opening), control, session.listener, start, profile.reporting()),
                    links);
        } finally {
            opening.thenAccept(QueueWriter::close)
                    .exceptionally(reported -> null)
                    .join();
        }
    }

    private QueueWriter openLog(RunDirectory directory, Entry.Start start) {
        try {
            QueueWriter log = QueueWriter.begin(directory, start);
            if (profile.shard().count() > 1 || setup.startAt() != null) {
                log.append(Entry.Shard.of(profile, setup.startAt()));
            }
            return log;
        } catch (IOException e) {
            throw new CompletionException(e);
        }
    }

    private static QueueWriter awaitLog(CompletableFuture<QueueWriter> opening) throws IOException {
        try {
            return opening.join();
        } catch (CompletionException e) {
            throw new IOException(requireNonNull(e.getCause()).getMessage(), e);
        }
    }

    private void drive(RunAgents agents, List<Agent> threads, Recorder recorder, ExternalLinks links) {
        Consumer<Entry.LinkEvent> events = event -> {
            recorder.append(event);
            session.listener.onNote(event.link() + ": " + event.event());
        };
        plan.warnings(!setup.links().isEmpty()).forEach(text -> recorder.append(new Entry.Warning(text)));
        StartGate gate = new StartGate(setup.startAt(), control, session.listener::onNote);
        if (setup.links().isEmpty()) {
            gate.sleepUntilShortlyBefore();
        }
        List<AgentRunner> runners = setup.threads().start(threads, this::onFailure);
        try {
            while (!agents.isDone() && failure.get() == null) {
                long untilStartNanos = gate.poll();
                if (setup.taps().drain() == 0) {
                    LockSupport.parkNanos(Math.min(RECORDER_PERIOD_NANOS, untilStartNanos));
                }
                recorder.poll();
                links.drainEvents(events);
            }
        } finally {
            CloseHelper.closeAll(runners);
        }
        links.drainEvents(events);
        recorder.end(problem());
        Optional.ofNullable(failure.get()).ifPresent(session.listener::onFailure);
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
