package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.table.Bits;

/** An RNC releases a PS connection or RAB that carries no data, and ours carry none. That ends a hold, and is no fault. */
final class UserInactivity {
    private final CoreNetwork core;
    private final int released;

    /** Of a connection: its idle RABs are being released. */
    private final Bits releasingRabs;

    UserInactivity(CoreNetwork core) {
        this.core = core;
        releasingRabs = core.connections.table.bits(1);
        released = core.catalog.event("releases-for-user-inactivity");
    }

    /** Whether the RNC asks for a release of that kind, at a time when no step is at work on the connection. */
    boolean endsHold(int connection, int cause) {
        return cause == CauseRadioNetwork.USER_INACTIVITY
                && core.connections.domain(connection) == Domain.PS
                && core.connections.isServing(connection)
                && core.transactions.find(null, connection) == NONE
                && (core.nas == null || !core.nas.service.isServing(core.connections.ue(connection)));
    }

    /** Ends the flow as a success. A UE that has a CS connection too goes on, up to its next step in the PS domain. */
    void release(int connection, int cause) {
        int ue = core.connections.ue(connection);
        core.stats().note(released);
        if (core.connections.serving(ue, Domain.CS) == NONE && core.transactions.first(ue) == NONE) {
            core.flows.end(ue);
        } else {
            core.flows.depart(ue, Domain.PS);
        }
        core.procedures.iuRelease.release(connection, cause, null);
    }

    void releaseAfterRabs(int connection) {
        releasingRabs.set(connection, 1);
    }

    /** A RAB Assignment Response has been dealt with. */
    void onRabsAnswered(int connection) {
        if (releasingRabs.get(connection) != 0 && core.transactions.find(null, connection) == NONE) {
            release(connection, CauseRadioNetwork.USER_INACTIVITY);
        }
    }
}
