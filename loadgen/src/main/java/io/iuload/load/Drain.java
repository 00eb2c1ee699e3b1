package io.iuload.load;

import io.iuload.table.Table;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.NanoClock;

/** The end of a run: flows finish if they can by the deadline, and the UEs of the others are released. */
public final class Drain {
    /** The flows of a role, each a row of its table. */
    public interface Flows {
        long longestTimeout();

        void setDeadline(long time);

        /** Releases the UE if it is in a wait that the run will not see the end of. */
        void cutIfHeld(int row);

        /** How many UEs are being released for the end of the run. */
        int beingCutShort();

        /** Ends the flow here and now, without a word to the peer. */
        void abandon(int row);

        /** With those that SCCP has yet to release. */
        boolean hasConnections();
    }

    /** Releases in flight. The peer's answers pace them, so that the end of a run is no overload test. */
    private static final int WINDOW = 128;

    private static final int ROWS_PER_CYCLE = 1024;
    /** The longest wait, past the deadline, for a peer that lets no more flows end. */
    private static final long MOST_PATIENCE = TimeUnit.SECONDS.toNanos(30);
    /** How long to wait for the last SCCP releases, which belong to no flow. */
    private static final long LINGER = TimeUnit.SECONDS.toNanos(1);

    private final Flows flows;
    private final Table table;
    private final NanoClock clock;
    private boolean draining;
    private long patience;
    private long deadline;
    private long lastProgress;
    private int lastSize;
    private int cursor;

    public Drain(Flows flows, Table table, NanoClock clock) {
        this.flows = flows;
        this.table = table;
        this.clock = clock;
    }

    public void begin(long time) {
        deadline = draining ? Math.min(deadline, time) : time;
        draining = true;
        cursor = 1;
        // Long enough for what is unanswered to time out, so that a silent peer does not pass.
        patience = Math.min(flows.longestTimeout() + LINGER, MOST_PATIENCE);
        lastProgress = clock.nanoTime();
        flows.setDeadline(deadline);
    }

    public int poll(long now) {
        if (!draining) {
            return 0;
        }
        if (table.size() != lastSize) {
            lastSize = table.size();
            lastProgress = now;
        }
        int rows = 0;
        for (; rows < ROWS_PER_CYCLE && cursor <= table.capacity() && flows.beingCutShort() < WINDOW; rows++) {
            if (table.isLive(cursor)) {
                flows.cutIfHeld(cursor);
            }
            cursor++;
        }
        return rows;
    }

    public boolean isOver() {
        long now = clock.nanoTime();
        if (table.size() == 0) {
            return !flows.hasConnections() || now - lastProgress > LINGER;
        }
        return now - Math.max(deadline, lastProgress) > patience;
    }

    public void abandon() {
        for (int row = 1; row <= table.capacity() && table.size() > 0; row++) {
            if (table.isLive(row)) {
                flows.abandon(row);
            }
        }
    }
}
