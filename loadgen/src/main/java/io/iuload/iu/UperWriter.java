package io.iuload.iu;

import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Appends bit fields, as unaligned PER lays out an RRC message. It is reused, and never allocates. */
final class UperWriter {
    private static final int MAX_OCTETS = 160;

    private final byte[] octets = new byte[MAX_OCTETS];
    private final UnsafeBuffer view = new UnsafeBuffer(octets);
    private int position;

    UperWriter clear() {
        Arrays.fill(octets, 0, length(), (byte) 0);
        position = 0;
        return this;
    }

    /** Writes the low bits of the value, the most significant first. */
    UperWriter bits(int count, long value) {
        for (int bit = count - 1; bit >= 0; bit--, position++) {
            octets[position >>> 3] |= (byte) ((value >>> bit & 1) << (7 - (position & 7)));
        }
        return this;
    }

    UperWriter flag(boolean set) {
        return bits(1, set ? 1 : 0);
    }

    UperWriter octets(DirectBuffer value) {
        for (int i = 0; i < value.capacity(); i++) {
            bits(Byte.SIZE, value.getByte(i));
        }
        return this;
    }

    /** Writes an OCTET STRING whose length, less its lower bound, takes so many bits. */
    UperWriter octetString(int lengthBits, int minLength, DirectBuffer value) {
        return bits(lengthBits, (long) value.capacity() - minLength).octets(value);
    }

    /** Pads the message to whole octets. The result is valid until the writer is used again. */
    DirectBuffer finish() {
        view.wrap(octets, 0, length());
        return view;
    }

    private int length() {
        return (position + 7) >>> 3;
    }
}
