package io.iuload.ranap;

import io.iuload.ranap.CodecException.Reason;
import org.agrona.DirectBuffer;
import org.agrona.UnsafeApi;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A cursor over the bits of a slice, through a window of up to 64 that never reaches past the limit. Most fields are in
 * the window already, and cost a subtraction, a shift and a mask.
 */
abstract class BitReader {
    final UnsafeBuffer slice = new UnsafeBuffer(0, 0);

    /** Where the innermost open type ends. Follow a change with {@link #seek}. */
    int limit;

    private final CodecException error = new CodecException();
    private final Fragments fragments = new Fragments();
    private final UnsafeBuffer padded = new UnsafeBuffer(new byte[Long.BYTES]);

    /** The bits before {@link #windowEnd}, which is on an octet boundary. The lowest are still to be read. */
    private long window;

    private int windowEnd;
    private int available;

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
        limit = length << 3;
        seek(0);
    }

    final int position() {
        return windowEnd - available;
    }

    /** To an octet boundary. */
    final void seek(int at) {
        windowEnd = at;
        available = 0;
    }

    /** Reads 1 to {@link Per#MAX_RUN} bits. */
    final long readBits(int width, String name) {
        int left = available - width;
        if (left < 0) {
            left = refill(width, name);
        }
        available = left;
        return window >>> left & -1L >>> -width;
    }

    /** Returns how many bits the window has beyond those wanted. */
    private int refill(int width, String name) {
        int at = position();
        if (at + width > limit) {
            throw fail(Reason.TRUNCATED, name, at);
        }
        // Near the end the load slides back instead of reaching past the slice.
        int index = Math.min(at >>> 3, slice.capacity() - Long.BYTES);
        int loadEnd = (index + Long.BYTES) << 3;
        windowEnd = Math.min(loadEnd, limit);
        // The index is within the slice by construction, and a check would cost as much as the rest.
        long word = UnsafeApi.getLong(slice.byteArray(), slice.addressOffset() + index);
        window = Per.bigEndian(word) >>> (loadEnd - windowEnd);
        return windowEnd - at - width;
    }

    /** Takes back bits of the last read. */
    final void unread(int width) {
        available += width;
    }

    final boolean isSet(int at) {
        return (slice.getByte(at >>> 3) & 0x80 >>> (at & 7)) != 0;
    }

    final void align() {
        available &= ~7;
    }

    /** Steps over bits and returns their span. */
    final long skip(int bits, String name) {
        int at = position();
        if (bits > limit - at) {
            throw fail(Reason.TRUNCATED, name, at);
        }
        int end = at + bits;
        seek(end & ~7);
        if ((end & 7) != 0) {
            readBits(end & 7, name);
        }
        return Per.span(at, bits);
    }

    /** The same from an octet boundary. */
    final long skipOctets(int octets, String name) {
        int at = position();
        if (octets << 3 > limit - at) {
            throw fail(Reason.TRUNCATED, name, at);
        }
        seek(at + (octets << 3));
        return Per.span(at, octets << 3);
    }

    /** Copies a fragment behind the slice, next to the one before it, and returns its new position. */
    final int gather(long fragment) {
        return fragments.append(slice, fragment);
    }

    final CodecException fail(Reason reason, String name, int at) {
        return error.set(reason, name, fragments.origin(at));
    }

    final CodecException absent(String name) {
        return error.set(Reason.ABSENT, name, -1);
    }
}
