package io.iuload.profile;

/**
 * Arrivals that are given one by one, in place of the load's schedule and the flows' weights. Every worker calls it on
 * its hot path, so it must not change or allocate.
 */
public interface ArrivalScript {
    long size();

    /** Returns when an arrival is due, from the start of the load. It never decreases with the index. */
    long dueNanos(long index);

    /** Returns the position of the arrival's flow among the profile's. */
    int flow(long index);

    /** Each {@code hold} that the UE runs takes the next position, from this one on. */
    int firstHold(long index);

    /** Returns the holding time at a position that follows from {@link #firstHold}. */
    long holdNanos(int position);
}
