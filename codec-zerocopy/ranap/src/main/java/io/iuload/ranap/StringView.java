package io.iuload.ranap;

import java.util.HexFormat;
import java.util.Objects;
import org.agrona.DirectBuffer;

/**
 * An OCTET STRING, a BIT STRING or the contents of an open type, where the decoder has it. It starts on an octet boundary, and is
 * valid until its root decoder is wrapped again.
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

    /** The buffer that {@link #offset()} refers to, which is the decoder's own view of the PDU. */
    public DirectBuffer buffer() {
        return reader.slice();
    }

    public int offset() {
        return Per.start(span) >>> 3;
    }

    /** In octets. Where a BIT STRING ends inside the last one, the rest of that octet belongs to the next field. */
    public int length() {
        return Per.octets(bitLength());
    }

    public int bitLength() {
        return Per.length(span);
    }

    /** One octet, unsigned, with any bits past the end of the string cleared. */
    public int octet(int index) {
        int bits = bitLength() - 8 * Objects.checkIndex(index, length());
        return buffer().getByte(offset() + index) & (0xFF00 >>> Math.min(bits, 8)) & 0xFF;
    }

    /** Lower-case hex. */
    @Override
    public String toString() {
        byte[] octets = new byte[length()];
        for (int i = 0; i < octets.length; i++) {
            octets[i] = (byte) octet(i);
        }
        return HexFormat.of().formatHex(octets);
    }
}
