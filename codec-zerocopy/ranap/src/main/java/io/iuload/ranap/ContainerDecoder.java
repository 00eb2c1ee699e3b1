package io.iuload.ranap;

import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a container of protocol IEs or extensions. Known IEs have accessors, and {@link #next()} visits all IEs in
 * wire order. Presence and order are not enforced, because the standard makes those a matter of criticality. If an IE
 * is repeated, its accessor returns the last one, or the one that {@link #next()} moved to.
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

    ContainerDecoder(@Nullable PerReader parentReader, int entriesPerIe) {
        super(parentReader);
        this.entriesPerIe = entriesPerIe;
    }

    static int readHeader(PerReader reader, int minCount, int entriesPerIe, int values, String name) {
        int entries = entriesPerIe * (int) reader.readAlignedNumber(16, minCount, 65535, name);
        int at = reader.reserve(FIRST_VALUE + values);
        reader.set(at, Per.span(reader.reserveItems(entries, ENTRY, MIN_ENTRY_BITS, name), entries));

        return at;
    }

    /** Reads the id and the criticality, and returns them packed as in an entry. */
    static int readHead(PerReader reader, String name) {
        long head = reader.readAlignedBits(18, name);
        reader.number(head, 0, 2, 0, 2, name);
        return (int) head;
    }

    /** Reads the criticality of a pair's second value, and returns it packed with the id. */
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

    /** Stores a known value, and returns {@code present} with the bit of that value set. */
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
            noteUnknown(reader, entry);
        }
    }

    static void noteUnknown(PerReader reader, int entry) {
        reader.ieErrors.add(IeErrors.Kind.NOT_UNDERSTOOD, (int) reader.get(entry));
    }

    static void noteIfMissing(PerReader reader, long present, int known, int id, int criticality) {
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
        for (int valueIndex = 0; valueIndex < entriesPerIe; valueIndex++) {
            int known = (int) (reader.get(entry(valueIndex)) >>> KNOWN_SHIFT) - 1;
            if (known >= 0) {
                reader.set(at + FIRST_VALUE + known, reader.get(entry(valueIndex) + 2));
            }
        }
    }

    /** Returns the id of the current IE. {@link IeId} has the known ones. */
    public final int id() {
        return (int) (reader.get(entry(0)) >>> 2) & 0xFFFF;
    }

    /** Returns whether the standard lists the current IE for this container. */
    public final boolean isKnown() {
        return reader.get(entry(0)) >>> KNOWN_SHIFT != 0;
    }

    /** Returns the criticality that the current IE has on the wire. */
    public final Criticality criticality() {
        return criticality(0);
    }

    /** Returns the encoded value of the current IE. */
    public final StringView contents() {
        return contents(0);
    }

    final Criticality criticality(int valueIndex) {
        return Criticality.of((int) reader.get(entry(valueIndex)) & 3);
    }

    final StringView contents(int valueIndex) {
        return contents.select(reader.get(entry(valueIndex) + 1));
    }

    private int entry(int valueIndex) {
        if (cursor == 0) {
            throw new NoSuchElementException("call next() first");
        }
        return Per.start(reader.get(at)) + ((cursor - 1) * entriesPerIe + valueIndex) * ENTRY;
    }

    abstract JerLayout layout();

    /** Appends one value of the current IE, which is a known one. */
    abstract void appendKnown(JerWriter out, int valueIndex);

    @Override
    final void appendJer(JerWriter out) {
        int resume = cursor;
        out.beginArray();
        for (cursor = 0; next(); ) {
            out.beginObject().name("id").number(id());
            for (int valueIndex = 0; valueIndex < entriesPerIe; valueIndex++) {
                out.name(layout().criticality(valueIndex))
                        .text(criticality(valueIndex))
                        .name(layout().value(valueIndex));
                if (isKnown()) {
                    appendKnown(out, valueIndex);
                } else {
                    out.octets(contents(valueIndex));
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
