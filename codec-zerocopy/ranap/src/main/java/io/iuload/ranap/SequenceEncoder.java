package io.iuload.ranap;

import org.agrona.DirectBuffer;

/** Encodes a SEQUENCE. The preamble is first written as zeros, and each optional field then sets its own bit. */
public abstract class SequenceEncoder extends Encoder {
    int preambleAt;

    SequenceEncoder(PerWriter writer, int base) {
        super(writer, base);
    }

    final void beginSequence(int preambleWidth) {
        outerRequiredPlace = writer.requiredPlace;
        if (preambleWidth > 0) {
            preambleAt = writer.position();
            writer.put(0, preambleWidth);
        }
    }

    final void beginAddition(int offset, int end, int known, int number, String name) {
        writer.closeBefore(base + offset);
        enter(offset, writer.requiredPlace);
        writer.setBit(preambleAt);
        writer.addition(base + end, known, number, name);
    }

    /** Unknown additions share the place before the sequence's end. */
    final void writeUnknownAddition(
            int end, int known, int number, DirectBuffer source, int offset, int length, String name) {
        writer.checkValue(number, known, Long.SIZE - 1, name);
        beginAddition(end - 1, end, known, number, name);
        writer.writeUnboundedString(source, offset, length, 8, name);
        writer.lastPlace--;
    }
}
