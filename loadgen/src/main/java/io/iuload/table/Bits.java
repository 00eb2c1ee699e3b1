package io.iuload.table;

import java.util.function.IntSupplier;

/** A small number in each row of a table, which shares an int with others. A value that does not fit is an error. */
public final class Bits extends Cells {
    int shift;
    int mask;

    private final IntSupplier highest;

    Bits(IntSupplier highest) {
        this.highest = highest;
    }

    int width() {
        return Integer.SIZE - Integer.numberOfLeadingZeros(highest.getAsInt());
    }

    public int get(int row) {
        return cells[at(row)] >>> shift & mask;
    }

    public void set(int row, int value) {
        if ((value & ~mask) != 0) {
            throw tooWide(value);
        }
        int at = at(row);
        cells[at] = (cells[at] & ~(mask << shift)) | value << shift;
    }

    private IllegalArgumentException tooWide(int value) {
        return new IllegalArgumentException(value + " does not fit in " + width() + " bits");
    }

    /** Returns the sum. */
    public int add(int row, int delta) {
        int sum = get(row) + delta;
        set(row, sum);
        return sum;
    }

    /** Whether any of the flags is set. */
    public boolean has(int row, int flags) {
        return (get(row) & flags) != 0;
    }

    public void raise(int row, int flags) {
        set(row, get(row) | flags);
    }
}
