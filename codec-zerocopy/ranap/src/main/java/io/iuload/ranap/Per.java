package io.iuload.ranap;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.nio.ByteOrder;

/** Holds the constants and the arithmetic of ITU-T X.691 that both reading and writing need. */
final class Per {
    /** A value of this length or more is sent in fragments, each of one to four times this many units. */
    static final int FRAGMENT = 16384;

    static final int MAX_FRAGMENTS = 4;
    static final int SHORT_LENGTH = 128;

    /** Normally small numbers below this take seven bits. */
    static final int NORMALLY_SMALL_LIMIT = 64;

    /** One load or store can move this many bits, whatever their alignment. */
    static final int MAX_RUN_BITS = 56;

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

    /** Packs the start and the length of a range of bits or slots into one word, called a span. */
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
