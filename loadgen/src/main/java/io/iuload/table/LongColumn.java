package io.iuload.table;

/** One long in each row of a table. */
public final class LongColumn {
    private final Column high;
    private final Column low;

    LongColumn(Column high, Column low) {
        this.high = high;
        this.low = low;
    }

    public long get(int row) {
        return (long) high.get(row) << 32 | Integer.toUnsignedLong(low.get(row));
    }

    public void set(int row, long value) {
        high.set(row, (int) (value >> 32));
        low.set(row, (int) value);
    }
}
