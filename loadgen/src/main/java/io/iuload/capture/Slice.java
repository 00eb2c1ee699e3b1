package io.iuload.capture;

import java.util.Arrays;

/**
 * Some octets of a packet, read in network order. A layer narrows it and hands it up. Reading beyond its end throws
 * {@link Overrun}, so no layer needs to check lengths for itself.
 */
final class Slice {
    /** The packet ends before one of its fields does. */
    static final class Overrun extends RuntimeException {
        private static final long serialVersionUID = 1;

        Overrun() {
            super(null, null, false, false);
        }
    }

    private static final long MIX = 0x9E3779B97F4A7C15L;

    byte[] octets = {};
    int start;
    int length;

    Slice wrap(byte[] array, int from, int count) {
        octets = array;
        start = from;
        length = count;
        return this;
    }

    Slice wrap(byte[] array) {
        return wrap(array, 0, array.length);
    }

    /** Becomes a part of another slice, or of itself. */
    Slice part(Slice whole, int from, int count) {
        return wrap(whole.octets, whole.index(from, count), count);
    }

    Slice skip(int count) {
        return part(this, count, length - count);
    }

    int u8(int at) {
        return octets[index(at, 1)] & 0xFF;
    }

    int u16(int at) {
        int i = index(at, 2);
        return (octets[i] & 0xFF) << 8 | (octets[i + 1] & 0xFF);
    }

    int u24(int at) {
        return u16(at) << 8 | u8(at + 2);
    }

    int i32(int at) {
        int i = index(at, 4);
        return octets[i] << 24 | (octets[i + 1] & 0xFF) << 16 | (octets[i + 2] & 0xFF) << 8 | (octets[i + 3] & 0xFF);
    }

    long u32(int at) {
        return Integer.toUnsignedLong(i32(at));
    }

    long hash(int from, int count) {
        long hash = count;
        int at = from;
        for (; at + Integer.BYTES <= from + count; at += Integer.BYTES) {
            hash = mix(hash, i32(at));
        }
        for (; at < from + count; at++) {
            hash = mix(hash, u8(at));
        }
        return hash;
    }

    static long mix(long hash, long value) {
        long product = (hash * MIX + value) * MIX;
        return product ^ (product >>> 32);
    }

    byte[] copy() {
        return Arrays.copyOfRange(octets, start, start + length);
    }

    private int index(int from, int count) {
        if ((from | count) < 0 || count > length - from) {
            throw new Overrun();
        }
        return start + from;
    }
}
