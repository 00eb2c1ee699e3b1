package io.iuload.nas;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * Packs an IMSI into one long: digit i is in nibble i, and the other bits are ones. The low octets are then the wire
 * format.
 */
public final class Imsi {
    public static final long NONE = -1;

    private static final long EIGHT_DIGITS = 100_000_000;

    private Imsi() {}

    public static long pack(long number, int digits) {
        long all = eightDigits(number / EIGHT_DIGITS) | eightDigits(number % EIGHT_DIGITS) << 32;
        return digits == 0 ? NONE : all >>> (Long.SIZE - 4 * digits) | NONE << 1 << (4 * digits - 1);
    }

    /** Splits into halves, quarters and digits, side by side in one word, and then closes the gaps. */
    private static long eightDigits(long number) {
        long halves = number / 10_000 | (number % 10_000) << 32;
        long hundreds = ((halves * 10_486) >>> 20) & 0x7F_0000_007FL;
        long quarters = hundreds | (halves - 100 * hundreds) << 16;
        long tens = ((quarters * 103) >>> 10) & 0xF_000F_000F_000FL;
        long octets = tens | (quarters - 10 * tens) << 4;
        long pairs = (octets | octets >>> 8) & 0xFFFF_0000_FFFFL;
        return (pairs | pairs >>> 16) & 0xFFFF_FFFFL;
    }

    public static int digits(long imsi) {
        return (Long.SIZE - Long.numberOfLeadingZeros(~imsi) + 3) >>> 2;
    }

    public static long number(long imsi) {
        int digits = digits(imsi);
        // With zeros in front of it, every IMSI has sixteen digits.
        long all = digits == 0 ? 0 : imsi << (Long.SIZE - 4 * digits);
        long pairs = 10 * (all & 0x0F0F_0F0F_0F0F_0F0FL) + (all >>> 4 & 0x0F0F_0F0F_0F0F_0F0FL);
        long quarters = 100 * (pairs & 0x00FF_00FF_00FF_00FFL) + (pairs >>> 8 & 0x00FF_00FF_00FF_00FFL);
        long halves = 10_000 * (quarters & 0xFFFF_0000_FFFFL) + (quarters >>> 16 & 0xFFFF_0000_FFFFL);
        return EIGHT_DIGITS * (halves & 0xFFFF_FFFFL) + (halves >>> 32);
    }

    /** Packs up to eight octets of TBCD. */
    public static long read(DirectBuffer buffer, int offset, int length) {
        if (length >= Long.BYTES) {
            return buffer.getLong(offset, LITTLE_ENDIAN);
        }
        long packed = NONE;
        for (int i = length - 1; i >= 0; i--) {
            packed = packed << 8 | (buffer.getByte(offset + i) & 0xFF);
        }
        return packed;
    }

    /** Fills eight octets, and returns how many of them are the IMSI. */
    public static int write(long imsi, MutableDirectBuffer buffer) {
        buffer.putLong(0, imsi, LITTLE_ENDIAN);
        return Math.max(3, (digits(imsi) + 1) >>> 1);
    }
}
