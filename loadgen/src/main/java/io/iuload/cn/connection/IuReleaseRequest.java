package io.iuload.cn.connection;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.state.Connections;
import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.ranap.IuReleaseRequestIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;

/** Iu Release Request (8.4). Unless a step waited for it or the UE was idle, the RNC has dropped it and the flow fails. */
public final class IuReleaseRequest implements CoreProcedure {
    private final Signalling signalling;
    private final Flows flows;
    private final Transactions transactions;
    private final Connections connections;
    private final IuRelease iuRelease;
    private final NasUser nasUser;
    private final UserInactivity inactivity;

    private final boolean releasing;
    private final Procedure procedure;

    public IuReleaseRequest(
            Definitions definitions,
            Signalling signalling,
            Flows flows,
            Transactions transactions,
            Connections connections,
            IuRelease iuRelease,
            NasUser nasUser,
            UserInactivity inactivity) {
        this.signalling = signalling;
        this.flows = flows;
        this.transactions = transactions;
        this.connections = connections;
        this.iuRelease = iuRelease;
        this.nasUser = nasUser;
        this.inactivity = inactivity;
        procedure = definitions
                .procedure("iu-release-request", ProcedureCode.IU_RELEASE_REQUEST)
                .countedOnly();
        releasing =
                definitions.reaction("iu-release-request", "release", "ignore").equals("release");
    }

    @Override
    public void register(Registry registry) {
        registry.rncMayStart(procedure);
        registry.onMessage(MessageType.IU_RELEASE_REQUEST, this::onRequest);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        IuReleaseRequestIesDecoder ies = pdu.iuReleaseRequest().protocolIes();
        int cause = ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN;
        boolean foreseen = signalling.started(procedure, connection, cause);
        if (!releasing) {
            return;
        }
        if (!foreseen && inactivity.endsHold(connection, cause)) {
            inactivity.release(connection, cause);
            return;
        }
        int ue = connections.ue(connection);
        boolean serving = connections.isServing(connection);
        foreseen |= transactions.failAll(ue, connection, cause);
        if (!serving) {
            connections.abortRelocation(connection, cause);
        } else if (!foreseen && nasUser.isOrderlyRelease(ue, cause)) {
            flows.end(ue);
        } else if (!foreseen) {
            flows.fail(ue, cause);
        }
        iuRelease.release(connection, cause, null);
    }
}
