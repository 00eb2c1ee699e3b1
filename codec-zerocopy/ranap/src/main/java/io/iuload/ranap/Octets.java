package io.iuload.ranap;

import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/** Copies of the short runs that PDUs are made of, for which a call into the JVM costs more than the copy. */
final class Octets {
    private static final int SHORT = 32;

    private Octets() {}

    /** The caller has checked both ranges, which do not overlap. A null array means an address. */
    static void copy(byte @Nullable [] source, long from, byte @Nullable [] target, long to, int length) {
        if (length < Long.BYTES || length > SHORT) {
            UnsafeApi.copyMemory(source, from, target, to, length);
            return;
        }
        // Words that overlap cover any length without a loop.
        int last = length - Long.BYTES;
        UnsafeApi.putLong(target, to, UnsafeApi.getLong(source, from));
        UnsafeApi.putLong(target, to + last, UnsafeApi.getLong(source, from + last));
        if (length > 2 * Long.BYTES) {
            UnsafeApi.putLong(target, to + 8, UnsafeApi.getLong(source, from + 8));
            UnsafeApi.putLong(target, to + last - 8, UnsafeApi.getLong(source, from + last - 8));
        }
    }
}
