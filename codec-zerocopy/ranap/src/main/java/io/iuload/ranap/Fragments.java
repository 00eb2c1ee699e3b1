package io.iuload.ranap;

import org.agrona.ExpandableArrayBuffer;
import org.agrona.collections.IntArrayList;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Makes contents of 16K and more contiguous again, which is the one case where decoding copies.
 *
 * <pre>
 * | the slice as it came | fragment 1 | fragment 2 | ... | fragments of a value inside those | ...
 * </pre>
 */
final class Fragments {
    private final ExpandableArrayBuffer copy = new ExpandableArrayBuffer(0);

    /** Pairs of bit positions: where a fragment is now, and where it came from. */
    private final IntArrayList moves = new IntArrayList(64, -1);

    private int length;

    void clear() {
        moves.clear();
    }

    /** Appends a fragment of the slice and rewraps the slice over the copy. */
    int append(UnsafeBuffer slice, long fragment) {
        if (moves.isEmpty()) {
            length = slice.capacity();
            copy.putBytes(0, slice, 0, length);
        }
        int at = length << 3;
        int octets = Per.octets(Per.length(fragment));
        moves.addInt(at);
        moves.addInt(Per.start(fragment));
        copy.putBytes(length, slice, Per.start(fragment) >>> 3, octets);
        length += octets;
        slice.wrap(copy.byteArray(), 0, length);
        return at;
    }

    /** Maps a position back to the slice as it came. */
    int origin(int position) {
        int at = position;
        for (int i = moves.size() - 2; i >= 0; i -= 2) {
            if (at >= moves.getInt(i)) {
                at += moves.getInt(i + 1) - moves.getInt(i);
            }
        }
        return at;
    }
}
