package io.iuload.engine;

import io.iuload.profile.Phase;
import java.util.List;

/**
 * One worker's share of the schedule. Arrivals are spaced by 1, evenly or on average, along the load's running total of
 * flows, and then mapped back to time. That serves ramps and constant phases alike, and no rounding adds up.
 */
public final class Arrivals {
    public static final long END = Long.MAX_VALUE;

    /** Keeps a rounding error in a phase's total from adding a flow. */
    private static final double SLACK = 1e-6;

    private final Phase[] phases;
    private final long gapKey;
    private final int workers;
    private int phase;
    private long phaseStart;

    /** In flows, from the start of the phase. */
    private double position;

    private long index;
    private long due;

    public Arrivals(List<Phase> load, long seed, int worker, int workers) {
        phases = load.toArray(Phase[]::new);
        gapKey = Draws.derive(seed, -1);
        this.workers = workers;
        position = phases.length > 0 && phases[0].poisson() ? Draws.exponential(gapKey) : 0;
        settle();
        skip(worker);
    }

    /** Nanoseconds from the start of the load, or {@link #END}. */
    public long due() {
        return due;
    }

    /** The place of this arrival among those of all workers. */
    public long index() {
        return index;
    }

    public void advance() {
        skip(workers);
    }

    private void skip(int count) {
        for (int i = 0; i < count && phase < phases.length; i++) {
            position += phases[phase].poisson() ? Draws.exponential(Draws.derive(gapKey, index)) : 1;
            index++;
            settle();
        }
        due = phase == phases.length ? END : phaseStart + offset(phases[phase]);
    }

    private void settle() {
        while (phase < phases.length && position >= phases[phase].flows() - SLACK) {
            position = Math.max(0, position - phases[phase].flows());
            phaseStart += phases[phase++].nanos();
        }
    }

    /** Solves {@code from t + slope t^2 / 2 = position}, in the form that stays exact as the slope goes to 0. */
    private long offset(Phase current) {
        double from = current.fromRate();
        double slope = (current.toRate() - from) / (current.nanos() / 1e9);
        double rate = Math.sqrt(Math.max(0, from * from + 2 * slope * position));
        return position == 0 ? 0 : Math.round(2e9 * position / (from + rate));
    }
}
