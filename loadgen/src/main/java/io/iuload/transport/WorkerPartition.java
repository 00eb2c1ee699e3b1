package io.iuload.transport;

import io.iuload.profile.Identities;
import io.iuload.table.Numbering;
import io.iuload.table.Table;

/** Which of how many workers one is. */
public record WorkerPartition(int index, int count) {
    public static final WorkerPartition ALL = new WorkerPartition(0, 1);

    /** This worker's part of a range. */
    public Identities.Range of(Identities.Range range) {
        return range.share(index, count);
    }

    /** The worker whose part of a range has the value at that place in it. */
    public static int ownerOf(long place, long rangeSize, int workers) {
        return (int) Math.max(0, Math.min(place / (rangeSize / workers), workers - 1));
    }

    public Numbering numbering(Table table, Identities.Range range) {
        return table.numbering(of(range).first(), of(range).count());
    }
}
