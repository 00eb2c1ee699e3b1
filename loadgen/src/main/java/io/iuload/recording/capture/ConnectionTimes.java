package io.iuload.recording.capture;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;

/** Keeps when each connection began, its pattern and its gaps. That takes 16 octets, and 4 more for each step. */
public final class ConnectionTimes {
    private final LongArrayList startNanos = new LongArrayList();
    private final IntArrayList patternIndexes = new IntArrayList();
    private final IntArrayList firstGaps = new IntArrayList();
    private final IntArrayList gapSecondsBits = new IntArrayList();

    void add(UeHistory history, FlowPattern pattern) {
        startNanos.addLong(history.startNanos);
        patternIndexes.addInt(pattern.index());
        firstGaps.addInt(gapSecondsBits.size());
        for (int i = 0; i < history.stepCount; i++) {
            gapSecondsBits.addInt(Float.floatToRawIntBits(history.gapSeconds[i]));
        }
    }

    public long startNanos(int connection) {
        return startNanos.getLong(connection);
    }

    public int patternIndex(int connection) {
        return patternIndexes.getInt(connection);
    }

    public float gapSeconds(int connection, int step) {
        return Float.intBitsToFloat(gapSecondsBits.getInt(firstGaps.getInt(connection) + step));
    }

    /** Returns the connections sorted by their start, as they were added in the order of their end. */
    public int[] inOrderOfStart() {
        return IntStream.range(0, startNanos.size())
                .boxed()
                .sorted(Comparator.comparingLong(startNanos::getLong))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
