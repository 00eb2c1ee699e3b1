package io.iuload.ranap;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * Accumulates bits in 64-bit words, most significant first. The word that holds the cursor is clear behind it, so
 * appending and back-patching are both a shift and two stores, with no branch on alignment.
 */
abstract class BitWriter {
    int position;
    private long[] words = new long[512];

    final void clear() {
        position = 0;
        words[0] = 0;
    }

    /** Appends 1 to {@link Per#MAX_RUN} bits. Higher bits of the value are dropped. */
    final void put(long value, int width) {
        int at = position;
        int index = at >>> 6;
        if (index + 1 >= words.length) {
            beforeGrowing();
            words = Arrays.copyOf(words, 2 * words.length);
        }
        long left = value << -width;
        words[index] |= left >>> at;
        words[index + 1] = left << 1 << ~at;
        position = at + width;
    }

    abstract void beforeGrowing();

    /** Flips, among bits already written, those that are set in the value. */
    final void flip(int at, long value, int width) {
        long left = value << -width;
        words[at >>> 6] ^= left >>> at;
        words[(at >>> 6) + 1] ^= left << 1 << ~at;
    }

    final void setBit(int at) {
        words[at >>> 6] |= Long.MIN_VALUE >>> at;
    }

    final void align() {
        position = Per.align(position);
    }

    final void putString(DirectBuffer source, int offset, int bits) {
        int index = offset;
        int left = bits;
        for (; left > Per.MAX_RUN; left -= Per.MAX_RUN, index += Per.MAX_RUN / 8) {
            put(source.getLong(index, BIG_ENDIAN) >>> 8, Per.MAX_RUN);
        }
        if (left == 0) {
            return;
        }
        int end = index + Per.octets(left);
        long tail = 0;
        if (end - offset >= Long.BYTES) {
            tail = source.getLong(end - Long.BYTES, BIG_ENDIAN);
        } else {
            for (; index < end; index++) {
                tail = tail << 8 | (source.getByte(index) & 0xFF);
            }
        }
        put(tail >>> (-left & 7), left);
    }

    /** Opens a gap of one clear octet at an aligned position. */
    void insertOctet(int at) {
        put(0, 8);
        int first = at >>> 6;
        for (int i = position >>> 6; i > first; i--) {
            words[i] = words[i] >>> 8 | words[i - 1] << 56;
        }
        long moved = -1L >>> at;
        words[first] = (words[first] & ~moved) | (words[first] & moved) >>> 8;
    }

    /** Writes exactly that many octets. */
    final void copyTo(MutableDirectBuffer target, int offset, int length) {
        int whole = length >>> 3;
        for (int i = 0; i < whole; i++) {
            target.putLong(offset + 8 * i, words[i], BIG_ENDIAN);
        }
        int tailBits = (length & 7) << 3;
        if (whole > 0 && tailBits > 0) {
            long last = words[whole - 1] << tailBits | words[whole] >>> -tailBits;
            target.putLong(offset + length - Long.BYTES, last, BIG_ENDIAN);
        } else {
            for (int bit = 0; bit < tailBits; bit += 8) {
                target.putByte(offset + (bit >>> 3), (byte) (words[0] >>> (56 - bit)));
            }
        }
    }
}
