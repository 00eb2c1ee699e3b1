package io.iuload.wire;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Reads one SCCP message in place (Q.713), checking every pointer and length against its end. It does not allocate, and
 * is not thread-safe. All offsets are indexes into {@link #buffer()}.
 *
 * <p>The stack acts only on messages that are valid throughout. A capture is read for whatever RANAP it holds, so
 * {@link #lenient()} accepts empty data, and faults in the parts that are not needed to find the data.
 */
public final class SccpMessage {
    public static final int CR = 0x01;
    public static final int CC = 0x02;
    public static final int CREF = 0x03;
    public static final int RLSD = 0x04;
    public static final int RLC = 0x05;
    public static final int DT1 = 0x06;
    public static final int UDT = 0x09;
    public static final int UDTS = 0x0A;
    public static final int ERR = 0x0F;
    public static final int IT = 0x10;
    public static final int XUDT = 0x11;
    public static final int XUDTS = 0x12;
    public static final int LUDT = 0x13;
    public static final int LUDTS = 0x14;

    public static final int DATA_PARAMETER = 0x0F;
    public static final int CALLING_PARAMETER = 0x04;
    public static final int SEGMENTATION_PARAMETER = 0x10;

    private static final int MAX_ADDRESS = 32;
    private static final List<String> NAMES =
            List.of("- CR CC CREF RLSD RLC DT1 - - UDT UDTS - - - - ERR IT XUDT XUDTS LUDT LUDTS".split(" "));

    private final boolean lenient;

    private DirectBuffer buffer = new UnsafeBuffer(0, 0);

    private int type;
    private int destination;
    private int source;
    private boolean more;
    private int dataOffset;
    private int dataLength;

    private int calledAt;

    private int callingAt;

    private boolean segmented;
    private int segmentation;

    /** These are the first eight octets, the first of them lowest. They hold the fixed part of nearly every message. */
    private long head;

    private int start;
    private int end;

    public SccpMessage() {
        this(false);
    }

    private SccpMessage(boolean lenient) {
        this.lenient = lenient;
    }

    /** Makes a reader for captures. It checks neither the addresses nor the source reference of an IT. */
    public static SccpMessage lenient() {
        return new SccpMessage(true);
    }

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
            case CR -> connectionRequest();
            case CC -> references(9, 1, 4) && optionalPart(offset + 8);
            case CREF -> references(6, 1, 0) && optionalPart(offset + 5);
            case RLSD -> references(9, 1, 4) && optionalPart(offset + 8);
            case RLC, IT -> references(7, 1, 4) || (lenient && references(4, 1, 0));
            case ERR -> references(5, 1, 0);
            case DT1 -> references(6, 1, 0) && segment();
            case UDT, UDTS -> length > 4 && unitData(offset + 2);
            case XUDT, XUDTS -> length > 6 && unitData(offset + 3) && optionalPart(offset + 6);
            case LUDT, LUDTS -> length > (lenient ? 8 : 10) && longUnitData(offset + 3);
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

    private boolean connectionRequest() {
        calledAt = start + 5 + fixed(5);
        return references(7, 0, 1) && optionalPart(start + 6);
    }

    private boolean unitData(int pointersAt) {
        calledAt = pointersAt + octet(pointersAt);
        callingAt = pointersAt + 1 + octet(pointersAt + 1);
        return isAddress(calledAt) && isAddress(callingAt) && data(pointersAt + 2 + octet(pointersAt + 2));
    }

    /** In long unit data, the pointers and the length of the data have two octets. */
    private boolean longUnitData(int pointersAt) {
        calledAt = longPointer(pointersAt);
        callingAt = longPointer(pointersAt + 2);
        int lengthAt = longPointer(pointersAt + 4);
        if (!isAddress(calledAt) || !isAddress(callingAt) || lengthAt + 2 > end) {
            return false;
        }
        dataOffset = lengthAt + 2;
        dataLength = buffer.getChar(lengthAt, LITTLE_ENDIAN);
        if (lenient) {
            return isDataValid();
        }
        int optionalAt = longPointer(pointersAt + 6);
        return isDataValid() && (optionalAt == pointersAt + 7 || parameters(optionalAt));
    }

    /** Follows a pointer of two octets, which counts from its second octet. */
    private int longPointer(int at) {
        return at + 1 + buffer.getChar(at, LITTLE_ENDIAN);
    }

    /** Returns the cause of a CREF, RLSD or ERR, or of unit data that has been returned. */
    public int cause() {
        return fixed(isConnectionless() ? 1 : type == RLSD ? 7 : 4);
    }

    /** Returns whether the sender of unit data wants it back if it cannot be delivered. */
    public boolean returnsOnError() {
        return fixed(1) >= 0x80;
    }

    public boolean isReturned() {
        return type == UDTS || type == XUDTS || type == LUDTS;
    }

    public int start() {
        return start;
    }

    public int length() {
        return end - start;
    }

    private boolean isAddress(int at) {
        int length = at < end ? octet(at) : 0;
        return (length > 0 && length <= MAX_ADDRESS && at + length < end) || lenient;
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
        int pointer = octet(pointerAt);
        return pointer == 0 || (lenient ? neededParameter(pointerAt + pointer) : parameters(pointerAt + pointer));
    }

    /** Reads only the first Segmentation of unit data, or the first Data of any other message. */
    private boolean neededParameter(int first) {
        int wanted = isConnectionless() ? SEGMENTATION_PARAMETER : DATA_PARAMETER;
        for (int at = first; at < end && octet(at) != 0; at += 2 + octet(at + 1)) {
            if (at + 1 == end) {
                return false;
            }
            if (octet(at) == wanted) {
                return wanted == DATA_PARAMETER ? data(at + 1) : segmentationIfAny(at);
            }
        }
        return true;
    }

    private boolean segmentationIfAny(int at) {
        int length = octet(at + 1);
        boolean whole = length >= Integer.BYTES && at + 2 + length <= end;
        if (whole) {
            readSegmentation(at);
        }
        return whole || length == 0;
    }

    private void readSegmentation(int at) {
        segmented = true;
        segmentation = buffer.getInt(at + 2, BIG_ENDIAN);
        more = remainingSegments() > 0;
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
                readSegmentation(at);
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
        return isDataValid();
    }

    private boolean isDataValid() {
        return (dataLength > 0 || lenient) && dataOffset + dataLength <= end;
    }

    public int octet(int at) {
        return buffer.getByte(at) & 0xFF;
    }

    public boolean isConnectionless() {
        return type == UDT || type == UDTS || type >= XUDT;
    }

    public boolean isConnectionRequest() {
        return type == CR;
    }

    public int type() {
        return type;
    }

    /** Returns where the length of the called address is. That of a CR has not been checked. */
    public int calledAt() {
        return calledAt;
    }

    /** Returns where the length of the calling address of a connectionless message is. */
    public int callingAt() {
        return callingAt;
    }

    /** Returns whether this is unit data with a Segmentation parameter. */
    public boolean isSegmented() {
        return segmented;
    }

    /** Returns the four octets of that parameter, the first of them highest. */
    public int segmentation() {
        return segmentation;
    }

    public boolean isFirstSegment() {
        return segmentation < 0;
    }

    public int remainingSegments() {
        return segmentation >>> 24 & 0xF;
    }

    public int segmentationReference() {
        return segmentation & 0xFFFFFF;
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

    /** Returns whether further segments follow. */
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
