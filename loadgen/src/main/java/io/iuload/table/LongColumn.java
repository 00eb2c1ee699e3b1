package io.iuload.table;

/** One long in each row of a table. */
public final class LongColumn extends Cells {
    LongColumn() {}

    public long get(int row) {
        int at = at(row);
        return (long) cells[at] << 32 | Integer.toUnsignedLong(cells[at + 1]);
    }

    public void set(int row, long value) {
        int at = at(row);
        cells[at] = (int) (value >> 32);
        cells[at + 1] = (int) value;
    }
}
