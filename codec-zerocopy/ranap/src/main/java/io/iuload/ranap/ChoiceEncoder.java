package io.iuload.ranap;

import org.agrona.DirectBuffer;

/** A CHOICE. Its end is due until exactly one alternative has been called. */
public abstract class ChoiceEncoder extends Encoder {
    ChoiceEncoder(PerWriter writer, int base) {
        super(writer, base);
    }

    final void beginChoice(int end) {
        outerDue = writer.due;
        writer.due = base + end;
    }

    final void choose(int offset) {
        if (writer.last != base) {
            writer.suspend();
        }
        enter(offset, outerDue);
    }

    final void writeUnknownAddition(
            int end, int known, int number, DirectBuffer source, int offset, int length, String name) {
        choose(end);
        writer.writeAdditionNumber(number, known, name);
        writer.writeUnboundedString(source, offset, length, 8, name);
    }
}
