package io.iuload.ranap;

import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Encodes one value. Call {@code wrap}, then the fields in the standard's order, then {@link #finish()}. A nested value
 * ends when a later field begins. A call out of order, a mandatory field left out or a value outside its constraint
 * throws {@link CodecException}, and the buffer is not touched until {@link #finish()} has accepted the whole.
 */
public abstract class Encoder {
    final PerWriter writer;

    /** This value has this place in the {@link CallOrder}, and its members have the following ones. */
    final int base;

    /** This place is required once the value is complete. */
    int outerRequiredPlace;

    private MutableDirectBuffer target;
    private int targetOffset;

    Encoder(PerWriter writer, int base) {
        this.writer = writer;
        this.base = base;
        target = writer.callersArray;
        writer.register(this);
    }

    /** Returns the array as a buffer, which is valid until the next call. */
    final MutableDirectBuffer asBuffer(byte[] array) {
        requireRoot();
        writer.rejectUntilWrap();
        writer.callersArray.wrap(array);
        return writer.callersArray;
    }

    final void start(MutableDirectBuffer buffer, int offset, int length) {
        requireRoot();
        writer.rejectUntilWrap();
        buffer.boundsCheck(offset, length);
        if (target != buffer) {
            target = buffer;
        }
        targetOffset = offset;
        writer.begin(length);
    }

    /** Completes the encoding, writes it to the wrapped buffer and returns its length in octets. */
    public final int finish() {
        int length = complete();
        writer.copyTo(target, targetOffset, length);
        return length;
    }

    /**
     * Marks the number, enumeration or string that is encoded next, by this or any related encoder, as one that a
     * template can patch. It keeps the width that it has now.
     */
    public final Template.Field patchNext() {
        return writer.markNext();
    }

    /** Completes the encoding as a template, instead of writing it to the wrapped buffer. */
    public final Template finishTemplate() {
        int length = complete();
        UnsafeBuffer octets = new UnsafeBuffer(new byte[length]);
        writer.copyTo(octets, 0, length);
        return new Template(octets.byteArray(), writer.fields);
    }

    private int complete() {
        requireRoot();
        writer.checkBefore(base, CallOrder.DONE);
        writer.closeBefore(CallOrder.DONE);
        writer.rejectUntilWrap();
        return writer.end();
    }

    private void requireRoot() {
        if (base != 0) {
            throw new IllegalStateException("this encoder is part of another: wrap and finish the outermost one");
        }
    }

    /**
     * Encodes this whole value from JER (ITU-T X.697), as any JSON or YAML library gives it: maps, lists, strings,
     * numbers, booleans and null. IEs go out in the order and with the criticality given.
     *
     * @throws IllegalArgumentException naming the path, when the tree does not have the shape of this type
     */
    public final void fromJer(@Nullable Object tree) {
        try {
            readJer(new JerValue(tree));
        } catch (IllegalArgumentException e) {
            writer.rejectUntilWrap();
            throw e;
        }
    }

    /** Encodes the value from JER. It uses the public methods, so that tests of JER also test those. */
    abstract void readJer(JerValue value);

    /** Returns the standard's name for a place, counted from {@link #base}, or null if it belongs to another value. */
    abstract @Nullable String nameOf(int offset);

    final void enter(int offset, int nextRequiredPlace) {
        writer.enter(base, offset, nextRequiredPlace);
    }
}
