package io.iuload.ranap;

import io.iuload.ranap.CodecException.Reason;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A SEQUENCE. Its record is a header, then a slot for each field.
 *
 * <pre>
 * header   63..32 slot of the unknown additions, or 0 | 31..24 known additions present | 23..0 the preamble
 * unknown  count, then index and contents of each
 * </pre>
 */
public abstract class SequenceDecoder extends Decoder {
    static final int FIRST_ADDITION_BIT = 24;

    private final StringView addition = new StringView(reader);

    SequenceDecoder(@Nullable PerReader shared) {
        super(shared);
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
        long header = reader.get(at) | Per.span(unknown, 0);
        for (int i = 0; i < count; i++) {
            if (!reader.isSet(bitmap + i)) {
                continue;
            }
            long contents = reader.readOpenType(name);
            if (i < known) {
                header |= 1L << (FIRST_ADDITION_BIT + i);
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

    /** How many extension additions of a later release the value has. */
    public final int unknownAdditionCount() {
        int unknown = Per.start(reader.get(at));
        return unknown == 0 ? 0 : (int) reader.get(unknown);
    }

    /** The number of the i-th unknown addition, from 0 and counting the known additions too. */
    public final int unknownAdditionNumber(int i) {
        return (int) reader.get(entry(i));
    }

    public final StringView unknownAddition(int i) {
        return addition.select(reader.get(entry(i) + 1));
    }

    private int entry(int i) {
        return Per.start(reader.get(at)) + 1 + 2 * Objects.checkIndex(i, unknownAdditionCount());
    }

    final void appendUnknownAdditions(JerWriter out) {
        for (int i = 0; i < unknownAdditionCount(); i++) {
            out.name(JerWriter.ADDITION + unknownAdditionNumber(i)).octets(unknownAddition(i));
        }
    }
}
