package io.iuload.table;

/** A place in each row of a table. It keeps the table's array itself, which saves every access a dependent load.
 * Offsets that are compile-time constants, as in SBE, measure no quicker in a whole flow. */
abstract class Cells {
    int[] cells = {};
    int stride;
    int offset;

    final int at(int row) {
        return row * stride + offset;
    }
}
