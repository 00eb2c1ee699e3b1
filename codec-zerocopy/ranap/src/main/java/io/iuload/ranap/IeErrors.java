package io.iuload.ranap;

import java.util.Objects;

/**
 * Lists the abstract syntax errors of a decoded PDU (TS 25.413, 10.3), at any depth. The criticality of each decides
 * what the receiver must do, so the decoder does not throw for them. The list is valid until the next {@code wrap}.
 */
public final class IeErrors {
    /** Says what is wrong with an IE. */
    public enum Kind {
        /** Its id is not listed for its container, or its value is one of a later release. */
        NOT_UNDERSTOOD,
        /** A mandatory IE is absent. Its criticality is taken from the standard. */
        MISSING,
        /** It came after one that follows it in the standard, or came twice. */
        OUT_OF_ORDER
    }

    /** Criticality Diagnostics can report this many errors at most. */
    private static final int MAX = 256;

    private static final Kind[] KINDS = Kind.values();

    private final int[] errors = new int[MAX];
    private int count;

    IeErrors() {}

    void clear() {
        count = 0;
    }

    /** Takes the id and criticality as a container's entry holds them. */
    void add(Kind kind, int idAndCriticality) {
        int error = idAndCriticality << 2 | kind.ordinal();
        if (count < MAX) {
            errors[count++] = error;
        } else if (kind == Kind.OUT_OF_ORDER || (idAndCriticality & 3) == Criticality.REJECT.ordinal()) {
            // A flood of harmless errors must not hide one that rejects the message.
            errors[MAX - 1] = error;
        }
    }

    public int count() {
        return count;
    }

    public Kind kind(int index) {
        return KINDS[error(index) & 3];
    }

    public Criticality criticality(int index) {
        return Criticality.of(error(index) >>> 2 & 3);
    }

    public int id(int index) {
        return error(index) >>> 4;
    }

    private int error(int index) {
        return errors[Objects.checkIndex(index, count)];
    }
}
