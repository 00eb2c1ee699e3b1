package io.iuload.ranap;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/** Copies octets. The strings of a PDU are mostly so short that a call into the JVM would cost more than the copy. */
final class Octets {
    static final long ARRAY_BASE_OFFSET = UnsafeApi.arrayBaseOffset(byte[].class);

    private static final int MAX_SHORT_OCTETS = 32;

    private Octets() {}

    static void copy(DirectBuffer source, int from, MutableDirectBuffer target, int to, int length) {
        if ((from | to) < 0
                || length > source.capacity() - from
                || length > target.capacity() - to) { // Agrona grows the target, or throws.
            target.putBytes(to, source, from, length);
        } else {
            copy(
                    source.byteArray(),
                    source.addressOffset() + from,
                    target.byteArray(),
                    target.addressOffset() + to,
                    length);
        }
    }

    /** The caller has checked both ranges. A null array means an address. */
    static void copy(byte @Nullable [] source, long from, byte @Nullable [] target, long to, int length) {
        if (length < Long.BYTES || length > MAX_SHORT_OCTETS) {
            UnsafeApi.copyMemory(source, from, target, to, length);
            return;
        }
        // Words that overlap cover any length without a loop.
        int last = length - Long.BYTES;
        int middle = Math.min(last, Long.BYTES);
        long head = UnsafeApi.getLong(source, from);
        long second = UnsafeApi.getLong(source, from + middle);
        long third = UnsafeApi.getLong(source, from + last - middle);
        long tail = UnsafeApi.getLong(source, from + last);
        UnsafeApi.putLong(target, to, head);
        UnsafeApi.putLong(target, to + middle, second);
        UnsafeApi.putLong(target, to + last - middle, third);
        UnsafeApi.putLong(target, to + last, tail);
    }
}
