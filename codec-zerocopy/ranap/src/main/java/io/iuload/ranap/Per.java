package io.iuload.ranap;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.nio.ByteOrder;

/** What the reading and the writing side of ITU-T X.691 share. */
final class Per {
    /** A length from here on is sent in fragments of one to four times this many units. */
    static final int FRAGMENT = 16384;

    static final int MAX_FRAGMENTS = 4;
    static final int SHORT_LENGTH = 128;

    /** Normally small numbers below this take seven bits. */
    static final int SMALL = 64;

    /** The widest run of bits that one load or store moves, whatever its alignment. */
    static final int MAX_RUN = 56;

    /** Keeps every bit position, reassembled fragments included, within an int. */
    static final int MAX_OCTETS = 1 << 24;

    private Per() {}

    static int align(int bits) {
        return (bits + 7) & ~7;
    }

    static int octets(int bits) {
        return (bits + 7) >>> 3;
    }

    static long bigEndian(long word) {
        return ByteOrder.nativeOrder() == BIG_ENDIAN ? word : Long.reverseBytes(word);
    }

    /** A span of bits or of slots, in one word. */
    static long span(int start, int length) {
        return (long) start << 32 | length;
    }

    static int start(long span) {
        return (int) (span >>> 32);
    }

    static int length(long span) {
        return (int) span;
    }
}
