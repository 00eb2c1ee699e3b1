package io.iuload.iu;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.ranap.Criticality;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A valid message as a list of encoded IEs, to be searched or rearranged without regard to its type. At this level
 * aligned PER is all whole octets.
 *
 * <pre>
 * | kind | code | criticality | length | preamble | count | id criticality length value ... | count - 1 | ...
 * </pre>
 */
public final class RawMessage {
    public static final int MAX_IES = 64;

    /** From here on PER would split a value into fragments. */
    public static final int MAX_LENGTH = 16383;

    private static final int HAS_EXTENSIONS = 0x40;
    private static final int ENVELOPE = 3;

    private final int[] ids = new int[MAX_IES];
    private final int[] criticalities = new int[MAX_IES];
    private final int[] offsets = new int[MAX_IES];
    private final int[] lengths = new int[MAX_IES];

    /** The message as it came, then the values that were added. */
    private final UnsafeBuffer source = new UnsafeBuffer(new byte[3 * MAX_LENGTH]);

    private final UnsafeBuffer out = new UnsafeBuffer(new byte[4 * MAX_LENGTH]);
    private int count;
    private int firstExtension;
    private int used;
    private int at;

    /** Returns false for a message that is too long or has too many IEs. */
    public boolean wrap(DirectBuffer pdu, int offset, int length) {
        if (length > MAX_LENGTH) {
            return false;
        }
        source.putBytes(0, pdu, offset, length);
        used = length;
        count = 0;
        at = ENVELOPE;
        readLength();
        boolean extended = (source.getByte(at++) & HAS_EXTENSIONS) != 0;
        boolean whole = readContainer(0);
        firstExtension = count;
        return whole && (!extended || readContainer(1));
    }

    private boolean readContainer(int minCount) {
        int total = count + minCount + source.getChar(at, BIG_ENDIAN);
        at += 2;
        for (; count < total && count < MAX_IES / 2; count++) {
            ids[count] = source.getChar(at, BIG_ENDIAN);
            criticalities[count] = (source.getByte(at + 2) & 0xFF) >>> 6;
            at += 3;
            lengths[count] = readLength();
            offsets[count] = at;
            at += lengths[count];
        }
        return count == total;
    }

    private int readLength() {
        int first = source.getByte(at++);
        return first >= 0 ? first : (first & 0x3F) << 8 | (source.getByte(at++) & 0xFF);
    }

    /** The index of the IE, or -1. */
    public int find(int id) {
        for (int i = 0; i < count; i++) {
            if (ids[i] == id) {
                return i;
            }
        }
        return -1;
    }

    public int count() {
        return count;
    }

    /** The index that follows the protocol IEs. */
    public int firstExtension() {
        return firstExtension;
    }

    public int id(int index) {
        return ids[index];
    }

    public DirectBuffer buffer() {
        return source;
    }

    public int offset(int index) {
        return offsets[index];
    }

    public int length(int index) {
        return lengths[index];
    }

    public void remove(int index) {
        shift(index + 1, -1);
        firstExtension -= index < firstExtension ? 1 : 0;
    }

    public void insert(int index, boolean extension, int id, Criticality criticality, DirectBuffer value) {
        shift(index, 1);
        firstExtension += extension ? 0 : 1;
        ids[index] = id;
        criticalities[index] = criticality.ordinal();
        offsets[index] = used;
        lengths[index] = value.capacity();
        source.putBytes(used, value, 0, value.capacity());
        used += value.capacity();
    }

    /** Repeats the first IE. */
    public void duplicateFirst() {
        shift(0, 1);
        firstExtension++;
    }

    private void shift(int from, int by) {
        System.arraycopy(ids, from, ids, from + by, count - from);
        System.arraycopy(criticalities, from, criticalities, from + by, count - from);
        System.arraycopy(offsets, from, offsets, from + by, count - from);
        System.arraycopy(lengths, from, lengths, from + by, count - from);
        count += by;
    }

    public void procedure(int code, Criticality criticality) {
        source.putByte(1, (byte) code);
        source.putByte(2, (byte) (criticality.ordinal() << 6));
    }

    /** Encodes the message as it is now into the outbox. Returns false, leaving that alone, if it has grown too long. */
    public boolean writeTo(Outbox outbox) {
        int length = count > firstExtension ? 5 : 3;
        for (int i = 0; i < count; i++) {
            length += (lengths[i] < 128 ? 4 : 5) + lengths[i];
        }
        if (length > MAX_LENGTH) {
            return false;
        }
        out.putBytes(0, source, 0, ENVELOPE);
        at = ENVELOPE;
        writeLength(length);
        out.putByte(at++, (byte) (count > firstExtension ? HAS_EXTENSIONS : 0));
        writeContainer(0, firstExtension, 0);
        if (count > firstExtension) {
            writeContainer(firstExtension, count, 1);
        }
        outbox.load(out, 0, at);
        return true;
    }

    private void writeContainer(int from, int to, int minCount) {
        out.putChar(at, (char) (to - from - minCount), BIG_ENDIAN);
        at += 2;
        for (int i = from; i < to; i++) {
            out.putInt(at, ids[i] << 16 | criticalities[i] << 14, BIG_ENDIAN);
            at += 3;
            writeLength(lengths[i]);
            out.putBytes(at, source, offsets[i], lengths[i]);
            at += lengths[i];
        }
    }

    private void writeLength(int length) {
        if (length >= 128) {
            out.putByte(at++, (byte) (0x80 | length >>> 8));
        }
        out.putByte(at++, (byte) length);
    }
}
