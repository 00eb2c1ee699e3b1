package io.iuload.core;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.metrics.Count;
import io.iuload.profile.Domain;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;

/** Holds steps back, in order, while their link is full. The wait is part of their response time. */
final class BackPressure {
    private final Core core;
    private final Chain chain;
    private final Column rncOf;
    private final LongColumn since;
    private final int[] queues;
    private final long patience;

    /** The UE whose turn has just come. */
    private int admitted;

    BackPressure(Core core) {
        this.core = core;
        chain = new Chain(core.ues.table);
        rncOf = core.ues.table.column();
        since = core.ues.table.longColumn();
        queues = new int[core.rncCount()];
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

    int poll(long now, int limit) {
        int work = 0;
        for (int rnc = 0; rnc < queues.length; rnc++) {
            for (int ue = queues[rnc]; ue != NONE && work < limit; ue = queues[rnc], work++) {
                boolean congested = core.sccp.isCongested(Core.route(rnc, Domain.CS));
                if (congested && now - since.get(ue) < patience) {
                    break;
                }
                forget(ue);
                if (congested) {
                    core.flows.fail(ue, Causes.LINK_FULL);
                }
                admitted = ue;
                core.flows.wake(ue);
                core.flows.run();
                admitted = NONE;
            }
        }
        return work;
    }
}
