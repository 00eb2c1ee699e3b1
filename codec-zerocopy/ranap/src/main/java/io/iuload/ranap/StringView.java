package io.iuload.ranap;

import java.util.HexFormat;
import java.util.Objects;
import org.agrona.DirectBuffer;

/**
 * Gives access to an OCTET STRING, a BIT STRING or the contents of an open type, without copying it. It starts on an
 * octet boundary, and is valid until its root decoder is wrapped again.
 */
public final class StringView {
    private final PerReader reader;
    private long span;

    StringView(PerReader reader) {
        this.reader = reader;
    }

    StringView select(long slot) {
        span = slot;
        return this;
    }

    /** Returns the buffer that {@link #offset()} refers to. It holds the decoder's own copy of the PDU. */
    public DirectBuffer buffer() {
        return reader.slice();
    }

    public int offset() {
        return Per.start(span) >>> 3;
    }

    /**
     * Returns the length in octets. If a BIT STRING ends inside its last octet, the other bits belong to the next
     * field.
     */
    public int length() {
        return Per.octets(bitLength());
    }

    public int bitLength() {
        return Per.length(span);
    }

    /** Returns one octet, unsigned. Bits after the end of the string are cleared. */
    public int octet(int index) {
        int bits = bitLength() - 8 * Objects.checkIndex(index, length());
        return buffer().getByte(offset() + index) & (0xFF00 >>> Math.min(bits, 8)) & 0xFF;
    }

    /** Returns the octets in lower-case hex. */
    @Override
    public String toString() {
        byte[] octets = new byte[length()];
        for (int i = 0; i < octets.length; i++) {
            octets[i] = (byte) octet(i);
        }
        return HexFormat.of().formatHex(octets);
    }
}
