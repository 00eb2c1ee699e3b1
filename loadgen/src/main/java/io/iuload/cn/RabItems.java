package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.Table;

/**
 * What has been asked for each RAB and not yet settled. RANAP has no transaction numbers, so an answer belongs to the
 * oldest item of its connection with the same RAB ID.
 */
final class RabItems {
    static final int QUEUED = 1;

    /** A release of a RAB that the core does not have. */
    static final int UNKNOWN_RAB = 2;

    /** The only RAB of its request, as it must be for directed retry. */
    static final int ALONE = 4;

    /** It was queued when its RAB was released, and the RNC has yet to fail it as superseded. */
    static final int OVERTAKEN = 8;

    /** It was queued, and a report has come that may be its own or that of a later request for the same RAB. */
    static final int CONTESTED = 16;

    final Table table = new Table(Table.Reuse.NEWEST);
    final Column transaction = table.column();
    final Column rabId = table.column();

    /** {@link Rabs#NO_BEARER} for a release. */
    final Column bearer = table.column();

    final Column flags = table.column();

    /** Of a contested item: the cause in that report, or none for a success. */
    final Column contestedCause = table.column();

    final BitRates rates = new BitRates(table);

    private final Chain siblings = new Chain(table);
    private final Column firstOfConnection;

    RabItems(Table connections) {
        firstOfConnection = connections.column();
    }

    int add(int connection, int id, int bearerIndex) {
        int item = table.allocate();
        rabId.set(item, id);
        bearer.set(item, bearerIndex);
        siblings.append(firstOfConnection, connection, item);
        return item;
    }

    void remove(int connection, int item) {
        siblings.remove(firstOfConnection, connection, item);
        table.free(item);
    }

    int find(int connection, int id, boolean release) {
        int item = first(connection);
        while (item != NONE && (rabId.get(item) != id || isRelease(item) != release)) {
            item = next(item);
        }
        return item;
    }

    /** The next request to set up or modify the same RAB. */
    int nextForSameRab(int item) {
        int later = next(item);
        while (later != NONE && (rabId.get(later) != rabId.get(item) || isRelease(later))) {
            later = next(later);
        }
        return later;
    }

    boolean isPending(int connection, int id) {
        return find(connection, id, false) != NONE || find(connection, id, true) != NONE;
    }

    boolean isRelease(int item) {
        return bearer.get(item) == Rabs.NO_BEARER;
    }

    int first(int connection) {
        return firstOfConnection.get(connection);
    }

    int next(int item) {
        return siblings.next(item);
    }
}
