package io.iuload.transport.link;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The channels of one endpoint that have been closed, and whose sockets are still ending in an orderly way. Closing a
 * channel must not block, so the endpoint moves them on whenever it is polled, and waits for them when it closes.
 */
final class ClosingChannels {
    /** This is long enough for SCTP to repeat a SHUTDOWN that was lost. A peer that takes longer is cut off. */
    private static final long TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(2);

    private static final long POLL_PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private record Closing(FramedChannel channel, long deadlineNanos) {}

    private final List<Closing> closing = new ArrayList<>();

    void add(FramedChannel channel) {
        closing.add(new Closing(channel, System.nanoTime() + TIMEOUT_NANOS));
        poll();
    }

    /** Releases the sockets that have ended, and those whose time is up. */
    void poll() {
        for (int i = closing.size() - 1; i >= 0; i--) {
            Closing each = closing.get(i);
            if (each.channel().shutDown() || System.nanoTime() - each.deadlineNanos() >= 0) {
                closing.remove(i).channel().release();
            }
        }
    }

    /** Frees all sockets at once, for an endpoint that is about to connect again and may need the same local port. */
    void releaseAll() {
        poll();
        while (!closing.isEmpty()) {
            closing.remove(0).channel().release();
        }
    }

    /** Blocks until each has ended or its time is up. */
    void await() {
        for (poll(); !closing.isEmpty(); poll()) {
            LockSupport.parkNanos(POLL_PERIOD_NANOS);
        }
    }
}
