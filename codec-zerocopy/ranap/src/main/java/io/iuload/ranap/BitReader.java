package io.iuload.ranap;

import static java.util.Objects.requireNonNull;

import io.iuload.ranap.CodecException.Reason;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.UnsafeApi;
import org.agrona.collections.IntArrayList;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A cursor over the bits of an encoding. It reads a copy with room to spare behind it, so any field is one load and two
 * shifts, wherever it lies. Contents of 16K and more are made contiguous again at the end of that copy.
 *
 * <pre>
 * | the encoding as it came | fragment 1 | fragment 2 | ... | fragments of a value inside those | ... | spare |
 * </pre>
 */
abstract class BitReader {

    /** Where the innermost open type ends. The position never passes it. */
    int limit;

    private final CodecException error = new CodecException();
    private final UnsafeBuffer slice;
    private final UnsafeBuffer callersArray;

    /** Pairs of positions: where a fragment is now, and where it came from. */
    private final IntArrayList moves = new IntArrayList(64, -1);

    private byte[] octets = new byte[4096];
    private int length;
    private int position;

    BitReader() {
        JvmOptions.requireUnsafeExport();
        slice = new UnsafeBuffer(0, 0);
        callersArray = new UnsafeBuffer(0, 0);
    }

    /** Returns the array as a buffer, which is valid until the next call. */
    final DirectBuffer asBuffer(byte[] array) {
        callersArray.wrap(array);
        return callersArray;
    }

    final void wrap(DirectBuffer buffer, int offset, int size, String name) {
        buffer.boundsCheck(offset, size);
        moves.clear();
        if (size > Per.MAX_OCTETS) {
            throw fail(Reason.SIZE_OUT_OF_RANGE, name, 0).bounds(size, 1, Per.MAX_OCTETS);
        }
        extendTo(size);
        Octets.copy(buffer.byteArray(), buffer.addressOffset() + offset, octets, Octets.FIRST, size);
        limit = size << 3;
        position = 0;
    }

    private void extendTo(int size) {
        if (size + Long.BYTES > octets.length) {
            octets = Arrays.copyOf(octets, 2 * size + Long.BYTES);
        }
        length = size;
    }

    /** All that positions refer to. */
    final DirectBuffer slice() {
        if (slice.capacity() != length || slice.byteArray() != octets) {
            slice.wrap(octets, 0, length);
        }
        return slice;
    }

    final int position() {
        return position;
    }

    /** To a position that is not past the limit. */
    final void seek(int at) {
        position = at;
    }

    /** Reads 1 to {@link Per#MAX_RUN} bits. */
    final long readBits(int width, String name) {
        int at = position;
        advance(at, width, name);
        return peek(at) << (at & 7) >>> -width;
    }

    /** The same from the next octet boundary. */
    final long readAlignedBits(int width, String name) {
        int at = Per.align(position);
        advance(at, width, name);
        return peek(at) >>> -width;
    }

    /** Eight octets from the one that holds the position. The JIT fences an access whose array might be null. */
    final long peek(int at) {
        return Per.bigEndian(UnsafeApi.getLong(requireNonNull(octets), Octets.FIRST + (at >>> 3)));
    }

    private void advance(int at, int bits, String name) {
        if (at + bits > limit) {
            throw fail(Reason.TRUNCATED, name, at);
        }
        position = at + bits;
    }

    final boolean isSet(int at) {
        return (octets[at >>> 3] & 0x80 >>> (at & 7)) != 0;
    }

    final void align() {
        position = Per.align(position);
    }

    /** Steps over bits and returns their span. */
    final long skip(int bits, String name) {
        int at = position;
        advance(at, bits, name);
        return Per.span(at, bits);
    }

    /** Copies a fragment to the end, next to the one before it, and returns its new position. */
    final int gather(long fragment) {
        int at = length;
        extendTo(at + Per.octets(Per.length(fragment)));
        System.arraycopy(octets, Per.start(fragment) >>> 3, octets, at, length - at);
        moves.addInt(at << 3);
        moves.addInt(Per.start(fragment));
        return at << 3;
    }

    /** The position is mapped back to the encoding as it came. */
    final CodecException fail(Reason reason, String name, int at) {
        int origin = at;
        for (int i = moves.size() - 2; i >= 0; i -= 2) {
            if (origin >= moves.getInt(i)) {
                origin += moves.getInt(i + 1) - moves.getInt(i);
            }
        }
        return error.set(reason, name, origin);
    }

    final CodecException absent(String name) {
        return error.set(Reason.ABSENT, name, -1);
    }
}
