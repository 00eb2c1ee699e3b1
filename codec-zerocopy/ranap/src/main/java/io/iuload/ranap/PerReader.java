package io.iuload.ranap;

import io.iuload.ranap.CodecException.Reason;
import java.util.Arrays;
import org.agrona.DirectBuffer;

/**
 * Reads aligned PER, and holds the index that a root decoder and all its children share.
 *
 * <p>One pass checks a PDU and reduces each value to a 64-bit slot. Accessors only look slots up.
 *
 * <pre>
 * number, enumeration, short fixed string    the value
 * other string, open type                    span: first bit, length in bits
 * list                                       span: first slot, items
 * choice, container                          the slot where its record starts
 * sequence                                   that, and its small numbers: see {@link SequenceDecoder}
 * </pre>
 */
final class PerReader extends BitReader {

    final IeErrors ieErrors = new IeErrors();

    /** This is set when an enumerator or alternative of a later release is read, and cleared at the end of its IE. */
    boolean unknownValue;

    private long[] slots = new long[4096];
    private int used;

    void begin(DirectBuffer buffer, int offset, int length, String name) {
        used = 0;
        ieErrors.clear();
        unknownValue = false;
        wrap(buffer, offset, length, name);
    }

    int reserve(int count) {
        int at = used;
        used = at + count;
        if (used > slots.length) {
            grow();
        }
        return at;
    }

    private void grow() {
        slots = Arrays.copyOf(slots, 2 * used);
    }

    /**
     * Reserves slots for items that are not read yet. It first checks that the remaining bits can hold them, so that a
     * false count cannot use up memory.
     */
    int reserveItems(int count, int slotsEach, int minBitsEach, String name) {
        if (count * minBitsEach > limit - position()) {
            throw fail(Reason.TRUNCATED, name, position());
        }
        return reserve(count * slotsEach);
    }

    /** Moves a list that comes in fragments to where it has room for the next one. */
    long extend(long list, int more, int max, String name) {
        int count = Per.length(list);
        checkSize(count + more, 1, max, name);
        int at = reserve(count);
        reserveItems(more, 1, 1, name);
        System.arraycopy(slots, Per.start(list), slots, at, count);
        return Per.span(at, count + more);
    }

    long get(int slot) {
        return slots[slot];
    }

    void set(int slot, long value) {
        slots[slot] = value;
    }

    boolean readBit(String name) {
        return readBits(1, name) != 0;
    }

    long readNumber(int width, long min, long max, String name) {
        return number(readBits(width, name), 0, width, min, max, name);
    }

    /** Extracts and checks one of several numbers that were read together. It is followed by {@code after} bits. */
    long number(long run, int after, int width, long min, long max, String name) {
        long value = min + (run >>> after & -1L >>> -width);
        if (value > max) {
            throw fail(Reason.VALUE_OUT_OF_RANGE, name, position() - after - width)
                    .bounds(value, min, max);
        }
        return value;
    }

    long readAlignedNumber(int width, long min, long max, String name) {
        return number(readAlignedBits(width, name), 0, width, min, max, name);
    }

    /** Reads a number whose range is above 64K. It is sent as a count of octets, followed by those octets. */
    long readWideNumber(int lengthWidth, int maxOctets, long min, long max, String name) {
        int octets = (int) readBits(lengthWidth, name) + 1;
        if (octets > maxOctets) {
            throw fail(Reason.BAD_LENGTH, name, position() - lengthWidth);
        }
        return readAlignedNumber(octets << 3, min, max, name);
    }

    long readOutsideRoot(String name) {
        int octets = readOctetCount(Long.BYTES, name);
        long value = (byte) readBits(8, name);
        return octets == 1 ? value : value << (8 * (octets - 1)) | readBits(8 * (octets - 1), name);
    }

    /** Reads the index of an extensible enumeration or choice. */
    long readIndex(int width, int rootCount, int knownCount, String name) {
        long bits = readBits(width + 1, name);
        if (bits < rootCount) {
            return bits;
        }
        if (bits >>> width == 0) {
            return number(bits, 0, width, 0, rootCount - 1L, name);
        }
        seek(position() - width);
        long index = readAdditionIndex(rootCount, name);
        unknownValue |= index >= knownCount;
        return index;
    }

    /** Reads the index of an addition. The first addition follows the last index of the root. */
    long readAdditionIndex(int rootCount, String name) {
        return rootCount + readBits(readBit(name) ? 8 * readOctetCount(3, name) : 6, name);
    }

    private int readOctetCount(int max, String name) {
        align();
        int octets = (int) readBits(8, name);
        if (octets == 0 || octets > max) {
            throw fail(Reason.BAD_LENGTH, name, position() - 8);
        }
        return octets;
    }

    /** Reads a general length determinant. If it is {@link Per#FRAGMENT} or more, another follows the contents. */
    int readLength(String name) {
        int first = (int) readAlignedBits(8, name);
        return first < Per.SHORT_LENGTH ? first : readLongLength(first, name);
    }

    private int readLongLength(int first, String name) {
        int low = first & 0x3F;
        if (first < 0xC0) {
            return low << 8 | (int) readBits(8, name);
        }
        if (low == 0 || low > Per.MAX_FRAGMENTS) {
            throw fail(Reason.BAD_LENGTH, name, position() - 8);
        }
        return low * Per.FRAGMENT;
    }

    /** Reads the size of a string or list whose upper bound is below 64K. */
    int readSize(int width, int min, int max, String name) {
        if (max - min >= 255) {
            align();
        }
        int size = width == 0 ? min : min + (int) readBits(width, name);
        checkSize(size, min, max, name);
        return size;
    }

    private void checkSize(int size, int min, int max, String name) {
        if (size < min || size > max) {
            throw fail(Reason.SIZE_OUT_OF_RANGE, name, position()).bounds(size, min, max);
        }
    }

    long readString(long size, int unitBits, String name) {
        align();
        return skip((int) size * unitBits, name);
    }

    long readUnboundedString(int unitBits, String name) {
        int size = readLength(name);
        if (size >= Per.FRAGMENT) {
            return readFragments(size, unitBits, name);
        }
        return skip(size * unitBits, name);
    }

    private long readFragments(int firstSize, int unitBits, String name) {
        int size = firstSize;
        int bits = size * unitBits;
        int start = appendFragment(skip(bits, name));
        while (size >= Per.FRAGMENT) {
            size = readLength(name);
            appendFragment(skip(size * unitBits, name));
            bits += size * unitBits;
        }
        return Per.span(start, bits);
    }

    long readOpenType(String name) {
        return readUnboundedString(8, name);
    }

    long readObjectIdentifier(String name) {
        long contents = readOpenType(name);
        int start = Per.start(contents);
        if (!ObjectIdentifiers.isValid(slice(), start >>> 3, Per.length(contents) >>> 3)) {
            throw fail(Reason.BAD_OBJECT_IDENTIFIER, name, start);
        }
        return contents;
    }

    /** Narrows reading to the contents of an open type. Pass the result to {@link #leave}. */
    long enter(long contents) {
        long outer = Per.span(position(), limit);
        limit = Per.start(contents) + Per.length(contents);
        seek(Per.start(contents));
        return outer;
    }

    void leave(long outer, String name) {
        end(name);
        limit = Per.length(outer);
        seek(Per.start(outer));
    }

    void end(String name) {
        if (limit - position() >= 8) {
            throw fail(Reason.TRAILING_OCTETS, name, Per.align(position()));
        }
    }

    /** NULL has no bits, but an open type is never empty: it holds one octet of padding. */
    long readNullInOpenType() {
        seek(Math.min(position() + 8, limit));
        return 0;
    }
}
