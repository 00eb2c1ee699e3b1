package io.iuload.ue;

import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.iu.Causes;
import io.iuload.nas.Identity;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.NasWriter;
import io.iuload.nas.Uplink;
import org.jspecify.annotations.Nullable;

/** Registers UEs with the MSC and the SGSN, and detaches them (TS 24.008, 4.3.4, 4.4, and 4.7.3 to 4.7.6). */
final class MobilityManagement implements NasInbox.Receiver {
    private final Uplink uplink = new Uplink();
    private final UeDomainContexts contexts;
    private final Connections connections;
    private final Requests requests;
    private final UeProcedures procedures;

    MobilityManagement(UeDomainContexts contexts, Connections connections, Requests requests, UeProcedures procedures) {
        this.contexts = contexts;
        this.connections = connections;
        this.requests = requests;
        this.procedures = procedures;
    }

    @Override
    public void registerWith(NasInbox inbox) {
        inbox.on(
                (context, accept) ->
                        onAccept(context, accept, procedures.locationUpdate, NasType.TMSI_REALLOCATION_COMPLETE),
                NasType.LOCATION_UPDATING_ACCEPT);
        inbox.on(
                (context, accept) -> onAccept(context, accept, procedures.attach, NasType.ATTACH_COMPLETE),
                NasType.ATTACH_ACCEPT);
        inbox.on(
                (context, accept) ->
                        onAccept(context, accept, procedures.routingAreaUpdate, NasType.ROUTING_AREA_UPDATE_COMPLETE),
                NasType.ROUTING_AREA_UPDATE_ACCEPT);
        inbox.on(
                (context, command) -> takeTmsi(context, command, NasType.TMSI_REALLOCATION_COMPLETE),
                NasType.TMSI_REALLOCATION_COMMAND);
        inbox.on(
                (context, command) -> takeTmsi(context, command, NasType.P_TMSI_REALLOCATION_COMPLETE),
                NasType.P_TMSI_REALLOCATION_COMMAND);
        inbox.on(
                (context, reject) -> onRejected(context, reject.cause()),
                NasType.LOCATION_UPDATING_REJECT,
                NasType.ATTACH_REJECT,
                NasType.ROUTING_AREA_UPDATE_REJECT);
        inbox.on(
                (context, reject) -> onRejected(context, Causes.AUTHENTICATION_REJECTED),
                NasType.AUTHENTICATION_REJECT,
                NasType.AUTHENTICATION_AND_CIPHERING_REJECT);
        inbox.on((context, abort) -> connections.onRefused(context, abort.cause()), NasType.ABORT);
        inbox.on((context, accept) -> requests.answer(context, procedures.detach), NasType.DETACH_ACCEPT);
        inbox.on(this::onDetachRequest, NasType.DETACH_REQUEST);
    }

    /** Without a type, it is an IMSI attach for a UE that comes back after a detach, and otherwise a normal update. */
    void updateLocation(Step step, int flow, int context, Uplink.@Nullable Updating type) {
        long tmsi = contexts.tmsi(context);
        boolean returning = !contexts.isRegistered(context) && tmsi != Identity.NO_TMSI;
        Uplink.Updating usual = returning ? Uplink.Updating.IMSI_ATTACH : Uplink.Updating.NORMAL;
        NasWriter request = uplink.locationUpdatingRequest(
                type == null ? usual : type,
                contexts.keySequence(context),
                contexts.lastArea(context),
                contexts.imsi(context),
                tmsi);
        connections.request(step, flow, context, procedures.locationUpdate, request);
        contexts.markFinished(context);
    }

    void detachImsi(Step step, int flow, int context) {
        NasWriter indication = uplink.imsiDetachIndication(contexts.imsi(context), contexts.tmsi(context));
        connections.request(step, flow, context, procedures.imsiDetach, indication);
        contexts.markFinished(context);
        contexts.deregister(context);
    }

    /** With a follow-on request the UE keeps its connection. */
    void attach(Step step, int flow, int context, boolean followOn) {
        contexts.deregister(context);
        NasWriter request = uplink.attachRequest(
                followOn,
                contexts.keySequence(context),
                contexts.lastArea(context),
                contexts.imsi(context),
                contexts.tmsi(context));
        connections.request(step, flow, context, procedures.attach, request);
        if (!followOn) {
            contexts.markFinished(context);
        }
    }

    void updateRoutingArea(Step step, int flow, int context, boolean periodic, boolean followOn) {
        NasWriter request = uplink.routingAreaUpdateRequest(
                periodic,
                followOn,
                contexts.keySequence(context),
                contexts.lastArea(context),
                contexts.tmsi(context),
                contexts.activeNsapis(context));
        connections.request(step, flow, context, procedures.routingAreaUpdate, request);
        if (!followOn) {
            contexts.markFinished(context);
        }
    }

    void detach(Step step, int flow, int context, boolean switchingOff) {
        Procedure procedure = switchingOff ? procedures.switchOff : procedures.detach;
        connections.request(step, flow, context, procedure, uplink.detachRequest(switchingOff, contexts.tmsi(context)));
        contexts.markFinished(context);
        contexts.deregister(context);
    }

    /** The network repeats an accept whose completion is late, so that is sent even if no request is pending. */
    private void onAccept(int context, NasReader accept, Procedure procedure, NasType complete) {
        if (requests.answer(context, procedure)) {
            contexts.register(context);
        }
        if (accept.identity() == Identity.TMSI) {
            takeTmsi(context, accept, complete);
        } else if (accept.identity() == Identity.IMSI) {
            contexts.security().setTmsi(context, Identity.NO_TMSI);
        }
    }

    private void takeTmsi(int context, NasReader message, NasType complete) {
        contexts.security().setTmsi(context, message.tmsi());
        connections.send(context, uplink.bare(complete));
    }

    private void onDetachRequest(int context, NasReader request) {
        connections.send(context, uplink.bare(NasType.DETACH_ACCEPT));
        contexts.deregister(context);
        connections.onRefused(context, request.cause() == NasReader.ABSENT ? Causes.DETACHED : request.cause());
    }

    /** The UE starts afresh at its next request, where a real one would at times wait, or stay away for good. */
    void onRejected(int context, int cause) {
        contexts.deregister(context);
        contexts.security().forget(context);
        connections.onRefused(context, cause);
    }
}
