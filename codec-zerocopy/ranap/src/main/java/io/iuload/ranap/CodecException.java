package io.iuload.ranap;

/**
 * Reports a PDU that cannot be decoded, or a value that cannot be encoded.
 *
 * <p>So that an error allocates nothing, each encoder or decoder throws the same instance every time, without a stack
 * trace. Read it before you use that encoder or decoder again.
 *
 * <p>To find the call that fails, start the JVM with {@code -Diuload.ranap.stackTraces=true}. Each error is then a new
 * exception with a stack trace.
 */
public final class CodecException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Says what went wrong. */
    public enum Reason {
        /** The PDU, or an open type in it, ends before the field does. */
        TRUNCATED,
        /** Whole octets are left over after a value. */
        TRAILING_OCTETS,
        /** PER does not allow this length determinant, or a number is wider than 64 bits. */
        BAD_LENGTH,
        VALUE_OUT_OF_RANGE,
        SIZE_OUT_OF_RANGE,
        /** The contents of an object identifier are not a series of arcs. */
        BAD_OBJECT_IDENTIFIER,
        /** An accessor was called for a field that the PDU does not have. */
        ABSENT,
        /** An encoder was called out of order, or twice, or again after an error. */
        OUT_OF_ORDER,
        /** An encoder moved past a mandatory field. */
        MISSING,
        BUFFER_TOO_SMALL
    }

    private Reason reason = Reason.ABSENT;
    private String field = "";
    private int bitOffset;
    private long value;
    private long min;
    private long max;

    CodecException() {
        this(false);
    }

    private CodecException(boolean withStackTrace) {
        super(null, null, withStackTrace, withStackTrace);
    }

    /** Returns the exception to throw. That is this one, unless stack traces are switched on. */
    CodecException set(Reason reason, String field, int bitOffset) {
        CodecException error = JvmOptions.STACK_TRACES ? new CodecException(true) : this;
        error.reason = reason;
        error.field = field;
        error.bitOffset = bitOffset;
        return error;
    }

    CodecException bounds(long value, long min, long max) {
        this.value = value;
        this.min = min;
        this.max = max;
        return this;
    }

    public Reason reason() {
        return reason;
    }

    /** Returns the field by the standard's names, such as {@code RAB-Parameters.maxSDU-Size}. */
    public String field() {
        return field;
    }

    /** Returns the offset in bits from the start of the encoding, or -1 if the error has no position in a PDU. */
    public int bitOffset() {
        return bitOffset;
    }

    @Override
    public String getMessage() {
        String cause = switch (reason) {
            case TRUNCATED -> "the encoding ends too soon";
            case TRAILING_OCTETS -> "octets are left over after the value";
            case BAD_LENGTH -> "invalid length";
            case VALUE_OUT_OF_RANGE -> "value " + value + " is outside " + min + ".." + max;
            case SIZE_OUT_OF_RANGE -> "size " + value + " is outside " + min + ".." + max;
            case BAD_OBJECT_IDENTIFIER -> "not an object identifier";
            case ABSENT -> "not present";
            case OUT_OF_ORDER -> "encoded out of order";
            case MISSING -> "mandatory, but left out";
            case BUFFER_TOO_SMALL -> "does not fit in " + max + " octets";
        };
        return (bitOffset < 0 ? "" : "bit " + bitOffset + ": ") + field + ": " + cause;
    }
}
