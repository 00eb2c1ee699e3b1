package io.iuload.iu;

import org.agrona.concurrent.NanoClock;

/**
 * Gives all that one event causes the same time. The clock is read when it is first asked after the event came, so an
 * answer is never dated before it arrived, and a request never after it left.
 */
public final class EventClock implements NanoClock {
    private static final long UNREAD = Long.MIN_VALUE;

    private final NanoClock clock;
    private long now = UNREAD;

    public EventClock(NanoClock clock) {
        this.clock = clock;
    }

    public void onEvent() {
        now = UNREAD;
    }

    @Override
    public long nanoTime() {
        if (now == UNREAD) {
            now = clock.nanoTime();
        }
        return now;
    }
}
