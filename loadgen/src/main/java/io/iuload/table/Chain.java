package io.iuload.table;

import static io.iuload.table.Table.NONE;

/** Doubly linked lists through a table's rows. A list is known by its first row, which the caller keeps. */
public final class Chain {
    private final Column next;

    /** The first row's predecessor is the last row, and a row in no list has none. */
    private final Column previous;

    public Chain(Table table) {
        next = table.column();
        previous = table.column();
    }

    /** Returns the list's first row. */
    public int append(int first, int row) {
        next.set(row, NONE);
        if (first == NONE) {
            previous.set(row, row);
            return row;
        }
        int last = previous.get(first);
        next.set(last, row);
        previous.set(row, last);
        previous.set(first, row);
        return first;
    }

    /** Returns the list's first row. */
    public int remove(int first, int row) {
        int before = previous.get(row);
        int after = next.get(row);
        if (row != first) {
            next.set(before, after);
        }
        previous.set(after == NONE ? first : after, before);
        previous.set(row, NONE);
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
        return next.get(row);
    }

    public boolean contains(int row) {
        return previous.get(row) != NONE;
    }
}
