package io.iuload.rnc.management;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.ResetResourceList;
import io.iuload.ranap.CauseTransmissionNetwork;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.ResetResourceAcknowledgeIesEncoder;
import io.iuload.ranap.ResetResourceEncoder;
import io.iuload.ranap.ResetResourceIesEncoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.RncIdentity;
import io.iuload.rnc.state.UeContexts;
import io.iuload.transport.Routes;

/** Reset Resource (8.29), from either side. */
public final class ResetResource implements RncProcedure, ResetResourceList.Connections {
    private final RncIdentity identity;
    private final Outbox outbox;
    private final UeContexts ues;

    public ResetResource(RncIdentity identity, Outbox outbox, UeContexts ues) {
        this.identity = identity;
        this.outbox = outbox;
        this.ues = ues;
    }

    @Override
    public void register(Handlers handlers) {
        handlers.onConnectionless(MessageType.RESET_RESOURCE, (route, pdu) -> {
            resetListed(route, pdu);
            acknowledge(route, pdu);
        });
        handlers.onOverheard(MessageType.RESET_RESOURCE, this::resetListed);
        handlers.onConnectionless(MessageType.RESET_RESOURCE_ACKNOWLEDGE, Handlers.IGNORE);
        handlers.onStart("reset-resource", (connection, flags) -> send(connection));
    }

    private void resetListed(int route, RanapPduDecoder pdu) {
        ResetResourceList.resetAll(pdu.resetResource().protocolIes().iuSigConIdList(), route, ues.connections(), this);
    }

    private void acknowledge(int route, RanapPduDecoder pdu) {
        ResetResourceAcknowledgeIesEncoder ies =
                outbox.begin().resetResourceAcknowledge().protocolIes();
        ies.cnDomainIndicator(Routes.domain(route).indicator());
        ResetResourceList.echo(pdu.resetResource().protocolIes().iuSigConIdList(), ies.iuSigConIdList());
        identity.write(ies.globalRncId());
        outbox.sendUnitData(route);
    }

    private void send(int connection) {
        ResetResourceEncoder message = outbox.begin().resetResource();
        ResetResourceIesEncoder ies = message.protocolIes();
        ies.cnDomainIndicator(ues.domain(connection).indicator())
                .cause()
                .transmissionNetwork(CauseTransmissionNetwork.SIGNALLING_TRANSPORT_RESOURCE_FAILURE);
        ies.iuSigConIdList().count(1).add().iuSigConIdItem().iuSigConId(ues.connectionId(connection));
        identity.write(ies.globalRncId());
        if (ues.hasCnId(connection)) {
            message.protocolExtensions()
                    .globalCnId()
                    .plmnIdentity(identity.plmn())
                    .cnId(ues.cnId(connection));
        }
        outbox.sendUnitData(ues.route(connection));
        reset(connection);
    }

    @Override
    public int find(int route, int id) {
        return ues.findConnection(Routes.domain(route), id);
    }

    @Override
    public int id(int connection) {
        return ues.connectionId(connection);
    }

    @Override
    public void reset(int connection) {
        ues.abort(connection, Causes.RESET_RESOURCE);
    }
}
