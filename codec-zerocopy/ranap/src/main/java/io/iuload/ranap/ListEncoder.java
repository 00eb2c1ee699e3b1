package io.iuload.ranap;

/**
 * Encodes a SEQUENCE OF. Give the count, and then add exactly that many items. Its places are the count, the item with
 * all its fields, the end of the items, and the end of the list.
 */
public abstract class ListEncoder extends Encoder {
    static final int COUNT = 1;
    static final int ITEM = 2;

    private int count;
    private int added;
    private int nextLengthAt;

    ListEncoder(PerWriter writer, int base) {
        super(writer, base);
    }

    final void beginList() {
        outerRequiredPlace = writer.requiredPlace;
        writer.requiredPlace = base + COUNT;
        count = 0;
        added = 0;
    }

    final void writeCount(int count, int end, int width, int min, int max, String name) {
        writer.enterMandatory(base, base + COUNT, base + end);
        writer.writeSize(count, width, min, max, name);
        this.count = count;
    }

    /** Sets the count of a list that may hold 64K items or more. Such a list has its lengths between the items. */
    final void setUnboundedCount(int count, int end, int min, int max, String name) {
        enter(COUNT, outerRequiredPlace);
        writer.checkSize(count, min, max, name);
        if (count % Per.FRAGMENT == 0) {
            writer.beginFragmentedList(base + end + 1);
            outerRequiredPlace = writer.requiredPlace;
        }
        writer.requiredPlace = base + end;
        this.count = count;
        nextLengthAt = 0;
    }

    final void beginItem(int end, String name) {
        if (writer.requiredPlace != base + end) {
            writer.enterOptional(base, end);
            writer.checkSize(count + 1, count, count, name);
        }
        if (++added == count) {
            writer.requiredPlace = outerRequiredPlace;
        }
        writer.lastPlace = base + ITEM;
    }

    final void beginUnboundedItem(int end, String name) {
        int index = added;
        beginItem(end, name);
        if (index == nextLengthAt) {
            nextLengthAt += writer.writeLength(count - index);
        }
    }
}
