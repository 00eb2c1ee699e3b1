package io.iuload.run;

import io.iuload.capture.Tap;
import io.iuload.iu.TableSizes;
import io.iuload.profile.Domain;
import io.iuload.profile.Profile;
import io.iuload.rnc.SimulatedRncs;
import io.iuload.transport.link.LinkUrl;
import io.iuload.transport.link.WorkerLinkMux;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.m3ua.PointCodeDemux;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.SystemNanoClock;

/** Runs the simulated RNCs on links to the outside, until they are stopped or their own callers are done. */
public final class RncServer {
    private static final int DEFAULT_UES = 300_000;
    private static final long POLL_PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    private final Plan plan;
    private volatile boolean stopped;

    public RncServer(Plan plan) {
        this.plan = plan;
    }

    /** Any thread may call it. */
    public void stop() {
        stopped = true;
    }

    public void serve(List<LinkUrl> urls, HotThreads threads, long warmUpNanos, Taps taps, Consumer<String> log)
            throws IOException {
        Profile profile = plan.profile();
        TableSizes tableSizes = new TableSizes(profile.maxUes().orElse(DEFAULT_UES), 1, 2);
        HeapEstimate.requireForRncs(profile, tableSizes);
        int[] pointCodes = profile.network().rncPointCodes();
        long startNanos = System.nanoTime();
        try (ExternalLinks links = new ExternalLinks(
                profile.network(),
                false,
                urls,
                taps.forThread(profile.network()),
                () -> System.nanoTime() - startNanos)) {
            WorkerLinkMux mux = links.sharedAmong(
                    pointCodes.length,
                    (buffer, offset, length) -> PointCodeDemux.destination(pointCodes, buffer, offset));
            List<List<M3uaSendBuffer>> associations = IntStream.range(0, pointCodes.length)
                    .mapToObj(i -> Collections.nCopies(
                            profile.network().cores().size() / Domain.COUNT, new M3uaSendBuffer(mux.port(i), Tap.NONE)))
                    .toList();
            SimulatedRncs rncs = EmbeddedPeer.simulatedRncs(profile, associations, SystemNanoClock.INSTANCE)
                    .allocate(tableSizes)
                    .openUserPlane();
            WarmUp.run(
                    warmUpNanos > 0 ? profile : Profile.builtIn(Profile.Overrides.NONE),
                    System.nanoTime() + warmUpNanos,
                    () -> stopped);
            urls.forEach(url -> log.accept((url.listens() ? "listening on " : "connecting to ") + url.text()));
            CompletableFuture<Void> helper = CompletableFuture.runAsync(() -> logAndCapture(links, taps, log));
            try {
                links.resume();
                threads.pin(0);
                IdleStrategy strategy = threads.idle().strategy();
                while (!stopped && !rncs.hasFinished()) {
                    strategy.idle(mux.doWork() + rncs.doWork());
                }
            } finally {
                stopped = true;
                helper.join();
            }
        }
    }

    private void logAndCapture(ExternalLinks links, Taps taps, Consumer<String> log) {
        while (!stopped) {
            links.drainEvents(event -> log.accept(event.link() + ": " + event.event()));
            if (taps.drain() == 0) {
                LockSupport.parkNanos(POLL_PERIOD_NANOS);
            }
        }
    }
}
