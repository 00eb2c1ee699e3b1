package io.iuload.rnc.management;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.ProtocolErrors;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ResetAcknowledgeIesEncoder;
import io.iuload.ranap.ResetIesEncoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.RncIdentity;
import io.iuload.rnc.state.RncListener;
import io.iuload.rnc.state.UeContexts;
import io.iuload.table.Table;
import io.iuload.transport.Routes;
import io.iuload.transport.Transport;

/** Reset (8.26), from either side. */
public final class Reset implements RncProcedure {
    private final RncIdentity identity;
    private final Transport transport;
    private final Outbox outbox;
    private final ProtocolErrors errors;
    private final UeContexts ues;
    private final RncListener listener;

    /** The routes repeat the core's nodes once for each association. */
    private final int coreNodeCount;

    public Reset(
            RncIdentity identity,
            Transport transport,
            Outbox outbox,
            ProtocolErrors errors,
            UeContexts ues,
            RncListener listener,
            int coreNodeCount) {
        this.identity = identity;
        this.transport = transport;
        this.outbox = outbox;
        this.errors = errors;
        this.ues = ues;
        this.listener = listener;
        this.coreNodeCount = coreNodeCount;
    }

    @Override
    public void register(Handlers handlers) {
        handlers.onConnectionless(MessageType.RESET, (route, pdu) -> {
            onReset(route);
            acknowledge(route);
        });
        handlers.onOverheard(MessageType.RESET, (route, pdu) -> onReset(route));
        handlers.onConnectionless(MessageType.RESET_ACKNOWLEDGE, (route, pdu) -> listener.onResetAcknowledge(route));
        handlers.onOverheard(MessageType.RESET_ACKNOWLEDGE, (route, pdu) -> listener.onResetAcknowledge(route));
        handlers.onStart("reset", (connection, flags) -> resetDomain(ues.domain(connection)));
    }

    private void onReset(int route) {
        abortConnections(route);
        listener.onReset(route);
    }

    private void acknowledge(int route) {
        ResetAcknowledgeIesEncoder ies = outbox.begin().resetAcknowledge().protocolIes();
        ies.cnDomainIndicator(Routes.domain(route).indicator());
        if (errors.isNotifying()) {
            errors.notify(ies.criticalityDiagnostics());
        }
        identity.write(ies.globalRncId());
        outbox.sendUnitData(route);
    }
    /** Each association leads to a part of the core that shares nothing with the others, so each is told. */
    private void resetDomain(Domain domain) {
        for (int peer = 0; Routes.of(peer, domain) < transport.routeCount(); peer++) {
            send(Routes.of(peer, domain));
        }
        for (int peer = 0; Routes.of(peer, domain) < coreNodeCount; peer++) {
            abortConnections(Routes.of(peer, domain));
        }
    }

    public void send(int route) {
        ResetIesEncoder ies = outbox.begin().reset().protocolIes();
        ies.cause().misc(CauseMisc.OM_INTERVENTION);
        identity.write(ies.cnDomainIndicator(Routes.domain(route).indicator()).globalRncId());
        outbox.sendUnitData(route);
    }
    /** Ends the connections to the core node at the far end of the route, and no other node's. */
    private void abortConnections(int route) {
        Table connections = ues.connections();
        for (int row = 1; row <= connections.capacity() && connections.size() > 0; row++) {
            if (transport.isUsers(row) && transport.route(row) % coreNodeCount == route % coreNodeCount) {
                ues.abort(row, Causes.RESET);
            }
        }
    }
}
