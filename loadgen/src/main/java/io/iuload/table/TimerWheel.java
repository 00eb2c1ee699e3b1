package io.iuload.table;

import static io.iuload.table.Table.NONE;

import java.util.function.IntConsumer;

/**
 * One timer for each row of a table. The timers are linked through the rows, so any number of them can fall in one
 * tick. A timer never fires early, and is due at the first tick boundary from its deadline.
 */
public final class TimerWheel {
    /** 66 microseconds: for timers that shape the load. A turn takes 17 seconds. */
    public static final int FINE = 16;

    /** 4 milliseconds: for guards, which seldom expire. */
    public static final int COARSE = 22;

    private final Chain chain;
    private final LongColumn ticks;
    private final IntConsumer onExpiry;
    private final int tickShift;
    private final int[] spokes;

    /** Rows that are due, taken off their spoke so that a handler may cancel or set any timer. */
    private int due;

    private long nextTick;
    private int size;

    /** For a caller that takes its timers one by one, with {@link #nextExpired}. */
    public TimerWheel(Table table, int tickShift, long now) {
        this(table, tickShift, now, row -> {});
    }

    public TimerWheel(Table table, int tickShift, long now, IntConsumer onExpiry) {
        chain = new Chain(table);
        ticks = table.longColumn();
        this.tickShift = tickShift;
        this.onExpiry = onExpiry;
        spokes = new int[tickShift == FINE ? 1 << 18 : 1 << 14];
        nextTick = now >> tickShift;
    }

    /** Replaces the row's timer, if it has one. */
    public void schedule(int row, long deadline) {
        cancel(row);
        long tick = Math.max(-(-deadline >> tickShift), nextTick);
        ticks.set(row, tick);
        spokes[spoke(tick)] = chain.append(spokes[spoke(tick)], row);
        size++;
    }

    public void cancel(int row) {
        if (!chain.contains(row)) {
            return;
        }
        long tick = ticks.get(row);
        if (tick < nextTick) {
            due = chain.remove(due, row);
        } else {
            spokes[spoke(tick)] = chain.remove(spokes[spoke(tick)], row);
        }
        size--;
    }

    public boolean isScheduled(int row) {
        return chain.contains(row);
    }

    /** When the row's timer is due, or was when it fired. */
    public long deadline(int row) {
        return ticks.get(row) << tickShift;
    }

    public int size() {
        return size;
    }

    /** Fires up to {@code limit} timers, in order. */
    public int poll(long now, int limit) {
        int fired = 0;
        for (int row; fired < limit && (row = nextExpired(now)) != NONE; fired++) {
            onExpiry.accept(row);
        }
        return fired;
    }

    /** Cancels the first timer that is due, and returns its row or {@link Table#NONE}. */
    public int nextExpired(long now) {
        long lastTick = now >> tickShift;
        return lastTick < nextTick && due == NONE ? NONE : expire(lastTick);
    }

    private int expire(long lastTick) {
        if (size == 0) {
            nextTick = Math.max(nextTick, lastTick + 1);
        }
        while (due == NONE && nextTick <= lastTick) {
            collect(nextTick++);
        }
        int row = due;
        cancel(row);
        return row;
    }

    private void collect(long tick) {
        int spoke = spoke(tick);
        for (int row = spokes[spoke]; row != NONE; ) {
            int next = chain.next(row);
            if (ticks.get(row) == tick) {
                spokes[spoke] = chain.remove(spokes[spoke], row);
                due = chain.append(due, row);
            }
            row = next;
        }
    }

    private int spoke(long tick) {
        return (int) tick & (spokes.length - 1);
    }
}
