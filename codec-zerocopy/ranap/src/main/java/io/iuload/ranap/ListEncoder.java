package io.iuload.ranap;

/**
 * A SEQUENCE OF: give the count, then add exactly that many items. Its places are the count, the item with all that is
 * in it, the end of the items, and the end of the list.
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
        outerDue = writer.due;
        writer.due = base + COUNT;
        count = 0;
        added = 0;
    }

    final void writeCount(int count, int end, int width, int min, int max, String name) {
        writer.enterMandatory(base, base + COUNT, base + end);
        writer.writeSize(count, width, min, max, name);
        this.count = count;
    }

    /** For lists that may hold 64K items or more, whose lengths go between the items. */
    final void setUnboundedCount(int count, int end, int min, int max, String name) {
        enter(COUNT, outerDue);
        writer.checkSize(count, min, max, name);
        if (count % Per.FRAGMENT == 0) {
            writer.beginFragmentedList(base + end + 1);
            outerDue = writer.due;
        }
        writer.due = base + end;
        this.count = count;
        nextLengthAt = 0;
    }

    final void beginItem(int end, String name) {
        if (writer.due != base + end) {
            writer.enterOptional(base, end);
            writer.checkSize(count + 1, count, count, name);
        }
        if (++added == count) {
            writer.due = outerDue;
        }
        writer.last = base + ITEM;
    }

    final void beginUnboundedItem(int end, String name) {
        int index = added;
        beginItem(end, name);
        if (index == nextLengthAt) {
            nextLengthAt += writer.writeLength(count - index);
        }
    }
}
