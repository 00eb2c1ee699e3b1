package io.iuload.cn.rab;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.table.Bits;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.Table;

/**
 * What has been asked for each RAB and not yet settled. RANAP has no transaction numbers, so an answer belongs to the
 * oldest item of its connection with the same RAB ID.
 */
public final class RabItems {
    static final int QUEUED = 1;

    /** A release of a RAB that the core does not have. */
    static final int UNKNOWN_RAB = 2;

    /** The only RAB of its request, as it must be for directed retry. */
    static final int ALONE = 4;

    /** It was queued when its RAB was released, and the RNC has yet to fail it as superseded. */
    static final int OVERTAKEN = 8;

    /** It was queued, and a report has come that may be its own or that of a later request for the same RAB. */
    static final int CONTESTED = 16;

    private final Rabs rabs;

    private final Table table = new Table(Table.Reuse.NEWEST);
    private final Column transaction = table.column();
    private final Bits rabId = table.bits(Rabs.MAX_RABS - 1);
    private final Column bearer = table.column();
    private final Bits flags = table.bits(2 * CONTESTED - 1);
    private final Bits contestedCause = table.bits(Causes.NAMES.size() - 1);
    private final BitRates rates = new BitRates(table);

    private final Chain siblings = new Chain(table);
    private final Column firstOfConnection;

    public RabItems(Connections connections, Rabs rabs) {
        this.rabs = rabs;
        firstOfConnection = connections.table().column();
    }

    public Table table() {
        return table;
    }

    int add(int connection, int id, int bearerIndex) {
        int item = table.allocate();
        rabId.set(item, id);
        bearer.set(item, bearerIndex);
        siblings.append(firstOfConnection, connection, item);
        return item;
    }

    private void remove(int connection, int item) {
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

    /** A RAB whose release is on its way will be gone by the time that the next request is read. */
    boolean isInUse(int connection, int rab) {
        return rabs.isEstablished(rab) && find(connection, rabs.id(rab), true) == NONE;
    }

    /** Removes an item, and with it a RAB that never came about and that no later request asks for. */
    void drop(int connection, int item) {
        int id = rabId(item);
        remove(connection, item);
        int rab = rabs.find(connection, id);
        if (rab != NONE && !rabs.isEstablished(rab) && find(connection, id, false) == NONE) {
            rabs.remove(connection, rab);
        }
    }

    /** Returns the request that it is part of, or none while that has not been sent. */
    int transaction(int item) {
        return transaction.get(item);
    }

    void setTransaction(int item, int request) {
        transaction.set(item, request);
    }

    int rabId(int item) {
        return rabId.get(item);
    }

    /** Returns {@link Rabs#NO_BEARER} for a release. */
    int bearer(int item) {
        return bearer.get(item);
    }

    /** Whether it has any of those marks, such as {@link #QUEUED}. */
    boolean is(int item, int marks) {
        return flags.has(item, marks);
    }

    void mark(int item, int mark) {
        flags.raise(item, mark);
    }

    /** The cause is the one in the report that makes it {@link #CONTESTED}, or none for a success. */
    void contest(int item, int cause) {
        mark(item, CONTESTED);
        contestedCause.set(item, cause);
    }

    int contestedCause(int item) {
        return contestedCause.get(item);
    }

    void loadRates(int item, int[] into) {
        rates.load(item, into);
    }

    void storeRates(int item, int[] from) {
        rates.store(item, from);
    }
}
