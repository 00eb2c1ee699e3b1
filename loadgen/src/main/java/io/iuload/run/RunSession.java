package io.iuload.run;

import io.iuload.capture.Tap;
import io.iuload.load.RunControl;
import io.iuload.profile.ProfileException;
import io.iuload.results.Summary;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.RunDirectory;
import io.iuload.transport.link.LinkUrl;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Holds what stays from one run to the next: the links, the warm JIT, and whether the user has asked to stop. */
public final class RunSession implements AutoCloseable {
    /** Without links the peer is embedded. Without a time, the warm-up takes what is left of the first seconds. */
    public record Setup(
            int workers,
            HotThreads threads,
            long warmUpNanos,
            List<LinkUrl> links,
            Taps taps,
            @Nullable Instant startAt) {}

    /** Is told of a run while it goes on. */
    public interface Listener {
        void onProgress(Progress progress);

        void onNote(String text);

        /** The entry is valid only during the call. */
        void onEntry(Entry entry);

        /** Gets what a hot thread threw, which is a fault in iuload. */
        void onFailure(Throwable error);
    }

    /** This counts from the start of the JVM, so that the load begins within three seconds of the command. */
    private static final long WARM_UNTIL_MILLIS = 2300;

    final Setup setup;
    final Listener listener;

    private volatile RunControl control;
    private volatile boolean interrupted;
    private volatile boolean betweenRuns;
    private @Nullable ExternalLinks externalLinks;
    private boolean warm;

    public RunSession(Setup setup, Listener listener) {
        this.setup = setup;
        this.listener = listener;
        control = new RunControl(setup.workers());
    }

    /** Does what {@link RunControl#interrupt()} does, for this run and all later ones. Any thread may call it. */
    public synchronized void interrupt() {
        interrupted = true;
        control.interrupt();
    }

    public boolean isInterrupted() {
        return interrupted;
    }

    /** An {@link IOException} means that it could not be set up and that nothing was sent, so the directory is free again. */
    public Summary run(Plan plan, RunDirectory directory) throws IOException {
        try {
            HeapEstimate.require(plan, setup.links().isEmpty());
            new Run(this, plan, nextControl()).execute(directory);
        } catch (IOException | ProfileException e) {
            directory.discard();
            throw e;
        } catch (OutOfMemoryError e) {
            directory.discard();
            throw plan.profile()
                    .source()
                    .error(String.format(
                            Locale.ROOT,
                            "not enough memory for %,d UEs: lower the load or max-ues, or raise -Xmx in IULOAD_JAVA_OPTS",
                            plan.tableSizes().ues()));
        }
        if (externalLinks != null && !setup.links().isEmpty()) {
            // The peers stay connected while this run is analysed and the next one is set up.
            betweenRuns = true;
            externalLinks.standBy();
        }
        return Summary.read(directory);
    }

    private synchronized RunControl nextControl() {
        control = new RunControl(setup.workers());
        betweenRuns = false;
        if (interrupted) {
            control.interrupt();
        }
        return control;
    }

    ExternalLinks externalLinks(Plan plan) throws IOException {
        if (externalLinks == null) {
            Supplier<Tap> taps = setup.links().isEmpty()
                    ? () -> Tap.NONE
                    : setup.taps().forThread(plan.profile().network());
            externalLinks = new ExternalLinks(
                    plan.profile().network(), plan.side() == Plan.Side.CORE, setup.links(), taps, this::elapsedNanos);
        }
        return externalLinks;
    }

    void warmUp(Plan plan) throws IOException {
        if (!warm) {
            warm = true;
            long leftNanos = TimeUnit.MILLISECONDS.toNanos(
                    WARM_UNTIL_MILLIS - ManagementFactory.getRuntimeMXBean().getUptime());
            WarmUp.run(
                    plan.profile(), System.nanoTime() + Math.max(leftNanos, setup.warmUpNanos()), this::isInterrupted);
            setup.links().stream()
                    .filter(LinkUrl::listens)
                    .forEach(url -> listener.onNote("listening on " + url.text()));
        }
    }

    /** What happens to a link before a run starts is dated to its start. */
    private long elapsedNanos() {
        if (betweenRuns) {
            return 0;
        }
        RunControl current = control;
        return current.hasStarted() ? System.nanoTime() - current.start() : 0;
    }

    @Override
    public void close() {
        CloseHelper.close(externalLinks);
    }
}
