package io.iuload.ue;

import static io.iuload.table.Table.NONE;

import io.iuload.nas.Contexts;
import io.iuload.profile.Domain;
import io.iuload.table.Chain;
import io.iuload.table.Column;

/** The subscribers that no flow is using, in the order in which they became idle. */
final class IdleSubscribers {
    static final int NO_SUBSCRIBER = -1;

    /** This and the count of users are kept in a subscriber's CS context. */
    private final Chain queue;

    private final Column users;
    private int first;
    private int count;

    IdleSubscribers(UeDomainContexts contexts) {
        queue = new Chain(contexts.table());
        users = contexts.table().column();
    }

    void fill(int subscribers) {
        for (; count < subscribers; count++) {
            first = queue.append(first, row(count));
        }
    }

    /** Returns the subscriber that has been idle longest, or {@link #NO_SUBSCRIBER}. */
    int longestIdle() {
        return first == NONE ? NO_SUBSCRIBER : Contexts.subscriber(first);
    }

    /** A subscriber may be in a flow of its own, be called, and answer paging, all at once. */
    void use(int subscriber) {
        if (users.add(row(subscriber), 1) == 1) {
            first = queue.remove(first, row(subscriber));
            count--;
        }
    }

    /** Call once for each {@link #use}. */
    void giveBack(int subscriber) {
        if (users.add(row(subscriber), -1) == 0) {
            first = queue.append(first, row(subscriber));
            count++;
        }
    }

    int count() {
        return count;
    }

    private static int row(int subscriber) {
        return Contexts.row(subscriber, Domain.CS);
    }
}
