package io.iuload.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Rows of ints in one array. Whoever has state to keep adds columns, then the table is sealed and never allocates
 * again. Row 0 is never handed out and a new row is all zeros, so zero means "none" everywhere. Not thread-safe.
 *
 * <pre>
 * | generation &lt;&lt; 1 | live | column | column | ...
 * </pre>
 */
public final class Table {
    public static final int NONE = 0;

    /** Which free row is handed out next. */
    public enum Reuse {
        /** Keeps a row's identifiers out of use for as long as possible. */
        OLDEST,
        /** Keeps to the rows that are in the cache. */
        NEWEST
    }

    int[] cells = {};
    int stride = 1;

    private final Reuse reuse;
    private final List<Numbering> numberings = new ArrayList<>();
    private int[] free = {};
    private int firstFree;
    private int size;

    public Table(Reuse reuse) {
        this.reuse = reuse;
    }

    public Column column() {
        if (cells.length > 0) {
            throw new IllegalStateException("the table is sealed");
        }
        return new Column(this, stride++);
    }

    public LongColumn longColumn() {
        return new LongColumn(column(), column());
    }

    /** Gives each row an identifier from a range. The table will have no more rows than that has numbers. */
    public Numbering numbering(long first, long count) {
        Numbering numbering = new Numbering(this, first, count);
        numberings.add(numbering);
        return numbering;
    }

    public void seal(long rows) {
        long limit = numberings.stream().mapToLong(Numbering::count).min().orElse(rows);
        int capacity = (int) Math.min(Math.min(rows, limit), Integer.MAX_VALUE / stride - 16);
        cells = new int[(capacity + 1) * stride];
        free = new int[capacity];
        Arrays.setAll(free, i -> i + 1);
        numberings.forEach(Numbering::onSealed);
    }

    /** Returns {@link #NONE} when the table is full. */
    public int allocate() {
        if (size == free.length) {
            return NONE;
        }
        int row = free[firstFree];
        firstFree = wrap(firstFree + 1);
        size++;
        int at = row * stride;
        cells[at]++;
        Arrays.fill(cells, at + 1, at + stride, 0);
        return row;
    }

    public void free(int row) {
        if (!isLive(row)) {
            throw new IllegalStateException("row " + row + " is not in use");
        }
        cells[row * stride]++;
        if (reuse == Reuse.NEWEST) {
            firstFree = wrap(firstFree + free.length - 1);
            free[firstFree] = row;
        } else {
            free[wrap(firstFree + free.length - size)] = row;
        }
        size--;
    }

    private int wrap(int index) {
        return index < free.length ? index : index - free.length;
    }

    public boolean isLive(int row) {
        return (cells[row * stride] & 1) != 0;
    }

    /** How many users the row has had before the present one. */
    public int generation(int row) {
        return cells[row * stride] >>> 1;
    }

    public int size() {
        return size;
    }

    public int capacity() {
        return free.length;
    }
}
