package io.iuload.ranap;

import io.iuload.ranap.CodecException.Reason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Checks that an encoder's methods are called in the order of the schema, and closes the nested values that have ended.
 *
 * <p>Every field and every end of a value, however deep, has a number in sending order, called its place. A call for
 * place {@code p} is valid when {@code lastPlace < p <= requiredPlace}: it does not go backwards, and it skips nothing
 * mandatory. An open type makes its own end the required place, so the first call after it patches its length. Callers
 * therefore never end a nested value themselves.
 *
 * <p>The writer extends this class instead of referring to it, which saves one memory load for each field.
 */
abstract class CallOrder extends BitWriter {
    static final int DONE = Integer.MAX_VALUE;

    private static final int FAILED = -1;
    private static final int MAX_DEPTH = 32;
    private static final int OPEN_TYPE = -1;
    private static final int FRAGMENTED_LIST = -2;

    int lastPlace = FAILED;
    int requiredPlace = DONE;

    private final List<Encoder> encoders = new ArrayList<>();
    private final Frame[] frames = new Frame[MAX_DEPTH];
    private int depth;

    /** A frame is a length or a bitmap that can only be written when the contents after it are complete. */
    private static final class Frame {
        /** This is OPEN_TYPE, FRAGMENTED_LIST, or the number of known additions of a sequence. */
        int kind;

        int end;
        int outerRequiredPlace;
        int position;
        long additions;
    }

    CallOrder() {
        Arrays.setAll(frames, i -> new Frame());
    }

    abstract int beginOpenType();

    abstract void endOpenType(int start);

    abstract int writeLength(int count);

    abstract void insertAdditionBitmap(int at, long present, int known);

    abstract void checkValue(long value, long min, long max, String name);

    abstract CodecException fail(Reason reason, String name);

    void register(Encoder encoder) {
        encoders.add(encoder);
    }

    void beginOrder() {
        lastPlace = 0;
        requiredPlace = DONE;
        depth = 0;
    }

    void rejectUntilWrap() {
        lastPlace = FAILED;
        requiredPlace = FAILED;
    }

    /** Checks that the value that starts at {@code base} is being written and has not got to {@code place} yet. */
    void checkBefore(int base, int place) {
        if (lastPlace < base || lastPlace >= place) {
            throw fail(Reason.OUT_OF_ORDER, nameOf(place));
        }
    }

    /** Enters an optional place, which leaves the required place unchanged. */
    void enterOptional(int base, int offset) {
        int place = base + offset;
        int within = lastPlace - base;
        // Against a constant, the JIT makes one comparison of these two.
        if (within < 0 || within >= offset) {
            throw fail(Reason.OUT_OF_ORDER, nameOf(place));
        }
        if (requiredPlace < place) {
            throw missing();
        }
        lastPlace = place;
    }

    /** Enters a mandatory place, which is valid only if it is the required one. */
    void enterMandatory(int base, int place, int nextRequiredPlace) {
        if (requiredPlace != place) {
            checkBefore(base, place);
            throw missing();
        }
        lastPlace = place;
        requiredPlace = nextRequiredPlace;
    }

    void enter(int base, int offset, int nextRequiredPlace) {
        enterOptional(base, offset);
        requiredPlace = nextRequiredPlace;
    }

    /** Closes everything that ends before the place. */
    void closeBefore(int place) {
        while (requiredPlace < place) {
            if (lastPlace == FAILED) {
                throw fail(Reason.OUT_OF_ORDER, nameOf(place));
            }
            if (depth == 0 || frames[depth - 1].end != requiredPlace) {
                throw missing();
            }
            Frame frame = frames[--depth];
            requiredPlace = frame.outerRequiredPlace;
            if (frame.kind == OPEN_TYPE) {
                endOpenType(frame.position);
            } else if (frame.kind == FRAGMENTED_LIST) {
                writeLength(0);
            } else {
                insertAdditionBitmap(frame.position, frame.additions, frame.kind);
            }
        }
    }

    void openUntil(int end) {
        push(OPEN_TYPE, end, beginOpenType());
    }

    /** Begins a list that fills its last fragment, and so must end with a length of zero. */
    void beginFragmentedList(int end) {
        push(FRAGMENTED_LIST, end, 0);
    }

    /** Notes an addition to the sequence that ends at {@code end}. */
    void addition(int end, int known, int number, String name) {
        if (requiredPlace != end) {
            push(known, end, position()).additions = 0;
        }
        Frame frame = frames[depth - 1];
        checkValue(number, Long.SIZE - Long.numberOfLeadingZeros(frame.additions), Long.SIZE - 1, name);
        frame.additions |= 1L << number;
    }

    private Frame push(int kind, int end, int position) {
        Frame frame = frames[depth++];
        frame.kind = kind;
        frame.end = end;
        frame.outerRequiredPlace = requiredPlace;
        frame.position = position;
        requiredPlace = end;
        return frame;
    }

    private CodecException missing() {
        return fail(Reason.MISSING, nameOf(requiredPlace));
    }

    private String nameOf(int place) {
        for (int i = 0; i < encoders.size(); i++) {
            Encoder encoder = encoders.get(i);
            String name = encoder.nameOf(place - encoder.base);
            if (name != null) {
                return name;
            }
        }
        return "the end of the encoding";
    }
}
