package io.iuload.core;

import io.iuload.table.Table;
import java.util.concurrent.TimeUnit;

/** The end of a run: flows finish if they can by the deadline, and the UEs of the others are released. */
final class Drain {
    /** Releases in flight. The RNC's answers pace them, so that the end of a run is no overload test. */
    private static final int WINDOW = 128;

    private static final int ROWS_PER_CYCLE = 1024;

    /** The longest wait, past the deadline, for an RNC that lets no more flows end. */
    private static final long MOST_PATIENCE = TimeUnit.SECONDS.toNanos(30);

    /** How long to wait for the last SCCP releases, which belong to no flow. */
    private static final long LINGER = TimeUnit.SECONDS.toNanos(1);

    private final Core core;
    private final Table ues;
    private boolean draining;

    private long patience;
    private long deadline;
    private long lastProgress;
    private int lastSize;
    private int cursor;

    Drain(Core core) {
        this.core = core;
        ues = core.ues.table;
    }

    void begin(long time) {
        deadline = draining ? Math.min(deadline, time) : time;
        draining = true;
        cursor = 1;
        // Long enough for what is unanswered to time out, so that a silent RNC does not pass.
        patience = Math.min(core.transactions.longestTimeout() + LINGER, MOST_PATIENCE);
        lastProgress = core.now();
        core.flows.setDeadline(deadline);
    }

    int poll(long now) {
        if (!draining) {
            return 0;
        }
        if (ues.size() != lastSize) {
            lastSize = ues.size();
            lastProgress = now;
        }
        int rows = 0;
        for (; rows < ROWS_PER_CYCLE && cursor <= ues.capacity() && core.flows.beingCutShort() < WINDOW; rows++) {
            if (ues.isLive(cursor)) {
                core.flows.cutIfHeld(cursor);
            }
            cursor++;
        }
        return rows;
    }

    boolean isOver() {
        long now = core.now();
        if (ues.size() == 0) {
            return core.connections.table.size() == 0 || now - lastProgress > LINGER;
        }
        return now - Math.max(deadline, lastProgress) > patience;
    }

    void abandon() {
        for (int ue = 1; ue <= ues.capacity() && ues.size() > 0; ue++) {
            if (ues.isLive(ue)) {
                core.flows.abandon(ue);
            }
        }
        Table transactions = core.transactions.table;
        for (int row = 1; row <= transactions.capacity() && transactions.size() > 0; row++) {
            if (transactions.isLive(row)) {
                core.transactions.abandon(row);
            }
        }
    }
}
