package io.iuload.table;

import static io.iuload.table.Table.NONE;

/** Doubly linked lists through a table's rows. A list is known by its first row, which the caller keeps. */
public final class Chain extends Cells {
    /** After the next row. The first row's predecessor is the last row, and a row in no list has none. */
    private static final int PREVIOUS = 1;

    public Chain(Table table) {
        table.add(this, 2);
    }

    /** Returns the list's first row. */
    public int append(int first, int row) {
        int at = at(row);
        cells[at] = NONE;
        if (first == NONE) {
            cells[at + PREVIOUS] = row;
            return row;
        }
        int last = cells[at(first) + PREVIOUS];
        cells[at(last)] = row;
        cells[at + PREVIOUS] = last;
        cells[at(first) + PREVIOUS] = row;
        return first;
    }

    /** Returns the list's first row. */
    public int remove(int first, int row) {
        int at = at(row);
        int after = cells[at];
        int before = cells[at + PREVIOUS];
        if (row != first) {
            cells[at(before)] = after;
        }
        cells[at(after == NONE ? first : after) + PREVIOUS] = before;
        cells[at + PREVIOUS] = NONE;
        return row == first ? after : first;
    }

    /** For a list whose first row is kept in a column of its owner. */
    public void append(Column firsts, int owner, int row) {
        firsts.set(owner, append(firsts.get(owner), row));
    }

    public void remove(Column firsts, int owner, int row) {
        firsts.set(owner, remove(firsts.get(owner), row));
    }

    public int next(int row) {
        return cells[at(row)];
    }

    public boolean contains(int row) {
        return cells[at(row) + PREVIOUS] != NONE;
    }
}
