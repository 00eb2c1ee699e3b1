package io.iuload.rnc.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.nas.Imsi;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RelocationRequestDecoder;
import io.iuload.ranap.RelocationRequestIesDecoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.ConnectionListener;
import io.iuload.rnc.state.RelocationStates;
import io.iuload.rnc.state.RelocationStates.Awaited;
import io.iuload.rnc.state.RncPolicy;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.RncTimers;
import io.iuload.rnc.state.UeContexts;
import io.iuload.table.TimerWheel;

/** Relocation Resource Allocation (8.7), in which the requests of a UE's two domains are answered together. */
public final class RelocationTarget implements RncProcedure, ConnectionListener {
    private final RncPolicy policy;
    private final RncTimers timers;
    private final UeContexts ues;
    private final RelocationStates states;
    private final TargetResources resources;
    private final RelocationAcknowledge acknowledge;
    private final RelocationExecution execution;
    private final long secondRequestTimeoutNanos;
    private final TimerWheel secondRequestTimeouts;

    public RelocationTarget(
            RncSettings settings,
            RncPolicy policy,
            RncTimers timers,
            UeContexts ues,
            RelocationStates states,
            TargetResources resources,
            RelocationAcknowledge acknowledge,
            RelocationExecution execution) {
        this.policy = policy;
        this.timers = timers;
        this.ues = ues;
        this.states = states;
        this.resources = resources;
        this.acknowledge = acknowledge;
        this.execution = execution;
        secondRequestTimeoutNanos = settings.timerNanos("second-domain-timeout", "10s");
        secondRequestTimeouts = timers.newWheel(ues.table(), TimerWheel.COARSE, this::onSecondRequestMissing);
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.RELOCATION_REQUEST, this::onRequest);
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        if (ues.of(connection) != NONE) {
            // A second request on the same connection is discarded (8.7.4).
            return;
        }
        RelocationRequestDecoder request = pdu.relocationRequest();
        RelocationRequestIesDecoder ies = request.protocolIes();
        boolean bothDomains = policy.awaitsBothDomains(
                ies.sourceToTargetTransparentContainer().numberOfIuInstances());
        int connectionId = ies.iuSigConId();
        long imsi = ies.hasPermanentNasUeId() ? Outbox.imsi(ies.permanentNasUeId()) : Imsi.NONE;
        int known = ues.find(imsi);
        Domain domain = ues.domain(connection);
        boolean joinsKnown = bothDomains ? awaitsRequestIn(known, domain) : isSettledWithout(known, domain);
        int ue = joinsKnown ? known : ues.create(imsi);
        if (ue == NONE) {
            acknowledge.refuse(connection, CauseMisc.NO_RESOURCE_AVAILABLE);
            return;
        }
        ues.attach(ue, connection, connectionId);
        if (request.hasProtocolExtensions() && request.protocolExtensions().hasGlobalCnId()) {
            ues.setCnId(connection, request.protocolExtensions().globalCnId().cnId());
        }
        int cause = resources.allocate(connection, ies);
        if (cause != Causes.NONE) {
            acknowledge.refuse(connection, cause);
            return;
        }
        execution.expectUe(connection, imsi);
        if (bothDomains && !joinsKnown) {
            states.startAwaiting(ue, Awaited.SECOND_REQUEST);
            secondRequestTimeouts.schedule(ue, timers.nowNanos() + secondRequestTimeoutNanos);
        } else {
            acknowledgeAllDomains(ue, connection);
        }
    }

    private boolean awaitsRequestIn(int ue, Domain domain) {
        return states.awaits(ue, Awaited.SECOND_REQUEST) && ues.connection(ue, domain) == NONE;
    }
    /** A UE that has settled here keeps its one context when its other domain follows. */
    private boolean isSettledWithout(int ue, Domain domain) {
        int settled = ues.connection(ue, domain.other());
        return settled != NONE
                && !states.isArriving(ue)
                && !states.isOutgoing(settled)
                && ues.connection(ue, domain) == NONE;
    }

    private void acknowledgeAllDomains(int ue, int connection) {
        states.stopAwaiting(ue, Awaited.SECOND_REQUEST);
        secondRequestTimeouts.cancel(ue);
        int other = ues.otherConnection(connection);
        // One container serves both domains.
        acknowledge.send(connection, true);
        if (states.isIncoming(other)) {
            acknowledge.send(other, false);
        }
        execution.completeIfReady(ue);
    }

    private void onSecondRequestMissing(int ue) {
        int cs = ues.connection(ue, Domain.CS);
        acknowledge.refuse(
                cs != NONE ? cs : ues.connection(ue, Domain.PS),
                CauseRadioNetwork.UNABLE_TO_ESTABLISH_DURING_RELOCATION);
    }

    @Override
    public void onDetaching(int connection) {
        if (!states.isIncoming(ues.otherConnection(connection))) {
            secondRequestTimeouts.cancel(ues.of(connection));
            states.endArrival(ues.of(connection));
        }
    }
}
