package io.iuload.nas;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** An IMSI in one long: digit i in nibble i, and the rest all ones. Its low octets are then the wire format. */
public final class Imsi {
    public static final long NONE = -1;

    private Imsi() {}

    public static long pack(long number, int digits) {
        long packed = NONE;
        long left = number;
        for (int i = 0; i < digits; i++, left /= 10) {
            packed = packed << 4 | left % 10;
        }
        return packed;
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
