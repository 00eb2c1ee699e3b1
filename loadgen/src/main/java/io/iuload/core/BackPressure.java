package io.iuload.core;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.metrics.Count;
import io.iuload.profile.Domain;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;

/**
 * Holds steps back, in order, while their link is full. The wait is part of their response time. The part
 * of it during which the link had room again is the generator's own lag, so a slow generator never hides behind a link.
 */
final class BackPressure {
    /** More steps than one duty cycle's messages can add. */
    private static final int POLL_LIMIT = 256;

    private final Core core;
    private final Chain chain;
    private final Column rncOf;
    private final LongColumn since;
    private final LongColumn fullBefore;
    private final int[] queues;

    /** For each link: how long it has been full in all, while steps waited. */
    private final long[] fullNanos;

    private final long patience;

    /** The UE whose turn has just come. */
    private int admitted;

    private long lastPoll;

    BackPressure(Core core) {
        this.core = core;
        chain = new Chain(core.ues.table);
        rncOf = core.ues.table.column();
        since = core.ues.table.longColumn();
        fullBefore = core.ues.table.longColumn();
        queues = new int[core.rncCount()];
        fullNanos = new long[core.rncCount()];
        patience = core.timer("link-full", "10s");
    }

    /** Returns whether the UE may send now. If not, it is woken when it may. */
    boolean admit(int ue, Domain domain) {
        int rnc = core.ues.rnc.get(ue);
        if (!core.sccp.isCongested(Core.route(rnc, domain)) && (queues[rnc] == NONE || ue == admitted)) {
            return true;
        }
        core.stats().increment(Count.BACK_PRESSURED);
        rncOf.set(ue, rnc);
        since.set(ue, core.now());
        fullBefore.set(ue, fullNanos[rnc]);
        queues[rnc] = chain.append(queues[rnc], ue);
        return false;
    }

    boolean isBlocked(int ue) {
        return chain.contains(ue);
    }

    void forget(int ue) {
        if (isBlocked(ue)) {
            queues[rncOf.get(ue)] = chain.remove(queues[rncOf.get(ue)], ue);
        }
    }

    int poll(long now) {
        int work = 0;
        for (int rnc = 0; rnc < queues.length; rnc++) {
            if (queues[rnc] != NONE && core.sccp.isCongested(Core.route(rnc, Domain.CS))) {
                fullNanos[rnc] += now - lastPoll;
            }
            for (int ue = queues[rnc]; ue != NONE && work < POLL_LIMIT; ue = queues[rnc], work++) {
                boolean congested = core.sccp.isCongested(Core.route(rnc, Domain.CS));
                if (congested && now - since.get(ue) < patience) {
                    break;
                }
                forget(ue);
                core.stats().lag(now - since.get(ue) - (fullNanos[rnc] - fullBefore.get(ue)));
                if (congested) {
                    core.flows.fail(ue, Causes.LINK_FULL);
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
