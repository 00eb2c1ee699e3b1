package io.iuload.nas;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** An IMSI in one long: digit i in nibble i, and the rest all ones. Its low octets are then the wire format. */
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
        long number = 0;
        for (int i = 0; i < digits(imsi); i++) {
            number = 10 * number + (imsi >>> (4 * i) & 0xF);
        }
        return number;
    }

    /** From up to eight octets of TBCD. */
    public static long read(DirectBuffer buffer, int offset, int length) {
        long packed = NONE;
        for (int i = Math.min(length, Long.BYTES) - 1; i >= 0; i--) {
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
