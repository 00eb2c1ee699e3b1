package io.iuload.ranap;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.UnsafeApi;

/**
 * Accumulates bits in a 64-bit word, most significant first. Most fields fit in what is left of that, and cost a
 * subtraction, a shift and an or. Full words go into an array, where they can still be patched.
 */
abstract class BitWriter {
    private long[] words = new long[512];
    private long current;

    /** The current word ends at this bit position. */
    private int wordEnd;

    /** This many bits of the current word are unused. */
    private int freeBits;

    final void clear() {
        current = 0;
        wordEnd = Long.SIZE;
        freeBits = Long.SIZE;
    }

    final int position() {
        return wordEnd - freeBits;
    }

    /** Appends up to {@link Per#MAX_RUN_BITS} bits. The value must have no bit set beyond that width. */
    final void put(long value, int width) {
        int left = freeBits - width;
        if (left >= 0) {
            current |= value << left;
            freeBits = left;
        } else {
            putAcrossWords(value, left);
        }
    }

    private void putAcrossWords(long value, int left) {
        int index = index();
        if (index + 1 >= words.length) {
            grow();
        }
        words[index] = current | value >>> -left;
        current = value << left;
        freeBits = left + Long.SIZE;
        wordEnd += Long.SIZE;
    }

    private void grow() {
        checkCapacity();
        words = Arrays.copyOf(words, 2 * words.length);
    }

    abstract void checkCapacity();

    private int index() {
        return (wordEnd >>> 6) - 1;
    }

    /** Flips, among bits already written, those that are set in the value. */
    final void flip(int at, long value, int width) {
        long left = value << -width;
        flipInWord(at, left >>> at);
        long rest = left << 1 << ~at;
        if (rest != 0) {
            flipInWord(at + Long.SIZE, rest);
        }
    }

    /** Flips bits of the octet at an aligned position. */
    final void flipOctet(int at, int value) {
        flipInWord(at, (long) value << 56 >>> at);
    }

    final void setBit(int at) {
        if (at >= wordEnd - Long.SIZE) {
            current |= Long.MIN_VALUE >>> at;
        } else {
            words[at >>> 6] |= Long.MIN_VALUE >>> at;
        }
    }

    private void flipInWord(int at, long bits) {
        if (at >= wordEnd - Long.SIZE) {
            current ^= bits;
        } else {
            words[at >>> 6] ^= bits;
        }
    }

    final void align() {
        freeBits &= ~7;
    }

    final void putString(DirectBuffer source, int offset, int bits) {
        int index = offset;
        int left = bits;
        for (; left > Per.MAX_RUN_BITS; left -= Per.MAX_RUN_BITS, index += Per.MAX_RUN_BITS / 8) {
            put(source.getLong(index, BIG_ENDIAN) >>> 8, Per.MAX_RUN_BITS);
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
        put(tail >>> (-left & 7) & -1L >>> -left, left);
    }

    /** Opens a gap of one clear octet at an aligned position. */
    void insertOctet(int at) {
        put(0, 8);
        words[index()] = current;
        int first = at >>> 6;
        for (int i = index(); i > first; i--) {
            words[i] = words[i] >>> 8 | words[i - 1] << 56;
        }
        long moved = -1L >>> at;
        words[first] = (words[first] & ~moved) | (words[first] & moved) >>> 8;
        current = words[index()];
    }

    /** Writes exactly that many octets. */
    final void copyTo(MutableDirectBuffer target, int offset, int length) {
        words[index()] = current;
        int whole = length >>> 3;
        target.boundsCheck(offset, length);
        byte[] array = target.byteArray();
        long address = target.addressOffset() + offset;
        for (int i = 0; i < whole; i++) {
            UnsafeApi.putLong(array, address + 8L * i, Per.bigEndian(words[i]));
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
