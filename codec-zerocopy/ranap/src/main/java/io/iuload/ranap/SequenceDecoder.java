package io.iuload.ranap;

import io.iuload.ranap.CodecException.Reason;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a SEQUENCE. The slot that refers to it holds the preamble and the small numbers. Its record has a slot for
 * each other field, after a header if the sequence is extensible.
 *
 * <pre>
 * slot     63..33 where the record starts | 30 whether there are additions | small numbers | the preamble
 * header   63..32 slot of the unknown additions | a bit for each known addition that is present
 * unknown  count, then index and contents of each
 * </pre>
 */
public abstract class SequenceDecoder extends Decoder {
    static final int EXTENDED = 1 << 30;

    /** This shift leaves the sign bit clear, so the JIT knows that a record never starts at {@link #UNWRAPPED}. */
    private static final int RECORD_SHIFT = 33;

    private final StringView addition = new StringView(reader);
    private int packed;

    SequenceDecoder(@Nullable PerReader parentReader) {
        super(parentReader);
    }

    static long slot(int at, long packed) {
        return (long) at << RECORD_SHIFT | packed;
    }

    final void unpack(long slot) {
        at = (int) (slot >>> RECORD_SHIFT);
        packed = (int) slot;
    }

    final int packed() {
        if (at < 0) {
            throw new IndexOutOfBoundsException("nothing has been decoded");
        }
        return packed;
    }

    final boolean hasAddition(int known) {
        return (packed() & EXTENDED) != 0 && (reader.get(at) & 1L << known) != 0;
    }

    /** Leaves the contents of known additions in their slots, for the caller to decode. */
    static void readAdditions(PerReader reader, int at, int firstSlot, int known, String name) {
        int count = reader.readBit(name) ? reader.readLength(name) : (int) reader.readBits(6, name) + 1;
        if (count == 0 || count >= Per.FRAGMENT) {
            throw reader.fail(Reason.BAD_LENGTH, name, reader.position() - 8);
        }
        int bitmap = Per.start(reader.skip(count, name));
        int unknown = reader.reserve(1);
        int unknownCount = 0;
        long header = Per.span(unknown, 0);
        for (int i = 0; i < count; i++) {
            if (!reader.isSet(bitmap + i)) {
                continue;
            }
            long contents = reader.readOpenType(name);
            if (i < known) {
                header |= 1L << i;
                reader.set(at + firstSlot + i, contents);
            } else {
                int entry = reader.reserve(2);
                reader.set(entry, i);
                reader.set(entry + 1, contents);
                unknownCount++;
            }
        }
        reader.set(unknown, unknownCount);
        reader.set(at, header);
    }

    /** Returns how many extension additions of a later release the value has. */
    public final int unknownAdditionCount() {
        return (packed() & EXTENDED) == 0 ? 0 : (int) reader.get(Per.start(reader.get(at)));
    }

    /** Returns the number of the i-th unknown addition. Numbers start at 0 and include the known additions. */
    public final int unknownAdditionNumber(int i) {
        return (int) reader.get(entry(i));
    }

    public final StringView unknownAddition(int i) {
        return addition.select(reader.get(entry(i) + 1));
    }

    private int entry(int i) {
        return 2 * Objects.checkIndex(i, unknownAdditionCount()) + Per.start(reader.get(at)) + 1;
    }

    final void appendUnknownAdditions(JerWriter out) {
        for (int i = 0; i < unknownAdditionCount(); i++) {
            out.name(JerWriter.ADDITION + unknownAdditionNumber(i)).octets(unknownAddition(i));
        }
    }
}
