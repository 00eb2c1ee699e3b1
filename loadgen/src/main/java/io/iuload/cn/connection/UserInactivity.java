package io.iuload.cn.connection;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.EventCounter;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Flows;
import io.iuload.flow.Transactions;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.table.Bits;

/** An RNC releases a PS connection or RAB that carries no data, and ours carry none. That ends a hold, and is no fault. */
public final class UserInactivity {
    private final Flows flows;
    private final Transactions transactions;
    private final Ues ues;
    private final Connections connections;
    private final IuRelease iuRelease;
    private final NasUser nasUser;

    private final EventCounter released;

    /** Of a connection: its idle RABs are being released. */
    private final Bits releasingRabs;

    public UserInactivity(
            Definitions definitions,
            Flows flows,
            Transactions transactions,
            Ues ues,
            Connections connections,
            IuRelease iuRelease,
            NasUser nasUser) {
        this.flows = flows;
        this.transactions = transactions;
        this.ues = ues;
        this.connections = connections;
        this.iuRelease = iuRelease;
        this.nasUser = nasUser;
        releasingRabs = connections.table().bits(1);
        released = definitions.event("releases-for-user-inactivity");
    }

    /** Whether the RNC asks for a release of that kind, at a time when no step is at work on the connection. */
    public boolean endsHold(int connection, int cause) {
        return cause == CauseRadioNetwork.USER_INACTIVITY
                && connections.domain(connection) == Domain.PS
                && connections.isServing(connection)
                && connections.transaction(null, connection) == NONE
                && !nasUser.isServing(connections.ue(connection));
    }

    /** Ends the flow as a success. A UE that has a CS connection too goes on, up to its next step in the PS domain. */
    public void release(int connection, int cause) {
        int ue = connections.ue(connection);
        released.note();
        if (connections.serving(ue, Domain.CS) == NONE && transactions.first(ue) == NONE) {
            flows.end(ue);
        } else {
            ues.markLeft(ue, Domain.PS);
        }
        iuRelease.release(connection, cause, null);
    }

    public void releaseAfterRabs(int connection) {
        releasingRabs.set(connection, 1);
    }

    /** A RAB Assignment Response has been dealt with. */
    public void onRabsAnswered(int connection) {
        if (releasingRabs.get(connection) != 0 && connections.transaction(null, connection) == NONE) {
            release(connection, CauseRadioNetwork.USER_INACTIVITY);
        }
    }
}
