package io.iuload.rnc.state;

import io.iuload.table.Table;
import io.iuload.table.TimerWheel;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.agrona.concurrent.NanoClock;

/** The clock of one RNC and its timer wheels, which are polled in the order in which they were made. */
public final class RncTimers {
    private static final int EXPIRIES_PER_POLL = 128;

    private final NanoClock clock;
    private TimerWheel[] wheels = {};

    public RncTimers(NanoClock clock) {
        this.clock = clock;
    }

    public long nowNanos() {
        return clock.nanoTime();
    }
    /** Gives each row of the table one more timer. The tick is {@link TimerWheel#FINE} or {@link TimerWheel#COARSE}. */
    public TimerWheel newWheel(Table table, int tick, IntConsumer onExpiry) {
        wheels = Arrays.copyOf(wheels, wheels.length + 1);
        wheels[wheels.length - 1] = new TimerWheel(table, tick, nowNanos(), onExpiry);
        return wheels[wheels.length - 1];
    }

    public int poll(long nowNanos) {
        int work = 0;
        for (TimerWheel wheel : wheels) {
            work += wheel.poll(nowNanos, EXPIRIES_PER_POLL);
        }
        return work;
    }
    /** Returns how many timers are running. */
    public int held() {
        return Arrays.stream(wheels).mapToInt(TimerWheel::size).sum();
    }
}
