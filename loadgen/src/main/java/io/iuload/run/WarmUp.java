package io.iuload.run;

import io.iuload.load.RunControl;
import io.iuload.load.Worker;
import io.iuload.profile.Profile;
import io.iuload.transport.link.EmbeddedAeron;
import io.iuload.transport.link.Link;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Plays the profile's flows, with their holds cut short, between a core and RNCs that are then thrown away. The JIT
 * compiles the code of the run, while the peer, the counts and the capture see nothing.
 */
final class WarmUp {
    private static final double FLOWS_PER_SECOND = 40_000;

    /** There are several rounds, so that the JIT also sees how a run starts and ends. */
    private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    private static final long DRAIN_NANOS = TimeUnit.MILLISECONDS.toNanos(30);

    /** The term is so short that the JIT also sees a full link, and need not compile again when the run meets one. */
    private static final int TERM_LENGTH = 1 << 16;

    private WarmUp() {}

    static Profile warmUpProfile(Profile profile) {
        return profile.forWarmUp(FLOWS_PER_SECOND, ROUND_NANOS);
    }

    /** Plays rounds until the deadline, and at least one. */
    static void run(Profile profile, long deadlineNanos, BooleanSupplier stopped) throws IOException {
        Profile warmUpProfile = warmUpProfile(profile);
        try (EmbeddedAeron aeron = new EmbeddedAeron(profile.network().rncs().size(), TERM_LENGTH)) {

            do {
                round(warmUpProfile, aeron.pairs());
            } while (System.nanoTime() + ROUND_NANOS < deadlineNanos && !stopped.getAsBoolean());
        }
    }

    private static void round(Profile warmUpProfile, List<EmbeddedAeron.Pair> links) throws IOException {
        RunControl control = new RunControl(1);
        RunAgents agents = RunAgents.embedded(warmUpProfile, 1, links, Taps.NONE, control);
        Worker worker = agents.workers().get(0);
        EmbeddedPeer peer = (EmbeddedPeer) agents.threads().get(1);
        long endNanos = System.nanoTime() + ROUND_NANOS + DRAIN_NANOS;
        while (!worker.isDone()) {
            worker.doWork();
            peer.doWork();
            worker.meter().drain(interval -> {});
            if (System.nanoTime() > endNanos) {
                control.abort();
            }
        }
        for (EmbeddedAeron.Pair pair : links) {
            discard(pair.near());
            discard(pair.far());
        }
    }

    private static void discard(Link link) {
        while (link.poll((buffer, offset, length) -> {}, Integer.MAX_VALUE) > 0) {
            Thread.onSpinWait();
        }
    }
}
