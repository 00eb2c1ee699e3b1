package io.iuload.table;

/** A place in each row of a table. It keeps the table's array itself, which saves every access a dependent load. */
abstract class Cells {
    int[] cells = {};
    int stride;
    int offset;

    final int at(int row) {
        return row * stride + offset;
    }
}
