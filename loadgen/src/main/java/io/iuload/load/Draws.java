package io.iuload.load;

/**
 * Random numbers as a pure function of a key. What a flow draws then depends on the seed and its place in the plan,
 * and not on timing or on the number of workers.
 */
public final class Draws {
    private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

    private Draws() {}

    /** The key of the index-th thing that descends from a key: SplitMix64. */
    public static long derive(long key, long index) {
        long z = key + (index + 1) * GOLDEN_GAMMA;
        z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }

    /** From 0 up to, but not including, 1. */
    public static double uniform(long key) {
        return (key >>> 11) * 0x1.0p-53;
    }

    /** With a mean of 1. */
    public static double exponential(long key) {
        return -Math.log(1 - uniform(key));
    }
}
