package io.iuload.sccp;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Reads one SCCP message in place (Q.713), checking every pointer and length against its end. */
final class SccpMessage {
    static final int CR = 0x01;
    static final int CC = 0x02;
    static final int CREF = 0x03;
    static final int RLSD = 0x04;
    static final int RLC = 0x05;
    static final int DT1 = 0x06;
    static final int UDT = 0x09;
    static final int ERR = 0x0F;
    static final int IT = 0x10;

    static final int DATA_PARAMETER = 0x0F;
    static final int CALLING_PARAMETER = 0x04;

    final UnsafeBuffer buffer = new UnsafeBuffer(0, 0);
    int type;
    int destination;
    int source;
    boolean more;
    int dataOffset;
    int dataLength;

    /** Returns false if the message is malformed, or of a type that classes 0 and 2 do not use. */
    boolean wrap(DirectBuffer from, int offset, int length) {
        buffer.wrap(from, offset, length);
        type = octet(0);
        dataLength = 0;
        more = false;
        return switch (type) {
            case CR -> references(7, 0, 1) && optionalPart(6);
            case CC -> references(9, 1, 4) && optionalPart(8);
            case CREF -> references(6, 1, 0) && optionalPart(5);
            case RLSD -> references(9, 1, 4) && optionalPart(8);
            case RLC, IT -> references(7, 1, 4);
            case ERR -> references(5, 1, 0);
            case DT1 -> references(6, 1, 0) && segment();
            case UDT -> length > 4 && data(4 + octet(4));
            default -> false;
        };
    }

    private boolean references(int fixedLength, int destinationAt, int sourceAt) {
        if (buffer.capacity() < fixedLength) {
            return false;
        }
        destination = reference(destinationAt);
        source = reference(sourceAt);
        return true;
    }

    private int reference(int at) {
        return at == 0 ? 0 : buffer.getInt(at - 1, LITTLE_ENDIAN) >>> 8;
    }

    private boolean segment() {
        more = (octet(4) & 1) != 0;
        return data(5 + octet(5));
    }

    private boolean optionalPart(int pointerAt) {
        int at = pointerAt + octet(pointerAt);
        if (at == pointerAt) {
            return true;
        }
        for (; at + 1 < buffer.capacity() && octet(at) != 0; at += 2 + octet(at + 1)) {
            if (octet(at) == DATA_PARAMETER && !data(at + 1)) {
                return false;
            }
        }
        return at <= buffer.capacity();
    }

    private boolean data(int lengthAt) {
        if (lengthAt >= buffer.capacity()) {
            return false;
        }
        dataOffset = lengthAt + 1;
        dataLength = octet(lengthAt);
        return dataLength > 0 && dataOffset + dataLength <= buffer.capacity();
    }

    private int octet(int at) {
        return buffer.getByte(at) & 0xFF;
    }
}
