package io.iuload.cn.management;

import io.iuload.table.Bits;
import io.iuload.table.Chain;
import io.iuload.table.Table;

/** Connectionless messages name no UE, so the transactions that wait for one queue by procedure and route. */
public final class AnswerQueues {
    /** The transactions of one procedure, the oldest first. */
    final class Queue {
        private final int[] firstByRoute = new int[routeCount];

        void add(int transaction, int route) {
            routeOf.set(transaction, route);
            firstByRoute[route] = chain.append(firstByRoute[route], transaction);
        }

        /** Does nothing for a transaction that is not queued. */
        void remove(int transaction) {
            if (chain.contains(transaction)) {
                int route = routeOf.get(transaction);
                firstByRoute[route] = chain.remove(firstByRoute[route], transaction);
            }
        }

        int first(int route) {
            return firstByRoute[route];
        }

        int next(int transaction) {
            return chain.next(transaction);
        }
    }

    private final int routeCount;
    private final Chain chain;
    private final Bits routeOf;

    public AnswerQueues(Table transactionTable, int routeCount) {
        this.routeCount = routeCount;
        chain = new Chain(transactionTable);
        routeOf = transactionTable.bits(routeCount - 1);
    }

    Queue newQueue() {
        return new Queue();
    }
}
