package io.iuload.capture;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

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

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, LITTLE_ENDIAN);
    private static final long MIX = 0x9E3779B97F4A7C15L;

    byte[] octets = {};
    int start;
    int length;

    private @Nullable UnsafeBuffer buffer;

    Slice wrap(byte[] array, int from, int count) {
        // A store of a reference costs the collector more than the comparison.
        if (octets != array) {
            octets = array;
        }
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

    /** Returns the whole array as a buffer, in which this slice begins at {@link #start}. Its end is not checked there. */
    DirectBuffer buffer() {
        if (buffer == null || buffer.byteArray() != octets) {
            buffer = new UnsafeBuffer(octets);
        }
        return buffer;
    }

    int end() {
        return start + length;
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
        int at = index(from, count);
        int end = at + count;
        long hash = count;
        for (; at < end - Long.BYTES; at += Long.BYTES) {
            hash = Long.rotateLeft((hash ^ (long) WORDS.get(octets, at)) * MIX, 29);
        }
        if (count >= Long.BYTES) {
            return mix(hash, (long) WORDS.get(octets, end - Long.BYTES));
        }
        for (; at < end; at++) {
            hash = hash << 8 | (octets[at] & 0xFF);
        }
        return mix(0, hash);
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
