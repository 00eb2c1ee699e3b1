package io.iuload.bench;

import io.iuload.table.Numbering;
import io.iuload.table.Table;
import io.iuload.table.TimerWheel;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A table with rows as long as a UE's, each of which has a timer. Rows are taken at random. */
public class TableBenchmark extends Timed {
    private static final int INTS = 20;
    private static final long HOLD = TimeUnit.SECONDS.toNanos(10);

    @Param({"10000", "1000000"})
    public int ues;

    private final Table table = new Table(Table.Reuse.OLDEST);
    private final Numbering identifiers = table.numbering(1, 1L << 40);
    private final TimerWheel timers = new TimerWheel(table, TimerWheel.FINE, 0, this::start);
    private final SplittableRandom random = new SplittableRandom(1);
    private long now;
    private long gap;

    @Setup
    public void fill() {
        for (int i = 0; i < INTS; i++) {
            table.column();
        }
        table.seal(ues);
        for (int i = 0; i < ues; i++) {
            start(table.allocate());
        }
        gap = HOLD / 2 / ues;
    }

    private int start(int row) {
        timers.schedule(row, now + 1 + random.nextLong(HOLD));
        return row;
    }

    @Benchmark
    public int restartTimer() {
        return start(1 + random.nextInt(ues));
    }

    /** The clock moves on so far that one timer expires, on average, and is started again. */
    @Benchmark
    public int expireTimer() {
        now += gap;
        return timers.poll(now, Integer.MAX_VALUE);
    }

    /** A UE is found by its identifier and ends, and another takes its row. */
    @Benchmark
    public int replaceUe() {
        table.free(identifiers.row(identifiers.of(1 + random.nextInt(ues))));
        return table.allocate();
    }
}
