package io.iuload.load;

import io.iuload.profile.ArrivalScript;

/** The arrivals of a script, of which each worker takes every so many. */
final class ScriptedArrivals implements Schedule {
    private final ArrivalScript script;
    private final int workers;
    private long index;
    private long due;

    ScriptedArrivals(ArrivalScript script, int worker, int workers) {
        this.script = script;
        this.workers = workers;
        moveTo(worker);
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
        moveTo(index + workers);
    }

    private void moveTo(long next) {
        index = next;
        due = next < script.size() ? script.dueNanos(next) : END;
    }
}
