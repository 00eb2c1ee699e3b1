package io.iuload.iu;

import java.util.Arrays;

/** A set of RAB IDs. */
public final class IdSet {
    private final long[] words = new long[4];

    public void clear() {
        Arrays.fill(words, 0);
    }

    /** Returns false if it was there already. */
    public boolean add(int id) {
        boolean added = !contains(id);
        words[id >>> 6] |= 1L << id;
        return added;
    }

    public boolean contains(int id) {
        return (words[id >>> 6] & 1L << id) != 0;
    }

    public int size() {
        return Long.bitCount(words[0]) + Long.bitCount(words[1]) + Long.bitCount(words[2]) + Long.bitCount(words[3]);
    }
}
