package io.iuload.rnc;

import io.iuload.iu.Causes;
import io.iuload.iu.ResetResourceList;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.CauseTransmissionNetwork;
import io.iuload.ranap.GlobalRncIdEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.ResetAcknowledgeIesEncoder;
import io.iuload.ranap.ResetIesEncoder;
import io.iuload.ranap.ResetResourceAcknowledgeIesEncoder;
import io.iuload.ranap.ResetResourceEncoder;
import io.iuload.ranap.ResetResourceIesEncoder;
import io.iuload.ranap.ResetResourceListDecoder;
import io.iuload.table.Table;

/** Reset (8.26) and Reset Resource (8.29), from either side. */
final class Reset implements ResetResourceList.Connections {
    private final Rnc rnc;
    private final boolean addsId;

    Reset(Rnc rnc) {
        this.rnc = rnc;
        addsId = rnc.settings.breaks("reset-resource-id-not-echoed");
        rnc.inbox.onUnitData(MessageType.RESET, this::onReset);
        rnc.inbox.onUnitData(MessageType.RESET_RESOURCE, this::onResetResource);
        rnc.inbox.onUnitData(MessageType.RESET_ACKNOWLEDGE, (route, pdu) -> rnc.observer.onResetAcknowledge(route));
        rnc.inbox.onUnitData(MessageType.RESET_RESOURCE_ACKNOWLEDGE, (route, pdu) -> {});
        rnc.inbox.onOverheard(MessageType.RESET, (route, pdu) -> {
            clear(route);
            rnc.observer.onReset(route);
        });
        rnc.inbox.onOverheard(MessageType.RESET_ACKNOWLEDGE, (route, pdu) -> rnc.observer.onResetAcknowledge(route));
        rnc.inbox.onOverheard(
                MessageType.RESET_RESOURCE,
                (route, pdu) -> ResetResourceList.resetAll(
                        pdu.resetResource().protocolIes().iuSigConIdList(), route, rnc.ues.connections, this));
        rnc.initiatives.add("reset", (connection, flags) -> reset(rnc.domain(connection)));
        rnc.initiatives.add("reset-resource", (connection, flags) -> resetResource(connection));
    }

    private void onReset(int route, RanapPduDecoder pdu) {
        clear(route);
        rnc.observer.onReset(route);

        ResetAcknowledgeIesEncoder ies = rnc.outbox.begin().resetAcknowledge().protocolIes();
        ies.cnDomainIndicator(Rnc.domainOf(route).indicator());
        if (rnc.inbox.errors.isNotifying()) {
            rnc.inbox.errors.notify(ies.criticalityDiagnostics());
        }
        identify(ies.globalRncId());
        rnc.outbox.sendUnitData(route);
    }

    /** Each association leads to a part of the core that shares nothing with the others, so each is told. */
    private void reset(Domain domain) {

        for (int route = domain.ordinal(); route < rnc.transport.routeCount(); route += Domain.COUNT) {
            send(route);
        }
        for (int node = domain.ordinal(); node < rnc.profile.network().cores().size(); node += Domain.COUNT) {
            clear(node);
        }
    }

    void send(int route) {
        ResetIesEncoder ies = rnc.outbox.begin().reset().protocolIes();
        ies.cause().misc(CauseMisc.OM_INTERVENTION);
        identify(ies.cnDomainIndicator(Rnc.domainOf(route).indicator()).globalRncId());
        rnc.outbox.sendUnitData(route);
    }

    /** Ends the connections to the core node at the far end of that route, and no other node's. */
    private void clear(int route) {
        int nodes = rnc.profile.network().cores().size();
        Table connections = rnc.ues.connections;
        for (int row = 1; row <= connections.capacity() && connections.size() > 0; row++) {
            if (rnc.transport.isUsers(row) && rnc.transport.route(row) % nodes == route % nodes) {
                rnc.drop(row, Causes.RESET);
            }
        }
    }

    private void onResetResource(int route, RanapPduDecoder pdu) {
        ResetResourceListDecoder list = pdu.resetResource().protocolIes().iuSigConIdList();
        ResetResourceList.resetAll(list, route, rnc.ues.connections, this);

        ResetResourceAcknowledgeIesEncoder ies =
                rnc.outbox.begin().resetResourceAcknowledge().protocolIes();
        ResetResourceList.echo(
                list, ies.cnDomainIndicator(Rnc.domainOf(route).indicator()).iuSigConIdList(), addsId ? 1 << 22 : 0);
        identify(ies.globalRncId());
        rnc.outbox.sendUnitData(route);
    }

    @Override
    public int find(int route, int id) {
        return rnc.ues.findConnection(Rnc.domainOf(route), id);
    }

    @Override
    public int id(int connection) {
        return rnc.ues.id(connection);
    }

    @Override
    public void reset(int connection) {
        rnc.drop(connection, Causes.RESET_RESOURCE);
    }

    private void resetResource(int connection) {
        ResetResourceEncoder message = rnc.outbox.begin().resetResource();
        ResetResourceIesEncoder ies = message.protocolIes();
        ies.cnDomainIndicator(rnc.domain(connection).indicator())
                .cause()
                .transmissionNetwork(CauseTransmissionNetwork.SIGNALLING_TRANSPORT_RESOURCE_FAILURE);
        ies.iuSigConIdList().count(1).add().iuSigConIdItem().iuSigConId(rnc.ues.id(connection));
        identify(ies.globalRncId());
        if (rnc.ues.cnNode.get(connection) != 0) {
            message.protocolExtensions().globalCnId().plmnIdentity(rnc.plmn).cnId(rnc.ues.cnNode.get(connection) - 1);
        }
        rnc.outbox.sendUnitData(rnc.transport.route(connection));
        rnc.drop(connection, Causes.RESET_RESOURCE);
    }

    private void identify(GlobalRncIdEncoder id) {
        id.plmnIdentity(rnc.plmn).rncId(rnc.identity.id());
    }
}
