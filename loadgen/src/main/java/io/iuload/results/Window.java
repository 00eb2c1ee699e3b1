package io.iuload.results;

import java.util.concurrent.TimeUnit;

/** The part of a run that is asked for. An interval belongs to it if its middle does. */
public record Window(Moment from, Moment to) {
    public static final Window ALL = new Window(new Moment(0, false), new Moment(Long.MAX_VALUE, false));

    /** Nanoseconds from the start of the load, or else from the epoch. */
    public record Moment(long nanos, boolean wallClock) {
        long nanosFromLoadStart(long loadEpochMillis) {
            return wallClock ? nanos - TimeUnit.MILLISECONDS.toNanos(loadEpochMillis) : nanos;
        }
    }

    boolean startsAfter(long nanos, long loadEpochMillis) {
        return nanos < from.nanosFromLoadStart(loadEpochMillis);
    }

    boolean contains(long nanos, long loadEpochMillis) {
        return !startsAfter(nanos, loadEpochMillis) && nanos < to.nanosFromLoadStart(loadEpochMillis);
    }
}
