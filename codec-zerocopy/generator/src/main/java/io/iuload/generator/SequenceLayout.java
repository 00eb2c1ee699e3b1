package io.iuload.generator;

import java.util.List;

/**
 * Decides where a decoder keeps the fields of a SEQUENCE. The preamble and as many small numbers as fit are packed into
 * the slot that refers to the sequence. The other fields have a record, which is left out when none of them is present.
 */
final class SequenceLayout {
    /** The bit above these says that there are additions. */
    private static final int PACKED_BITS = 30;

    private final int[] widths;
    /** For a packed field this holds its shift, and for any other field its slot. */
    private final int[] places;

    private int slots;

    SequenceLayout(Type.Sequence type, int preambleWidth) {
        List<Type.Field> fields = type.fields();
        widths = new int[fields.size()];
        places = new int[fields.size()];
        slots = type.extensible() ? 1 : 0;
        int used = preambleWidth;
        for (int i = 0; i < fields.size(); i++) {
            int width = i < type.rootCount() ? width(fields.get(i).type()) : 0;
            widths[i] = used + width <= PACKED_BITS ? width : 0;
            places[i] = isPacked(i) ? used : slots++;
            used += widths[i];
        }
    }

    /** Returns how many bits hold any value of the type, or 0 if there is no such limit. */
    private static int width(Type type) {
        if (type instanceof Type.Int number && !number.extensible() && number.min() >= 0) {
            return Range.bits(number.max());
        }
        if (type instanceof Type.Enumerated values && !values.extensible()) {
            return Range.bits(values.rootCount() - 1L);
        }
        if (type instanceof Type.Str string && !string.extensible() && string.min() == string.max()) {
            return string.min() * string.unitBits();
        }
        return 0;
    }

    boolean isPacked(int field) {
        return widths[field] > 0;
    }

    int slots() {
        return slots;
    }

    /** Returns a format for the statement that stores a field's value. */
    String store(int field) {
        return isPacked(field)
                ? "packed |= (%s) << " + places[field] + ";"
                : "reader.set(at + " + places[field] + ", %s);";
    }

    /** Returns an expression that loads a field's value. */
    String load(int field) {
        return isPacked(field)
                ? "(long) (packed() >>> " + places[field] + " & " + ((1 << widths[field]) - 1) + ")"
                : "reader.get(at + " + places[field] + ")";
    }
}
