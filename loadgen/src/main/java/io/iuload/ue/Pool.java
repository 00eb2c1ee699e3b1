package io.iuload.ue;

import io.iuload.nas.Contexts;
import io.iuload.profile.Domain;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.Table;

/** The subscribers that no flow is using, the one that has been idle longest first. */
final class Pool {
    static final int EMPTY = -1;

    /** Both are kept in a subscriber's CS leg. */
    private final Chain queue;

    private final Column users;
    private int first;
    private int idle;

    Pool(Legs legs) {
        queue = new Chain(legs.table);
        users = legs.table.column();
    }

    void fill(int subscribers) {
        for (; idle < subscribers; idle++) {
            first = queue.append(first, row(idle));
        }
    }

    int take() {
        if (first == Table.NONE) {
            return EMPTY;
        }
        int subscriber = Contexts.subscriber(first);
        use(subscriber);
        return subscriber;
    }

    /** A subscriber may be in a flow of its own, be called, and answer paging, all at once. */
    void use(int subscriber) {
        if (users.add(row(subscriber), 1) == 1) {
            first = queue.remove(first, row(subscriber));
            idle--;
        }
    }

    void giveBack(int subscriber) {
        if (users.add(row(subscriber), -1) == 0) {
            first = queue.append(first, row(subscriber));
            idle++;
        }
    }

    int idle() {
        return idle;
    }

    private static int row(int subscriber) {
        return Contexts.row(subscriber, Domain.CS);
    }
}
