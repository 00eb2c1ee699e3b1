package io.iuload.recording;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;

/** When each connection began, its shape and its gaps: 16 octets, and 4 for each step. */
final class Timings {
    final LongArrayList starts = new LongArrayList();
    final IntArrayList shapes = new IntArrayList();
    private final IntArrayList firstGaps = new IntArrayList();
    private final IntArrayList gaps = new IntArrayList();

    void add(Track track, Shape shape) {
        starts.addLong(track.startNanos);
        shapes.addInt(shape.index);
        firstGaps.addInt(gaps.size());
        for (int i = 0; i < track.count; i++) {
            gaps.addInt(Float.floatToRawIntBits(track.gaps[i]));
        }
    }

    /** In seconds. */
    float gap(int connection, int step) {
        return Float.intBitsToFloat(gaps.getInt(firstGaps.getInt(connection) + step));
    }

    /** They were added as they ended. */
    int[] inOrderOfStart() {
        return IntStream.range(0, starts.size())
                .boxed()
                .sorted(Comparator.comparingLong(starts::getLong))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
