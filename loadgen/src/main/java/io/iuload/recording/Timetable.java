package io.iuload.recording;

import io.iuload.profile.ProfileException;
import io.iuload.profile.Script;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * The recorded connections in the order of their start, each as a slot in which its copies arrive evenly. Scale and
 * loops are arithmetic, so they cost no memory.
 *
 * <p>The slots are those that result when each connection's copies are spread over one window from its recorded moment.
 * Where windows overlap, the connections take turns at the sum of their rates.
 */
final class Timetable implements Script {
    private static final double SHORTEST_WINDOW = 1e9;
    private static final double LONGEST_WINDOW = 10e9;

    /** A shorter gap is not held. */
    private static final double SHORTEST_HOLD = 0.001;

    /** For the RNC's answers, which make a UE stay longer than its holds. */
    private static final long SLACK = TimeUnit.SECONDS.toNanos(10);

    private final long[] starts;
    private final long[] widths;
    private final int[] flows;
    private final int[] firstHolds;
    private final float[] holds;
    private final long scale;
    private final long period;
    private final long size;

    Timetable(Recording recording, Pace pace) {
        Timings timings = recording.timings;
        int[] order = timings.inOrderOfStart();
        long first = timings.starts.getLong(order[0]);
        double length = recording.loadSeconds() * 1e9 / pace.speed();
        if (length > Pace.LONGEST) {
            throw new ProfileException("--speed", "the replay would take longer than a year");
        }
        scale = pace.scale();
        starts = IntStream.of(order)
                .mapToLong(i -> Math.round((double) (timings.starts.getLong(i) - first) / pace.speed()))
                .toArray();
        widths = new long[order.length];
        if (scale > 1) {
            spread(Math.round(
                    Math.max(SHORTEST_WINDOW, Math.min(length / order.length, LONGEST_WINDOW / pace.speed()))));
        }
        flows = IntStream.of(order).map(timings.shapes::getInt).toArray();
        firstHolds = new int[order.length + 1];
        List<int[]> held = recording.shapes.stream().map(Timetable::heldGaps).toList();
        for (int i = 0; i < order.length; i++) {
            firstHolds[i + 1] = firstHolds[i] + held.get(flows[i]).length;
        }
        holds = new float[firstHolds[order.length]];
        for (int i = 0; i < order.length; i++) {
            int position = firstHolds[i];
            for (int step : held.get(flows[i])) {
                holds[position++] = (float) (timings.gap(order[i], step) * 1e9 / pace.speed());
            }
        }
        period = Math.max(Math.max(Math.round(length), TimeUnit.MILLISECONDS.toNanos(1)), end(order.length - 1) + 1);
        size = sizeWithin(pace);
    }

    /** The steps that have a hold before them. */
    static int[] heldGaps(Shape shape) {
        return IntStream.range(1, shape.gaps.length)
                .filter(i -> shape.gaps[i].max() >= SHORTEST_HOLD)
                .toArray();
    }

    /** Each open window lets one connection's worth arrive in its length; a slot ends when one more has. */
    private void spread(long window) {
        long[] moments = starts.clone();
        long now = 0;
        long owed = 0;
        int opened = 0;
        int closed = 0;
        for (int i = 0; i < moments.length; i++) {
            now = Math.max(now, moments[i]);
            starts[i] = now;
            for (owed += window; owed > 0; ) {
                while (opened < moments.length && moments[opened] <= now) {
                    opened++;
                }
                while (moments[closed] + window <= now) {
                    closed++;
                }
                long change =
                        Math.min(moments[closed] + window, opened < moments.length ? moments[opened] : Long.MAX_VALUE);
                int open = opened - closed;
                long step = Math.min(change - now, (owed + open - 1) / open);
                now += step;
                owed -= step * open;
            }
            widths[i] = now - starts[i];
        }
    }

    private long sizeWithin(Pace pace) {
        long loops = Math.min(pace.loops(), pace.limitNanos() / period + 1);
        long low = 1;
        long high = (long) Math.min(1e15, (double) loops * (double) scale * starts.length);
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (due(middle) < pace.limitNanos()) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private long end(int slot) {
        return starts[slot] + widths[slot];
    }

    /** When the last hold is over, had the last loop been played to its end. */
    long endNanos() {
        long lap = IntStream.range(0, starts.length)
                .mapToLong(i -> end(i) + heldNanos(i))
                .max()
                .orElse(0);
        return (size - 1) / scale / starts.length * period + lap;
    }

    /** The longest that a UE is held. */
    long longestNanos() {
        return IntStream.range(0, starts.length)
                .mapToLong(this::heldNanos)
                .max()
                .orElse(0);
    }

    private long heldNanos(int slot) {
        return IntStream.range(firstHolds[slot], firstHolds[slot + 1])
                .mapToLong(this::hold)
                .sum();
    }

    /** No more UEs than this are there at once. */
    long mostUes() {
        long[] ends = IntStream.range(0, starts.length)
                .mapToLong(i -> end(i) + heldNanos(i) + SLACK)
                .sorted()
                .toArray();
        long most = 0;
        for (int started = 0, ended = 0; started < starts.length; started++) {
            while (ends[ended] < starts[started]) {
                ended++;
            }
            most = Math.max(most, started + 1 - ended);
        }
        double laps = size > scale * starts.length ? Math.ceil((double) ends[ends.length - 1] / (double) period) : 1;
        return (long) Math.min((double) size, laps * (double) (most * scale));
    }

    /** How many arrivals play each flow. */
    long[] counts(int flowCount) {
        long[] counts = new long[flowCount];
        long lap = scale * starts.length;
        for (int i = 0; i < starts.length; i++) {
            counts[flows[i]] += size / lap * scale + Math.max(0, Math.min(scale, size % lap - i * scale));
        }
        return counts;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public long due(long index) {
        int slot = slot(index);
        return index / scale / starts.length * period + starts[slot] + index % scale * widths[slot] / scale;
    }

    @Override
    public int flow(long index) {
        return flows[slot(index)];
    }

    @Override
    public int firstHold(long index) {
        return firstHolds[slot(index)];
    }

    @Override
    public long hold(int position) {
        return (long) holds[position];
    }

    private int slot(long index) {
        return (int) (index / scale % starts.length);
    }
}
