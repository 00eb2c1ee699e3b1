package io.iuload.ranap;

import static java.util.Objects.requireNonNull;

import io.iuload.ranap.CodecException.Reason;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.UnsafeApi;
import org.agrona.collections.IntArrayList;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Reads the bits of an encoding. It works on a copy with spare octets at the end, so any field takes one load and two
 * shifts. Contents of 16K and more arrive in fragments, which are joined at the end of that copy.
 *
 * <pre>
 * | the encoding as it came | fragment 1 | fragment 2 | ... | fragments of a value inside those | ... | spare |
 * </pre>
 */
abstract class BitReader {

    /** The innermost open type ends at this bit. The position never passes it. */
    int limit;

    private final CodecException error = new CodecException();
    private final UnsafeBuffer slice;
    private final UnsafeBuffer callersArray;

    /** Each fragment has two entries: its bit position in the copy, and its bit position in the original encoding. */
    private final IntArrayList fragmentOrigins = new IntArrayList(64, -1);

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
        fragmentOrigins.clear();
        if (size > Per.MAX_OCTETS) {
            throw fail(Reason.SIZE_OUT_OF_RANGE, name, 0).bounds(size, 1, Per.MAX_OCTETS);
        }
        extendTo(size);
        Octets.copy(buffer.byteArray(), buffer.addressOffset() + offset, octets, Octets.ARRAY_BASE_OFFSET, size);
        limit = size << 3;
        position = 0;
    }

    private void extendTo(int size) {
        if (size + Long.BYTES > octets.length) {
            octets = Arrays.copyOf(octets, 2 * size + Long.BYTES);
        }
        length = size;
    }

    /** Returns the decoder's copy of the encoding, which all positions refer to. */
    final DirectBuffer slice() {
        if (slice.capacity() != length || slice.byteArray() != octets) {
            slice.wrap(octets, 0, length);
        }
        return slice;
    }

    final int position() {
        return position;
    }

    /** Moves to a position, which must not be past the limit. */
    final void seek(int at) {
        position = at;
    }

    /** Reads 1 to {@link Per#MAX_RUN_BITS} bits. */
    final long readBits(int width, String name) {
        int at = position;
        advance(at, width, name);
        return peek(at) << (at & 7) >>> -width;
    }

    /** Reads bits like {@link #readBits}, but from the next octet boundary. */
    final long readAlignedBits(int width, String name) {
        int at = Per.align(position);
        advance(at, width, name);
        return peek(at) >>> -width;
    }

    /**
     * Returns eight octets, starting with the one that holds the position. The null check lets the JIT leave out the
     * memory barriers that it puts around an access to an array that might be null.
     */
    final long peek(int at) {
        return Per.bigEndian(UnsafeApi.getLong(requireNonNull(octets), Octets.ARRAY_BASE_OFFSET + (at >>> 3)));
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
    final int appendFragment(long fragment) {
        int at = length;
        extendTo(at + Per.octets(Per.length(fragment)));
        System.arraycopy(octets, Per.start(fragment) >>> 3, octets, at, length - at);
        fragmentOrigins.addInt(at << 3);
        fragmentOrigins.addInt(Per.start(fragment));
        return at << 3;
    }

    /** Returns the error to throw, with the position converted to one in the original encoding. */
    final CodecException fail(Reason reason, String name, int at) {
        int origin = at;
        for (int i = fragmentOrigins.size() - 2; i >= 0; i -= 2) {
            if (origin >= fragmentOrigins.getInt(i)) {
                origin += fragmentOrigins.getInt(i + 1) - fragmentOrigins.getInt(i);
            }
        }
        return error.set(reason, name, origin);
    }

    final CodecException absent(String name) {
        return error.set(Reason.ABSENT, name, -1);
    }
}
