package io.iuload.flow;

import io.iuload.table.Table;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.NanoClock;

/** The end of a run: flows finish if they can by the deadline, and the UEs of the others are released. */
final class Drain {
    /** Releases in flight. The peer's answers pace them, so that the end of a run is no overload test. */
    private static final int WINDOW = 128;

    private static final int ROWS_PER_CYCLE = 1024;
    /** The longest wait, past the deadline, for a peer that lets no more flows end. */
    private static final long MOST_OVERTIME_NANOS = TimeUnit.SECONDS.toNanos(30);
    /** How long to wait for the transport's last releases, which belong to no flow. */
    private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Flows flows;
    private final Table table;
    private final NanoClock clock;

    private long overtimeNanos;
    private long deadlineNanos = Flows.NEVER;
    private long lastProgressNanos;
    private int lastSize;
    private int cursor;

    Drain(Flows flows, NanoClock clock) {
        this.flows = flows;
        this.clock = clock;
        table = flows.table();
    }

    /** A second call can only bring the deadline forward. */
    void begin(long timeNanos, long longestTimeoutNanos) {
        deadlineNanos = Math.min(deadlineNanos, timeNanos);
        cursor = 1;
        // This is long enough for what is unanswered to time out, so that a silent peer does not pass.
        overtimeNanos = Math.min(longestTimeoutNanos + LINGER_NANOS, MOST_OVERTIME_NANOS);
        lastProgressNanos = clock.nanoTime();
        flows.setDeadline(deadlineNanos);
    }

    int poll(long now) {
        if (!flows.isDraining()) {
            return 0;
        }
        if (table.size() != lastSize) {
            lastSize = table.size();
            lastProgressNanos = now;
        }
        int rows = 0;
        for (; rows < ROWS_PER_CYCLE && cursor <= table.capacity() && flows.beingCutShort() < WINDOW; rows++) {
            if (table.isLive(cursor)) {
                flows.applyDeadline(cursor);
            }
            cursor++;
        }
        return rows;
    }

    boolean isOver(boolean hasConnections) {
        long now = clock.nanoTime();
        if (table.size() == 0) {
            return !hasConnections || now - lastProgressNanos > LINGER_NANOS;
        }
        return now - Math.max(deadlineNanos, lastProgressNanos) > overtimeNanos;
    }
}
