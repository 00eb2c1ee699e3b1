package io.iuload.capture;

/**
 * Remembers fingerprints for a while, in a table of fixed size. A later one may take an earlier one's slot, which at
 * worst lets a copy pass.
 */
public final class Sightings {
    private final long[] slots;
    private final int mask;
    private final long windowNanos;

    public Sightings(int capacity, long windowNanos) {
        slots = new long[2 * capacity];
        mask = capacity - 1;
        this.windowNanos = windowNanos;
    }

    public boolean has(int slot, long fingerprint, long nanos) {
        int at = 2 * (slot & mask);
        return slots[at] == fingerprint && Math.abs(nanos - slots[at + 1]) <= windowNanos;
    }

    public void put(int slot, long fingerprint, long nanos) {
        int at = 2 * (slot & mask);
        slots[at] = fingerprint;
        slots[at + 1] = nanos;
    }
}
