package io.iuload.ranap;

import org.agrona.DirectBuffer;

/** Encodes a CHOICE. Exactly one alternative must be called before any later field. */
public abstract class ChoiceEncoder extends Encoder {
    ChoiceEncoder(PerWriter writer, int base) {
        super(writer, base);
    }

    final void beginChoice(int end) {
        outerRequiredPlace = writer.requiredPlace;
        writer.requiredPlace = base + end;
    }

    final void choose(int offset) {
        if (writer.lastPlace != base) {
            writer.rejectUntilWrap();
        }
        enter(offset, outerRequiredPlace);
    }

    final void writeUnknownAddition(
            int end, int known, int number, DirectBuffer source, int offset, int length, String name) {
        choose(end);
        writer.writeAdditionNumber(number, known, name);
        writer.writeUnboundedString(source, offset, length, 8, name);
    }
}
