package io.iuload.recording.replay;

import io.iuload.profile.ArrivalScript;
import io.iuload.profile.ProfileException;
import io.iuload.recording.capture.ConnectionTimes;
import io.iuload.recording.capture.FlowPattern;
import io.iuload.recording.capture.Recording;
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
final class ReplaySchedule implements ArrivalScript {
    private static final double MIN_WINDOW_NANOS = 1e9;
    private static final double MAX_WINDOW_NANOS = 10e9;

    /** A shorter gap is not held. */
    private static final double MIN_HOLD_SECONDS = 0.001;

    /** The RNC's answers make a UE stay longer than its holds, by this much at most. */
    private static final long ANSWER_ALLOWANCE_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final long[] startNanos;
    private final long[] widthNanos;
    private final int[] flows;
    private final int[] firstHolds;
    private final float[] holdNanos;
    private final long scale;
    private final long loopNanos;
    private final long size;

    ReplaySchedule(Recording recording, ReplaySettings settings) {
        ConnectionTimes times = recording.times();
        int[] order = times.inOrderOfStart();
        long firstNanos = times.startNanos(order[0]);
        double loadNanos = recording.loadSeconds() * 1e9 / settings.speed();
        if (loadNanos > ReplaySettings.MAX_NANOS) {
            throw new ProfileException("--speed", "the replay would take longer than a year");
        }
        scale = settings.scale();
        startNanos = IntStream.of(order)
                .mapToLong(i -> Math.round((double) (times.startNanos(i) - firstNanos) / settings.speed()))
                .toArray();
        widthNanos = new long[order.length];
        if (scale > 1) {
            spreadCopies(Math.round(Math.max(
                    MIN_WINDOW_NANOS, Math.min(loadNanos / order.length, MAX_WINDOW_NANOS / settings.speed()))));
        }
        flows = IntStream.of(order).map(times::patternIndex).toArray();
        firstHolds = new int[order.length + 1];
        List<int[]> held = recording.patterns().stream()
                .map(ReplaySchedule::stepsWithHolds)
                .toList();
        for (int i = 0; i < order.length; i++) {
            firstHolds[i + 1] = firstHolds[i] + held.get(flows[i]).length;
        }
        holdNanos = new float[firstHolds[order.length]];
        for (int i = 0; i < order.length; i++) {
            int position = firstHolds[i];
            for (int step : held.get(flows[i])) {
                holdNanos[position++] = (float) (times.gapSeconds(order[i], step) * 1e9 / settings.speed());
            }
        }
        loopNanos = Math.max(
                Math.max(Math.round(loadNanos), TimeUnit.MILLISECONDS.toNanos(1)), slotEndNanos(order.length - 1) + 1);
        size = sizeWithin(settings);
    }

    /** Returns the indexes of the steps that have a hold before them. */
    static int[] stepsWithHolds(FlowPattern pattern) {
        return IntStream.range(1, pattern.steps().size())
                .filter(i -> pattern.gapBefore(i).maxSeconds() >= MIN_HOLD_SECONDS)
                .toArray();
    }

    /** Each open window lets one connection's worth arrive in its length; a slot ends when one more has. */
    private void spreadCopies(long windowNanos) {
        long[] moments = startNanos.clone();
        long now = 0;
        long owed = 0;
        int opened = 0;
        int closed = 0;
        for (int i = 0; i < moments.length; i++) {
            now = Math.max(now, moments[i]);
            startNanos[i] = now;
            for (owed += windowNanos; owed > 0; ) {
                while (opened < moments.length && moments[opened] <= now) {
                    opened++;
                }
                while (moments[closed] + windowNanos <= now) {
                    closed++;
                }
                long change = Math.min(
                        moments[closed] + windowNanos, opened < moments.length ? moments[opened] : Long.MAX_VALUE);
                int open = opened - closed;
                long step = Math.min(change - now, (owed + open - 1) / open);
                now += step;
                owed -= step * open;
            }
            widthNanos[i] = now - startNanos[i];
        }
    }

    private long sizeWithin(ReplaySettings settings) {
        long loops = Math.min(settings.loops(), settings.limitNanos() / loopNanos + 1);
        long low = 1;
        long high = (long) Math.min(1e15, (double) loops * (double) scale * startNanos.length);
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (dueNanos(middle) < settings.limitNanos()) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private long slotEndNanos(int slot) {
        return startNanos[slot] + widthNanos[slot];
    }

    /** Returns when the last hold is over, if the last loop is played to its end. */
    long endNanos() {
        long lap = IntStream.range(0, startNanos.length)
                .mapToLong(i -> slotEndNanos(i) + heldNanos(i))
                .max()
                .orElse(0);
        return (size - 1) / scale / startNanos.length * loopNanos + lap;
    }

    long longestHeldNanos() {
        return IntStream.range(0, startNanos.length)
                .mapToLong(this::heldNanos)
                .max()
                .orElse(0);
    }

    private long heldNanos(int slot) {
        return IntStream.range(firstHolds[slot], firstHolds[slot + 1])
                .mapToLong(this::holdNanos)
                .sum();
    }

    /** Returns an upper bound for the number of UEs that are there at once. */
    long maxConcurrentUes() {
        long[] ends = IntStream.range(0, startNanos.length)
                .mapToLong(i -> slotEndNanos(i) + heldNanos(i) + ANSWER_ALLOWANCE_NANOS)
                .sorted()
                .toArray();
        long most = 0;
        for (int started = 0, ended = 0; started < startNanos.length; started++) {
            while (ends[ended] < startNanos[started]) {
                ended++;
            }
            most = Math.max(most, started + 1 - ended);
        }
        double laps =
                size > scale * startNanos.length ? Math.ceil((double) ends[ends.length - 1] / (double) loopNanos) : 1;
        return (long) Math.min((double) size, laps * (double) (most * scale));
    }

    long[] arrivalsByFlow(int flowCount) {
        long[] counts = new long[flowCount];
        long lap = scale * startNanos.length;
        for (int i = 0; i < startNanos.length; i++) {
            counts[flows[i]] += size / lap * scale + Math.max(0, Math.min(scale, size % lap - i * scale));
        }
        return counts;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public long dueNanos(long index) {
        int slot = slot(index);
        return index / scale / startNanos.length * loopNanos
                + startNanos[slot]
                + index % scale * widthNanos[slot] / scale;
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
    public long holdNanos(int position) {
        return (long) holdNanos[position];
    }

    private int slot(long index) {
        return (int) (index / scale % startNanos.length);
    }
}
