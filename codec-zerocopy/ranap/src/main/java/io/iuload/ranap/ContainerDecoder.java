package io.iuload.ranap;

import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * A container of protocol IEs or extensions. Known IEs have accessors; {@link #next()} walks all of them in wire
 * order. Presence and order are not enforced, because the standard makes those a matter of criticality. Of a repeated
 * IE the accessors give the last one, or the one that {@link #next()} moved to.
 *
 * <pre>
 * record   span of the entries | a bit for each known value present | a slot for each known value
 * entry    known value + 1 (or 0) &lt;&lt; 18 | id &lt;&lt; 2 | criticality,  contents,  decoded value
 * </pre>
 *
 * An IE pair has two entries.
 */
public abstract class ContainerDecoder extends Decoder {
    static final int ENTRY = 3;
    static final int FIRST_VALUE = 2;

    private static final int KNOWN_SHIFT = 18;
    private static final int MIN_ENTRY_BITS = 16;

    int cursor;
    private final StringView contents = new StringView(reader);
    private final int entriesPerIe;

    ContainerDecoder(@Nullable PerReader shared, int entriesPerIe) {
        super(shared);
        this.entriesPerIe = entriesPerIe;
    }

    static int readHeader(PerReader reader, int minCount, int entriesPerIe, int values, String name) {
        int entries = entriesPerIe * (int) reader.readAlignedNumber(16, minCount, 65535, name);
        int at = reader.reserve(FIRST_VALUE + values);
        reader.set(at, Per.span(reader.reserveItems(entries, ENTRY, MIN_ENTRY_BITS, name), entries));

        return at;
    }

    /** Reads the id and the criticality, as an entry has them. */
    static int readHead(PerReader reader, String name) {
        long head = reader.readAlignedBits(18, name);
        reader.number(head, 0, 2, 0, 2, name);
        return (int) head;
    }

    /** The same for the second value of a pair. */
    static int readSecondHead(PerReader reader, int first, String name) {
        return (first & ~3) | (int) reader.readNumber(2, 0, 2, name);
    }

    /** Steps over an open type, and returns the contents. */
    static long readEntry(PerReader reader, int entry, int head, String name) {
        long contents = reader.readOpenType(name);
        reader.set(entry, head);
        reader.set(entry + 1, contents);
        return contents;
    }

    /** Takes and returns the bits of the known values that are present. */
    static long setKnown(PerReader reader, int at, int entry, long present, int known, int head, long value) {
        if (present >>> known != 0 || reader.unknownValue) {
            noteErrors(reader, entry, present >>> known != 0);
        }
        reader.set(entry, head | (known + 1L) << KNOWN_SHIFT);
        reader.set(entry + 2, value);
        reader.set(at + FIRST_VALUE + known, value);
        return present | 1L << known;
    }

    private static void noteErrors(PerReader reader, int entry, boolean outOfOrder) {
        if (outOfOrder) {
            reader.ieErrors.add(IeErrors.Kind.OUT_OF_ORDER, (int) reader.get(entry));
        }
        if (reader.unknownValue) {
            reader.unknownValue = false;
            setUnknown(reader, entry);
        }
    }

    static void setUnknown(PerReader reader, int entry) {
        reader.ieErrors.add(IeErrors.Kind.NOT_UNDERSTOOD, (int) reader.get(entry));
    }

    static void require(PerReader reader, long present, int known, int id, int criticality) {
        if ((present & 1L << known) == 0) {
            reader.ieErrors.add(IeErrors.Kind.MISSING, id << 2 | criticality);
        }
    }

    public final int count() {
        return Per.length(reader.get(at)) / entriesPerIe;
    }

    /** Moves to the next IE in wire order, or returns false at the end. */
    public final boolean next() {
        if (cursor == count()) {
            return false;
        }
        moveTo(cursor + 1);
        return true;
    }

    private void moveTo(int position) {
        cursor = position;
        for (int half = 0; half < entriesPerIe; half++) {
            int known = (int) (reader.get(entry(half)) >>> KNOWN_SHIFT) - 1;
            if (known >= 0) {
                reader.set(at + FIRST_VALUE + known, reader.get(entry(half) + 2));
            }
        }
    }

    /** The id of the current IE: see {@link IeId}. */
    public final int id() {
        return (int) (reader.get(entry(0)) >>> 2) & 0xFFFF;
    }

    /** Whether the standard lists the current IE for this container. */
    public final boolean isKnown() {
        return reader.get(entry(0)) >>> KNOWN_SHIFT != 0;
    }

    /** The criticality that the current IE has on the wire. */
    public final Criticality criticality() {
        return criticality(0);
    }

    /** The current IE's value as it is encoded. */
    public final StringView contents() {
        return contents(0);
    }

    final Criticality criticality(int half) {
        return Criticality.of((int) reader.get(entry(half)) & 3);
    }

    final StringView contents(int half) {
        return contents.select(reader.get(entry(half) + 1));
    }

    private int entry(int half) {
        if (cursor == 0) {
            throw new NoSuchElementException("call next() first");
        }
        return Per.start(reader.get(at)) + ((cursor - 1) * entriesPerIe + half) * ENTRY;
    }

    abstract JerLayout layout();

    /** Appends one value of the current IE, which is a known one. */
    abstract void appendKnown(JerWriter out, int half);

    @Override
    final void appendJer(JerWriter out) {
        int resume = cursor;
        out.beginArray();
        for (cursor = 0; next(); ) {
            out.beginObject().name("id").number(id());
            for (int half = 0; half < entriesPerIe; half++) {
                out.name(layout().criticality(half)).text(criticality(half)).name(layout().value(half));
                if (isKnown()) {
                    appendKnown(out, half);
                } else {
                    out.octets(contents(half));
                }
            }
            out.endObject();
        }
        out.endArray();
        cursor = 0;
        if (resume > 0) {
            moveTo(resume);
        }
    }
}
