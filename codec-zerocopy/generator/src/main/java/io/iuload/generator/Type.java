package io.iuload.generator;

import java.util.List;
import java.util.Map;

/** Models an ASN.1 type, with its references resolved. */
sealed interface Type {
    /**
     * Holds the names of a type.
     *
     * @param standard the path by the standard's names, for errors
     * @param java the stem of the generated classes
     * @param inline whether the standard gives the type no name of its own
     */
    record Name(String standard, String java, boolean inline) {}

    /** A type of this kind gets an encoder and a decoder. */
    sealed interface Constructed extends Type {
        Name name();
    }

    record Int(Name name, long min, long max, boolean extensible, Map<String, Long> named) implements Type {}

    record Enumerated(Name name, List<String> values, int rootCount, boolean extensible) implements Type {}

    /** Models a BIT STRING or an OCTET STRING. */
    record Str(int unitBits, int min, int max, boolean extensible) implements Type {
        static final int UNBOUNDED = -1;
    }

    enum Simple implements Type {
        BOOLEAN,
        NULL,
        OID,
        OPEN,
        /** These octets fill an IE's open type, and have no length of their own. */
        OPAQUE
    }

    record Field(String name, Type type, boolean optional) {}

    record Sequence(Name name, List<Field> fields, int rootCount, boolean extensible) implements Constructed {}

    record Choice(Name name, List<Field> fields, int rootCount, boolean extensible) implements Constructed {}

    record SequenceOf(Name name, int min, int max, Type item) implements Constructed {}

    /** Models a value of an IE. A plain IE has one, and an IE pair has two. */
    record Value(String name, String criticality, Type type) {}

    record Ie(String name, int id, String presence, List<Value> values) {
        boolean mandatory() {
            return presence.equals("mandatory");
        }
    }

    enum Layout {
        IES,
        EXTENSIONS,
        IE_PAIRS
    }

    record Container(Name name, Layout layout, List<Ie> ies) implements Constructed {}
}
