package io.iuload.ranap;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.ranap.CodecException.Reason;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A cursor over the bits of a slice. Every load goes through a buffer that ends where the slice does. */
abstract class BitReader {
    final UnsafeBuffer slice = new UnsafeBuffer(0, 0);
    int position;

    /** Where the innermost open type ends. */
    int limit;

    private final CodecException error = new CodecException();
    private final Fragments fragments = new Fragments();
    private final UnsafeBuffer padded = new UnsafeBuffer(new byte[Long.BYTES]);
    private int lastWord;

    final void wrap(DirectBuffer buffer, int offset, int length, String name) {
        buffer.boundsCheck(offset, length);
        fragments.clear();
        if (length > Per.MAX_OCTETS) {
            throw fail(Reason.SIZE_OUT_OF_RANGE, name, 0).bounds(length, 1, Per.MAX_OCTETS);
        }
        if (length >= Long.BYTES) {
            slice.wrap(buffer, offset, length);
        } else {
            padded.putBytes(0, buffer, offset, length);
            slice.wrap(padded);
        }
        lastWord = slice.capacity() - Long.BYTES;
        position = 0;
        limit = length << 3;
    }

    /** Reads 1 to {@link Per#MAX_RUN} bits. */
    final long readBits(int width, String name) {
        int at = position;
        if (at + width > limit) {
            throw fail(Reason.TRUNCATED, name, at);
        }
        position = at + width;
        return peek(at, width);
    }

    final long peek(int at, int width) {
        // Near the end the load slides back instead of reaching past the slice.
        int index = Math.min(at >>> 3, lastWord);
        return slice.getLong(index, BIG_ENDIAN) << (at - (index << 3)) >>> -width;
    }

    final void align() {
        position = Per.align(position);
    }

    /** Steps over bits and returns their span. */
    final long skip(int bits, String name) {
        int at = position;
        if (bits > limit - at) {
            throw fail(Reason.TRUNCATED, name, at);
        }
        position = at + bits;
        return Per.span(at, bits);
    }

    /** Copies a fragment behind the slice, next to the one before it, and returns its new position. */
    final int gather(long fragment) {
        int at = fragments.append(slice, fragment);
        lastWord = slice.capacity() - Long.BYTES;
        return at;
    }

    final CodecException fail(Reason reason, String name, int at) {
        return error.set(reason, name, fragments.origin(at));
    }

    final CodecException absent(String name) {
        return error.set(Reason.ABSENT, name, -1);
    }
}
