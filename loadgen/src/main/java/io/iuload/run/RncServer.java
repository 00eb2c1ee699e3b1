package io.iuload.run;

import io.iuload.capture.Tap;
import io.iuload.iu.Sizing;
import io.iuload.link.Switchboard;
import io.iuload.link.Url;
import io.iuload.m3ua.Association;
import io.iuload.m3ua.Fork;
import io.iuload.profile.Domain;
import io.iuload.profile.Profile;
import io.iuload.rnc.SimulatedRncs;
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

/** The simulated RNCs on links to the outside, until they are stopped or their own callers are done. */
public final class RncServer {
    private static final int DEFAULT_UES = 300_000;
    private static final long POLL_PERIOD = TimeUnit.MILLISECONDS.toNanos(5);

    private final Plan plan;
    private volatile boolean stopped;

    public RncServer(Plan plan) {
        this.plan = plan;
    }

    /** Safe from any thread. */
    public void stop() {
        stopped = true;
    }

    public void serve(List<Url> urls, HotThreads threads, long warmUpNanos, Taps taps, Consumer<String> log)
            throws IOException {
        Profile profile = plan.profile();
        Sizing sizing = new Sizing(profile.maxUes().orElse(DEFAULT_UES), 1, 2);
        Memory.requireForRncs(profile, sizing);
        int[] pointCodes = profile.network().rncPointCodes();
        long start = System.nanoTime();
        try (Peers peers = new Peers(
                profile.network(), false, urls, taps.forThread(profile.network()), () -> System.nanoTime() - start)) {
            Switchboard board = peers.shared(
                    pointCodes.length, (buffer, offset, length) -> Fork.destination(pointCodes, buffer, offset));
            List<List<Association>> associations = IntStream.range(0, pointCodes.length)
                    .mapToObj(i -> Collections.nCopies(
                            profile.network().cores().size() / Domain.COUNT, new Association(board.port(i), Tap.NONE)))
                    .toList();
            SimulatedRncs rncs = new SimulatedRncs(profile, associations, SystemNanoClock.INSTANCE)
                    .allocate(sizing)
                    .openUserPlane();
            WarmUp.run(
                    warmUpNanos > 0 ? profile : Profile.builtIn(Profile.Overrides.NONE),
                    System.nanoTime() + warmUpNanos,
                    () -> stopped);
            urls.forEach(url -> log.accept((url.listens() ? "listening on " : "connecting to ") + url.text()));
            CompletableFuture<Void> helper = CompletableFuture.runAsync(() -> assist(peers, taps, log));
            try {
                peers.resume();
                threads.pin(0);
                IdleStrategy strategy = threads.idle().strategy();
                while (!stopped && !rncs.hasFinished()) {
                    strategy.idle(board.doWork() + rncs.doWork());
                }
            } finally {
                stopped = true;
                helper.join();
            }
        }
    }

    private void assist(Peers peers, Taps taps, Consumer<String> log) {
        while (!stopped) {
            peers.drainEvents(event -> log.accept(event.link() + ": " + event.event()));
            if (taps.drain() == 0) {
                LockSupport.parkNanos(POLL_PERIOD);
            }
        }
    }
}
