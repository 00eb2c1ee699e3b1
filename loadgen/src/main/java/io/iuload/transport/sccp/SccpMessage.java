package io.iuload.transport.sccp;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Reads one SCCP message in place (Q.713), checking every pointer and length against its end. */
public final class SccpMessage {
    static final int CR = 0x01;
    static final int CC = 0x02;
    static final int CREF = 0x03;
    static final int RLSD = 0x04;
    static final int RLC = 0x05;
    static final int DT1 = 0x06;
    static final int UDT = 0x09;
    static final int UDTS = 0x0A;
    static final int ERR = 0x0F;
    static final int IT = 0x10;
    static final int XUDT = 0x11;
    static final int XUDTS = 0x12;
    static final int LUDT = 0x13;
    static final int LUDTS = 0x14;

    static final int DATA_PARAMETER = 0x0F;
    static final int CALLING_PARAMETER = 0x04;
    static final int SEGMENTATION_PARAMETER = 0x10;

    private static final int MAX_ADDRESS = 32;
    private static final List<String> NAMES =
            List.of("- CR CC CREF RLSD RLC DT1 - - UDT UDTS - - - - ERR IT XUDT XUDTS LUDT LUDTS".split(" "));

    /** All places are indices into this. */
    DirectBuffer buffer = new UnsafeBuffer(0, 0);

    int type;
    int destination;
    int source;
    boolean more;
    int dataOffset;
    int dataLength;

    /** Of a connectionless message: where the length of each address is. */
    int calledAt;

    int callingAt;

    boolean segmented;
    int segmentation;

    /** The first eight octets, the first of them lowest. They hold the fixed part of nearly every message. */
    private long head;

    private int start;
    private int end;

    /** Returns false if the message is malformed, or of a type that classes 0 and 2 do not use. */
    public boolean wrap(DirectBuffer from, int offset, int length) {
        // Storing a reference costs a barrier of the collector's.
        if (buffer != from) {
            buffer = from;
        }
        start = offset;
        end = offset + length;
        head = readHead(offset, length);
        type = (int) head & 0xFF;
        dataOffset = 0;
        dataLength = 0;
        segmented = false;
        more = false;
        return switch (type) {
            case CR -> references(7, 0, 1) && optionalPart(offset + 6);
            case CC -> references(9, 1, 4) && optionalPart(offset + 8);
            case CREF -> references(6, 1, 0) && optionalPart(offset + 5);
            case RLSD -> references(9, 1, 4) && optionalPart(offset + 8);
            case RLC, IT -> references(7, 1, 4);
            case ERR -> references(5, 1, 0);
            case DT1 -> references(6, 1, 0) && segment();
            case UDT, UDTS -> length > 4 && unitData(offset + 2);
            case XUDT, XUDTS -> length > 6 && unitData(offset + 3) && optionalPart(offset + 6);
            case LUDT, LUDTS -> length > 10 && longUnitData(offset + 3);
            default -> false;
        };
    }

    private long readHead(int offset, int length) {
        if (length >= Long.BYTES) {
            return buffer.getLong(offset, LITTLE_ENDIAN);
        }
        long octets = 0;
        for (int i = length - 1; i >= 0; i--) {
            octets = octets << 8 | octet(offset + i);
        }
        return octets;
    }

    private int fixed(int index) {
        return (int) (head >>> (8 * index)) & 0xFF;
    }

    private boolean unitData(int pointersAt) {
        calledAt = pointersAt + octet(pointersAt);
        callingAt = pointersAt + 1 + octet(pointersAt + 1);
        return isAddress(calledAt) && isAddress(callingAt) && data(pointersAt + 2 + octet(pointersAt + 2));
    }

    /** Its pointers and the length of its data have two octets. */
    private boolean longUnitData(int pointersAt) {
        calledAt = longPointer(pointersAt);
        callingAt = longPointer(pointersAt + 2);
        int lengthAt = longPointer(pointersAt + 4);
        if (!isAddress(calledAt) || !isAddress(callingAt) || lengthAt + 2 > end) {
            return false;
        }
        dataOffset = lengthAt + 2;
        dataLength = buffer.getChar(lengthAt, LITTLE_ENDIAN);
        int optionalAt = longPointer(pointersAt + 6);
        return dataLength > 0
                && dataOffset + dataLength <= end
                && (optionalAt == pointersAt + 7 || parameters(optionalAt));
    }

    /** It counts from its second octet. */
    private int longPointer(int at) {
        return at + 1 + buffer.getChar(at, LITTLE_ENDIAN);
    }

    /** Of a CREF, RLSD or ERR, or of unit data that has been returned. */
    int cause() {
        return fixed(isConnectionless() ? 1 : type == RLSD ? 7 : 4);
    }

    /** Of unit data: whether its sender wants it back if it cannot be delivered. */
    boolean returnsOnError() {
        return fixed(1) >= 0x80;
    }

    boolean isReturned() {
        return type == UDTS || type == XUDTS || type == LUDTS;
    }

    int start() {
        return start;
    }

    int length() {
        return end - start;
    }

    private boolean isAddress(int at) {
        int length = at < end ? octet(at) : 0;
        return length > 0 && length <= MAX_ADDRESS && at + length < end;
    }

    private boolean references(int fixedLength, int destinationAt, int sourceAt) {
        if (end - start < fixedLength) {
            return false;
        }
        destination = reference(destinationAt);
        source = reference(sourceAt);
        return true;
    }

    private int reference(int at) {
        return at == 0 ? 0 : (int) (head >>> (8 * at)) & 0xFFFFFF;
    }

    private boolean segment() {
        more = (fixed(4) & 1) != 0;
        return data(start + 5 + fixed(5));
    }

    private boolean optionalPart(int pointerAt) {
        return octet(pointerAt) == 0 || parameters(pointerAt + octet(pointerAt));
    }

    private boolean parameters(int first) {
        int at = first;
        while (at + 1 < end) {
            int parameter = buffer.getChar(at, BIG_ENDIAN);
            int name = parameter >>> 8;
            if (name == 0) {
                break;
            }
            if (name == SEGMENTATION_PARAMETER && at + 6 <= end) {
                segmented = true;
                segmentation = buffer.getInt(at + 2, BIG_ENDIAN);
                more = (segmentation & 0x0F000000) != 0;
            }
            if (name == DATA_PARAMETER && !data(at + 1)) {
                return false;
            }
            at += 2 + (parameter & 0xFF);
        }
        return at <= end;
    }

    private boolean data(int lengthAt) {
        if (lengthAt >= end) {
            return false;
        }
        dataOffset = lengthAt + 1;
        dataLength = octet(lengthAt);
        return dataLength > 0 && dataOffset + dataLength <= end;
    }

    int octet(int at) {
        return buffer.getByte(at) & 0xFF;
    }

    public boolean isConnectionless() {
        return type == UDT || type == UDTS || type >= XUDT;
    }

    public boolean isConnectionRequest() {
        return type == CR;
    }

    public String name() {
        return NAMES.get(type);
    }

    public int destination() {
        return destination;
    }

    public int source() {
        return source;
    }

    /** Whether further segments follow. */
    public boolean hasMore() {
        return more;
    }

    public DirectBuffer buffer() {
        return buffer;
    }

    public int dataOffset() {
        return dataOffset;
    }

    public int dataLength() {
        return dataLength;
    }
}
