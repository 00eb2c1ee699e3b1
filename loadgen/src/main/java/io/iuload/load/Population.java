package io.iuload.load;

import io.iuload.profile.Phase;

/** One worker's share of a held population: a flow starts whenever there is room, no faster than the fill rate. */
final class Population {
    /** Above every place on the schedule, so that no two flows draw alike. */
    private static final long FIRST_INDEX = 1L << 62;

    private final int worker;
    private final int workers;
    private int ues;
    private double gapNanos;
    private double next;
    private long index;

    Population(int worker, int workers) {
        this.worker = worker;
        this.workers = workers;
        index = FIRST_INDEX + worker;
    }

    void enter(Phase phase) {
        Phase.Population held = phase.population();
        ues = held == null ? 0 : (held.ues() + workers - 1 - worker) / workers;
        gapNanos = held == null || held.fillRate() == 0 ? 0 : workers * 1e9 / held.fillRate();
        next = (double) phase.startNanos() + gapNanos * worker / workers;
    }

    void leave() {
        ues = 0;
    }

    /** Starts a flow if one is due. */
    boolean refill(Role role, long start, long elapsed) {
        boolean full = role.meter().current().activeUes() >= ues
                || (gapNanos == 0 && role.flows().isBackPressured());
        if (full || gapNanos == 0) {
            // Time without room is not owed afterwards.
            next = Math.max(next, (double) elapsed);
        }
        if (full || (gapNanos > 0 && next > (double) elapsed)) {
            return false;
        }
        role.flows().arrive(index, start + Math.min((long) next, elapsed));
        index += workers;
        next += gapNanos;
        return true;
    }
}
