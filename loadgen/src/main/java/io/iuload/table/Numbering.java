package io.iuload.table;

/**
 * Identifiers that name a row and its generation, so that finding the row takes no hashing and a stale identifier
 * finds nothing. One comes round again only after the whole range has been used.
 */
public final class Numbering {
    private final Table table;
    private final long first;
    private final long count;
    private int laps = 1;

    Numbering(Table table, long first, long count) {
        this.table = table;
        this.first = first;
        this.count = count;
    }

    long count() {
        return count;
    }

    void onSealed() {
        laps = (int) Math.min(count / Math.max(table.capacity(), 1), Integer.MAX_VALUE);
    }

    public long of(int row) {
        return first + (long) (table.generation(row) % laps) * table.capacity() + row - 1;
    }

    /** The row that has the identifier now, or {@link Table#NONE}. */
    public int row(long id) {
        if (id < first || id - first >= count) {
            return Table.NONE;
        }
        int row = (int) ((id - first) % table.capacity()) + 1;
        return table.isLive(row) && of(row) == id ? row : Table.NONE;
    }
}
