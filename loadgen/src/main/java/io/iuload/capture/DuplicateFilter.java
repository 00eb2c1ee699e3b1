package io.iuload.capture;

/**
 * Remembers fingerprints for a while, in a table of fixed size. A later fingerprint may take the slot of an earlier
 * one, which at worst lets a duplicate pass.
 */
public final class DuplicateFilter {
    private final long[] slots;
    private final int mask;
    private final long windowNanos;

    public DuplicateFilter(int capacity, long windowNanos) {
        slots = new long[2 * capacity];
        mask = capacity - 1;
        this.windowNanos = windowNanos;
    }

    public boolean hasSeen(int slot, long fingerprint, long nanos) {
        int at = 2 * (slot & mask);
        return slots[at] == fingerprint && Math.abs(nanos - slots[at + 1]) <= windowNanos;
    }

    public void remember(int slot, long fingerprint, long nanos) {
        int at = 2 * (slot & mask);
        slots[at] = fingerprint;
        slots[at + 1] = nanos;
    }
}
