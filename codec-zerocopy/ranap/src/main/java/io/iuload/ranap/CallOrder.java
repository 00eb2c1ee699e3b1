package io.iuload.ranap;

import io.iuload.ranap.CodecException.Reason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Holds encoder calls to the order of the schema, and closes what they leave behind.
 *
 * <p>Every place in a root's type, however deep, has a number in sending order. A call for place {@code p} is right
 * when {@code last < p <= due}: nothing goes backwards and nothing mandatory is skipped. An open type makes its own end
 * due, so the first call past it stops to patch its length. Callers therefore never end a nested value themselves.
 *
 * <p>It is one object with the writer, which saves each field a load.
 */
abstract class CallOrder extends BitWriter {
    static final int DONE = Integer.MAX_VALUE;

    private static final int FAILED = -1;
    private static final int MAX_DEPTH = 32;
    private static final int OPEN_TYPE = -1;
    private static final int FRAGMENTED_LIST = -2;

    int last = FAILED;
    int due = DONE;

    private final List<Encoder> encoders = new ArrayList<>();
    private final Frame[] frames = new Frame[MAX_DEPTH];
    private int depth;

    /** Something to patch once its contents are complete. */
    private static final class Frame {
        /** One of the constants above, or else how many additions the sequence knows. */
        int kind;

        int end;
        int outerDue;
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
        last = 0;
        due = DONE;
        depth = 0;
    }

    void suspend() {
        last = FAILED;
        due = FAILED;
    }

    /** Checks that the value that starts at {@code base} is being written and has not got to {@code place} yet. */
    void checkBefore(int base, int place) {
        if (last < base || last >= place) {
            throw fail(Reason.OUT_OF_ORDER, nameOf(place));
        }
    }

    /** A place that may be skipped leaves what is due as it was. */
    void enterOptional(int base, int offset) {
        int place = base + offset;
        int within = last - base;
        // Against a constant, the JIT makes one comparison of these two.
        if (within < 0 || within >= offset) {
            throw fail(Reason.OUT_OF_ORDER, nameOf(place));
        }
        if (due < place) {
            throw missing();
        }
        last = place;
    }

    /** A mandatory place is right exactly when it is due. */
    void enterMandatory(int base, int place, int nextDue) {
        if (due != place) {
            checkBefore(base, place);
            throw missing();
        }
        last = place;
        due = nextDue;
    }

    void enter(int base, int offset, int nextDue) {
        enterOptional(base, offset);
        due = nextDue;
    }

    /** Closes everything that ends before the place. */
    void closeBefore(int place) {
        while (due < place) {
            if (last == FAILED) {
                throw fail(Reason.OUT_OF_ORDER, nameOf(place));
            }
            if (depth == 0 || frames[depth - 1].end != due) {
                throw missing();
            }
            Frame frame = frames[--depth];
            due = frame.outerDue;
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

    /** For a list that fills its last fragment, and so ends with a length of zero. */
    void beginFragmentedList(int end) {
        push(FRAGMENTED_LIST, end, 0);
    }

    /** Notes an addition to the sequence that ends at {@code end}. */
    void addition(int end, int known, int number, String name) {
        if (due != end) {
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
        frame.outerDue = due;
        frame.position = position;
        due = end;
        return frame;
    }

    private CodecException missing() {
        return fail(Reason.MISSING, nameOf(due));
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
