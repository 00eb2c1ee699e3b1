package io.iuload.table;

/** One int in each row of a table. */
public final class Column extends Cells {
    Column() {}

    public int get(int row) {
        return cells[at(row)];
    }

    public void set(int row, int value) {
        cells[at(row)] = value;
    }

    /** Returns the sum. */
    public int add(int row, int delta) {
        return cells[at(row)] += delta;
    }

    /** Whether any of the flags is set. */
    public boolean has(int row, int flags) {
        return (get(row) & flags) != 0;
    }

    public void raise(int row, int flags) {
        cells[at(row)] |= flags;
    }

    public void lower(int row, int flags) {
        cells[at(row)] &= ~flags;
    }
}
