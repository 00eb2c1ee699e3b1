package io.iuload.load;

/** One worker's share of the arrivals that come whatever the peer does. */
interface Schedule {
    long END = Long.MAX_VALUE;

    /** Nanoseconds from the start of the load, or {@link #END}. */
    long due();

    /** The place of this arrival among those of all workers. */
    long index();

    void advance();
}
