package io.iuload.transport.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.wire.M3ua;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Builds one M3UA message at a time. */
final class MessageWriter {
    final UnsafeBuffer buffer = new UnsafeBuffer(new byte[1 << 14]);

    private int at;

    MessageWriter begin(int kind) {
        buffer.putInt(0, 1 << 24 | kind, BIG_ENDIAN);
        at = M3ua.HEADER;
        return this;
    }

    /** Nothing, if the value is {@link M3ua#ABSENT}. */
    MessageWriter word(int tag, long value) {
        if (value != M3ua.ABSENT) {
            int start = open(tag);
            append(value);
            close(start);
        }
        return this;
    }

    /** Starts a parameter that holds a list, or other parameters. */
    int open(int tag) {
        buffer.putShort(at, (short) tag, BIG_ENDIAN);
        at += 4;
        return at - 4;
    }

    void append(long value) {
        buffer.putInt(at, (int) value, BIG_ENDIAN);
        at += 4;
    }

    void close(int start) {
        buffer.putShort(start + 2, (short) (at - start), BIG_ENDIAN);
    }

    /** A parameter of another message. Nothing, if its place is negative. */
    MessageWriter copy(DirectBuffer source, int parameter) {
        if (parameter >= 0) {
            int length = M3ua.length(source, parameter);
            buffer.putBytes(at, source, parameter, length);
            buffer.putInt(at + length, 0);
            at += BitUtil.align(length, 4);
        }
        return this;
    }

    /** Returns the length. */
    int end() {
        buffer.putInt(4, at, BIG_ENDIAN);
        return at;
    }
}
