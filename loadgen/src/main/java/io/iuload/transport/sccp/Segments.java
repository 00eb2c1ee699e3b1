package io.iuload.transport.sccp;

import static io.iuload.table.Table.NONE;

import io.iuload.table.Bits;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.Footprint;
import io.iuload.table.Table;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A pool of DT1-sized pieces: of messages that wait for their connection, and of those still coming in. */
final class Segments {
    private static final int SIZE = 256;

    private final Table table = new Table(Table.Reuse.NEWEST);
    private final Chain chain = new Chain(table);
    private final Column length = table.column();
    private final Column more = table.column();
    private final UnsafeBuffer octets = new UnsafeBuffer(0, 0);

    void seal(int count) {
        table.seal(count);
        Footprint.take((count + 1L) * SIZE, () -> octets.wrap(new byte[(count + 1) * SIZE]));
    }

    boolean hasRoomFor(int messageLength) {
        return table.capacity() - table.size() > messageLength / SccpWriter.MAX_SEGMENT;
    }

    void append(Bits lists, int connection, boolean isMore, DirectBuffer data, int offset, int size) {
        int row = table.allocate();
        length.set(row, size);
        more.set(row, isMore ? 1 : 0);
        octets.putBytes(offset(row), data, offset, size);
        lists.set(connection, chain.append(lists.get(connection), row));
    }

    /** Frees the first segment of a list. Its contents stay readable until the next append. */
    int take(Bits lists, int connection) {
        int row = lists.get(connection);
        if (row != NONE) {
            lists.set(connection, chain.remove(row, row));
            table.free(row);
        }
        return row;
    }

    void clear(Bits lists, int connection) {
        while (lists.get(connection) != NONE) {
            take(lists, connection);
        }
    }

    DirectBuffer buffer() {
        return octets;
    }

    int offset(int row) {
        return row * SIZE;
    }

    int length(int row) {
        return length.get(row);
    }

    boolean more(int row) {
        return more.get(row) != 0;
    }

    /** How many segments a list has, or how many whole messages. */
    int count(Bits lists, int connection, boolean wholeMessages) {
        int count = 0;
        for (int row = lists.get(connection); row != NONE; row = chain.next(row)) {
            count += wholeMessages && more(row) ? 0 : 1;
        }
        return count;
    }

    int capacity() {
        return table.capacity();
    }

    int size() {
        return table.size();
    }
}
