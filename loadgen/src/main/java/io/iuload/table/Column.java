package io.iuload.table;

/** One int in each row of a table. */
public final class Column {
    private final Table table;
    private final int offset;

    Column(Table table, int offset) {
        this.table = table;
        this.offset = offset;
    }

    public int get(int row) {
        return table.cells[row * table.stride + offset];
    }

    public void set(int row, int value) {
        table.cells[row * table.stride + offset] = value;
    }

    /** Returns the sum. */
    public int add(int row, int delta) {
        return table.cells[row * table.stride + offset] += delta;
    }

    /** Whether any of the flags is set. */
    public boolean has(int row, int flags) {
        return (get(row) & flags) != 0;
    }

    public void raise(int row, int flags) {
        set(row, get(row) | flags);
    }

    public void lower(int row, int flags) {
        set(row, get(row) & ~flags);
    }
}
