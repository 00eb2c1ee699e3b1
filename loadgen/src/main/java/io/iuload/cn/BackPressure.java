package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.metrics.Count;
import io.iuload.profile.Domain;
import io.iuload.table.Bits;
import io.iuload.table.Chain;
import io.iuload.table.Column;

/**
 * Holds steps back, in order, while their link is full or too many requests are unanswered. The wait is part of their
 * response time. The part of it during which there was room again is the generator's own lag, so a slow generator never
 * hides behind a link.
 */
final class BackPressure {
    /** More steps than one duty cycle's messages can add. */
    private static final int POLL_LIMIT = 2048;

    /** To fit in an int, times are kept in units of about a millisecond and a microsecond. Only differences count. */
    private static final int COARSE = 20;

    private static final int FINE = 10;

    private final CoreNetwork core;
    private final Chain chain;
    private final Bits rncOf;
    private final Column since;
    /** For how long the link had been free in all, when the wait began. */
    private final Column freeBefore;

    private final int[] queues;

    /** For each link: how long it has been full in all, while steps waited. */
    private final long[] fullNanos;

    private final long patience;

    /** The UE whose turn has just come. */
    private int admitted;

    private int blocked;
    private long lastPoll;

    BackPressure(CoreNetwork core) {
        this.core = core;
        chain = new Chain(core.ues.table);
        rncOf = core.ues.table.bits(core.rncCount() - 1);
        since = core.ues.table.column();
        freeBefore = core.ues.table.column();
        queues = new int[core.rncCount()];
        fullNanos = new long[core.rncCount()];
        patience = core.timer("link-full", "10s");
    }

    /** Returns whether the UE may send now. If not, it is woken when it may. */
    boolean admit(int ue) {
        int rnc = core.ues.rnc.get(ue);
        if (!isFull(rnc) && (queues[rnc] == NONE || ue == admitted)) {
            return true;
        }
        core.stats().increment(Count.BACK_PRESSURED);
        rncOf.set(ue, rnc);
        since.set(ue, (int) (core.now() >> COARSE));
        freeBefore.set(ue, free(rnc, core.now()));
        queues[rnc] = chain.append(queues[rnc], ue);
        blocked++;
        return false;
    }

    private boolean isFull(int rnc) {
        return core.transport.isCongested(CoreNetwork.route(rnc, Domain.CS)) || core.transactions.isCrowded();
    }

    private int free(int rnc, long now) {
        return (int) ((now - fullNanos[rnc]) >> FINE);
    }

    boolean isBlocked(int ue) {
        return chain.contains(ue);
    }

    boolean isAnyBlocked() {
        return blocked > 0;
    }

    void forget(int ue) {
        if (isBlocked(ue)) {
            blocked--;
            queues[rncOf.get(ue)] = chain.remove(queues[rncOf.get(ue)], ue);
        }
    }

    int poll(long now) {
        int work = 0;
        for (int rnc = 0; rnc < queues.length; rnc++) {
            if (queues[rnc] != NONE && isFull(rnc)) {
                fullNanos[rnc] += now - lastPoll;
            }
            for (int ue = queues[rnc]; ue != NONE && work < POLL_LIMIT; ue = queues[rnc], work++) {
                boolean congested = isFull(rnc);
                if (congested && (long) ((int) (now >> COARSE) - since.get(ue)) << COARSE < patience) {
                    break;
                }
                forget(ue);
                core.stats().lag((long) (free(rnc, now) - freeBefore.get(ue)) << FINE);
                if (congested) {
                    core.flows.onLinkFull(ue);
                }
                admitted = ue;
                core.flows.wake(ue);
                core.flows.run();
                admitted = NONE;
            }
        }
        lastPoll = now;
        return work;
    }
}
