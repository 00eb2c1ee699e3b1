package io.iuload.ranap;

import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Gives access to one decoded value. {@code wrap} checks a whole encoding, and throws {@link CodecException} if it is
 * bad. After that, fields can be read in any order. A decoder that an accessor returns is valid until that accessor is
 * called again.
 */
public abstract class Decoder {
    /** Any lookup from here is out of bounds, so a failed wrap never shows the PDU before it. */
    static final int UNWRAPPED = Integer.MIN_VALUE;

    final PerReader reader;
    int at = UNWRAPPED;
    private final boolean root;

    Decoder(@Nullable PerReader parentReader) {
        root = parentReader == null;
        reader = parentReader == null ? new PerReader() : parentReader;
    }

    final void begin(DirectBuffer buffer, int offset, int length, String name) {
        if (!root) {
            throw new IllegalStateException("this decoder is part of another: make a new one to wrap a " + name);
        }
        at = UNWRAPPED;
        reader.begin(buffer, offset, length, name);
    }

    final DirectBuffer asBuffer(byte[] array) {
        return reader.asBuffer(array);
    }

    /** Appends the value as JER. It uses the public accessors, so that tests of JER also test those. */
    abstract void appendJer(JerWriter out);

    /** Returns the value as one line of JER (ITU-T X.697). */
    @Override
    public final String toString() {
        if (at == UNWRAPPED) {
            return "(nothing decoded)";
        }
        JerWriter out = new JerWriter();
        appendJer(out);
        return out.toString();
    }
}
