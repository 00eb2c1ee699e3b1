package io.iuload.load;

import io.iuload.profile.Segment;
import java.util.List;

/**
 * The load's schedule. Arrivals are spaced by 1, evenly or on average, along the load's running total of flows, and then
 * mapped back to time. That serves ramps and constant rates alike, and no rounding adds up.
 */
final class Arrivals implements Schedule {
    /** Keeps a rounding error in a segment's total from adding a flow. */
    private static final double SLACK = 1e-6;

    private final Segment[] segments;
    private final long gapKey;
    private final int workers;
    private int segment;
    private long segmentStart;

    /** In flows, from the start of the segment. */
    private double position;

    /** In a counted segment: the arrivals after this one. */
    private long left;

    private long index;
    private long due;

    Arrivals(List<Segment> load, long seed, int worker, int workers) {
        segments = load.toArray(Segment[]::new);
        gapKey = Draws.derive(seed, -1);
        this.workers = workers;
        position = segments.length > 0 && segments[0].poisson() ? Draws.exponential(gapKey) : 0;
        settle();
        skip(worker);
    }

    @Override
    public long due() {
        return due;
    }

    @Override
    public long index() {
        return index;
    }

    @Override
    public void advance() {
        skip(workers);
    }

    private void skip(int count) {
        for (int i = 0; i < count && segment < segments.length; i++) {
            step(segments[segment], Draws.derive(gapKey, index++));
        }
        due = segment == segments.length ? END : segmentStart + offset(segments[segment]);
    }

    private void step(Segment current, long key) {
        if (!current.counted()) {
            position += current.poisson() ? Draws.exponential(key) : 1;
            settle();
        } else if (left > 0) {
            position += current.poisson() ? countedGap(current, key) : 1;
            left--;
        } else {
            position = 0;
            segmentStart += segments[segment++].nanos();
            settle();
        }
    }

    /** Given their number, Poisson arrivals are uniform draws in order: this is the gap to the least of those left. */
    private double countedGap(Segment current, long key) {
        return (current.flows() - position) * -Math.expm1(-Draws.exponential(key) / (double) left);
    }

    /** Moves on to the segment that the position falls in. */
    private void settle() {
        while (segment < segments.length
                && !segments[segment].counted()
                && position >= segments[segment].flows() - SLACK) {
            position = Math.max(0, position - segments[segment].flows());
            segmentStart += segments[segment++].nanos();
        }
        if (segment < segments.length && segments[segment].counted()) {
            position = 0;
            left = (long) segments[segment].flows();
            position = segments[segment].poisson() ? countedGap(segments[segment], Draws.derive(~gapKey, index)) : 0;
            left--;
        }
    }

    /** Solves {@code from t + slope t^2 / 2 = position}, in the form that stays exact as the slope goes to 0. */
    private long offset(Segment current) {
        double from = current.fromRate();
        double slope = (current.toRate() - from) / ((double) current.nanos() / 1e9);
        double rate = Math.sqrt(Math.max(0, from * from + 2 * slope * position));
        return position == 0 ? 0 : Math.round(2e9 * position / (from + rate));
    }
}
