package io.iuload.ranap;

import io.iuload.ranap.CodecException.Reason;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Writes aligned PER for a root encoder and all its children, refusing values outside their constraints. */
final class PerWriter extends CallOrder {
    final List<Template.Field> fields = new ArrayList<>();

    /** The root encoder wraps the caller's array in this. It is empty until then. */
    final UnsafeBuffer callersArray;

    private final CodecException error = new CodecException();
    private int capacity;
    private boolean marking;

    PerWriter() {
        JvmOptions.requireUnsafeExport();
        callersArray = new UnsafeBuffer(0, 0);
    }

    void begin(int capacity) {
        clear();
        beginOrder();
        this.capacity = Math.min(capacity, Per.MAX_OCTETS);
        marking = false;
        if (!fields.isEmpty()) {
            fields.clear();
        }
    }

    /** Pads to whole octets and returns how many there are. */
    int end() {
        align();
        checkCapacity();
        return position() >>> 3;
    }

    @Override
    void checkCapacity() {
        if (position() >>> 3 > capacity) {
            throw fail(Reason.BUFFER_TOO_SMALL, "the encoding").bounds(0, 0, capacity);
        }
    }

    void writeNumber(long value, int width, long min, long max, String name) {
        checkValue(value, min, max, name);
        if (marking) {
            mark(width, min, max, name);
        }
        put(value - min, width);
    }

    /** Most numbers are ints, whose two bounds the JIT checks with one comparison. */
    void writeNumber(int value, int width, int min, int max, String name) {
        if (value < min || value > max) {
            checkValue(value, min, max, name);
        }
        if (marking) {
            mark(width, min, max, name);
        }
        put((long) value - min, width);
    }

    void writeAlignedNumber(int value, int width, int min, int max, String name) {
        align();
        writeNumber(value, width, min, max, name);
    }

    void writeAlignedNumber(long value, int width, long min, long max, String name) {
        align();
        writeNumber(value, width, min, max, name);
    }

    /** Writes a number whose range is above 64K. It is sent as a count of octets, followed by those octets. */
    void writeWideNumber(long value, int lengthWidth, long min, long max, String name) {
        checkValue(value, min, max, name);
        requireNoPatchMark(name);
        int octets = unsignedOctets(value - min);
        put(octets - 1L, lengthWidth);
        align();
        put(value - min, octets << 3);
    }

    void writeOutsideRoot(long value, String name) {
        requireNoPatchMark(name);
        int octets = (Long.SIZE - Long.numberOfLeadingZeros(value < 0 ? ~value : value)) / 8 + 1;
        put(1, 1);
        align();
        put(octets, 8);
        for (int i = octets - 1; i >= 0; i--) {
            put(value >> (8 * i) & 0xFF, 8);
        }
    }

    /** Writes the index of an extensible enumeration. */
    void writeIndex(int index, int width, int rootCount, String name) {
        if (index < rootCount) {
            writeNumber(index, width + 1, 0, rootCount - 1, name);
        } else {
            requireNoPatchMark(name);
            writeAdditionNumber((long) index - rootCount, 0, name);
        }
    }

    /** Writes the extension bit and the number of an addition to an enumeration or choice. */
    void writeAdditionNumber(long number, int min, String name) {
        checkValue(number, min, 0xFFFFFF, name);
        if (number < Per.NORMALLY_SMALL_LIMIT) {
            put(0x80 | number, 8);
        } else {
            put(3, 2);
            align();
            put(unsignedOctets(number), 8);
            put(number, unsignedOctets(number) << 3);
        }
    }

    private static int unsignedOctets(long value) {
        return Per.octets(Long.SIZE - Long.numberOfLeadingZeros(value | 1));
    }

    /** Writes the size of a string or list. A width of 0 means that the size is fixed. */
    void writeSize(int size, int width, int min, int max, String name) {
        checkSize(size, min, max, name);
        if (max - min >= 255) {
            align();
        }
        if (width > 0) {
            put((long) size - min, width);
        }
    }

    void writeString(DirectBuffer source, int offset, int bits, String name) {
        checkBounds(source, offset, Per.octets(bits));
        align();
        if (marking) {
            mark(bits, 0, bits < Long.SIZE ? (1L << bits) - 1 : -1, name);
        }
        putString(source, offset, bits);
    }

    private void checkBounds(DirectBuffer source, int offset, int length) {
        if (offset < 0 || length > source.capacity() - offset) {
            rejectUntilWrap();
            source.boundsCheck(offset, length);
        }
    }

    void writeUnboundedString(DirectBuffer source, int offset, int size, int unitBits, String name) {
        checkSize(size, 0, Per.MAX_OCTETS, name);
        int start = beginOpenType();
        writeString(source, offset, size * unitBits, name);
        patchLength(start, size, unitBits);
    }

    void writeObjectIdentifier(DirectBuffer source, int offset, int length, String name) {
        checkBounds(source, offset, length);
        if (!ObjectIdentifiers.isValid(source, offset, length)) {
            throw fail(Reason.BAD_OBJECT_IDENTIFIER, name);
        }

        writeUnboundedString(source, offset, length, 8, name);
    }

    /** Writes the general length determinant of a list, and returns how many items it covers. */
    @Override
    int writeLength(int count) {
        align();
        if (count < Per.SHORT_LENGTH) {
            put(count, 8);
        } else if (count < Per.FRAGMENT) {
            put(0x8000 | count, 16);
        } else {
            int fragments = Math.min(count / Per.FRAGMENT, Per.MAX_FRAGMENTS);
            put(0xC0 | fragments, 8);
            return fragments * Per.FRAGMENT;
        }
        return count;
    }

    /** Leaves one octet for the length, which is enough for most contents. */
    @Override
    int beginOpenType() {
        align();
        put(0, 8);
        return position();
    }

    @Override
    void endOpenType(int start) {
        align();
        if (position() == start) {
            put(0, 8);
        }
        patchLength(start, (position() - start) >>> 3, 8);
    }

    private void patchLength(int start, int size, int unitBits) {
        if (size < Per.SHORT_LENGTH) {
            flipOctet(start - 8, size);
        } else {
            patchLongLength(start - 8, size, unitBits);
        }
    }

    private void patchLongLength(int firstAt, int size, int unitBits) {
        int at = firstAt;
        int left = size;
        while (left >= Per.FRAGMENT) {
            int fragments = Math.min(left / Per.FRAGMENT, Per.MAX_FRAGMENTS);
            flip(at, 0xC0 | fragments, 8);
            at += 8 + fragments * Per.FRAGMENT * unitBits;
            left -= fragments * Per.FRAGMENT;
            insertOctet(at);
        }
        if (left < Per.SHORT_LENGTH) {
            flip(at, left, 8);
        } else {
            insertOctet(at);
            flip(at, 0x8000 | left, 16);
        }
    }

    /** Puts the bitmap of a sequence's additions before them, now that its length is known. */
    @Override
    void insertAdditionBitmap(int at, long present, int known) {
        int count = Math.max(known, Long.SIZE - Long.numberOfLeadingZeros(present));
        for (int end = Per.align(at); end < at + 7 + count; end += 8) {
            insertOctet(end);
        }
        flip(at, count - 1L, 7);
        for (long left = present; left != 0; left &= left - 1) {
            setBit(at + 7 + Long.numberOfTrailingZeros(left));
        }
    }

    @Override
    void insertOctet(int at) {
        super.insertOctet(at);
        for (int i = 0; i < fields.size(); i++) {
            fields.get(i).onOctetInserted(at);
        }
    }

    Template.Field markNext() {
        Template.Field field = new Template.Field();
        fields.add(field);
        marking = true;
        return field;
    }

    private void mark(int width, long min, long max, String name) {
        fields.get(fields.size() - 1).place(position(), width, min, max, name);
        marking = false;
    }

    void requireNoPatchMark(String name) {
        if (marking) {
            rejectUntilWrap();
            throw new IllegalStateException(name + " has no fixed width, so a template cannot patch it");
        }
    }

    @Override
    void checkValue(long value, long min, long max, String name) {
        if (value < min || value > max) {
            throw fail(Reason.VALUE_OUT_OF_RANGE, name).bounds(value, min, max);
        }
    }

    void checkSize(int size, int min, int max, String name) {
        if (size < min || size > max) {
            throw fail(Reason.SIZE_OUT_OF_RANGE, name).bounds(size, min, max);
        }
    }

    /** After an error nothing more is accepted until the next wrap. */
    @Override
    CodecException fail(Reason reason, String name) {
        rejectUntilWrap();
        return error.set(reason, name, -1);
    }
}
