package io.iuload.table;

import static io.iuload.table.Table.NONE;

/** The rows that have work to do, in the order in which they got it, and each at most once. */
public final class ReadyQueue extends Cells {
    private int first;
    private int last;

    public ReadyQueue(Table table) {
        table.add(this, 1);
    }

    /** The last row links to itself, so that only a row that is not listed has no link. */
    public void add(int row) {
        if (cells[at(row)] != NONE) {
            return;
        }
        cells[at(row)] = row;
        if (first == NONE) {
            first = row;
        } else {
            cells[at(last)] = row;
        }
        last = row;
    }

    /** It stays listed while its work is done, so what that work asks of it adds nothing. */
    public int first() {
        return first;
    }

    /** The row may have been freed by now, but not handed out again. */
    public void removeFirst() {
        int next = cells[at(first)];
        cells[at(first)] = NONE;
        first = first == last ? NONE : next;
    }
}
