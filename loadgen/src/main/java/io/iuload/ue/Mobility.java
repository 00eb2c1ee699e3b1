package io.iuload.ue;

import io.iuload.iu.Causes;
import io.iuload.nas.Identity;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.NasWriter;
import io.iuload.nas.Uplink;
import io.iuload.profile.Domain;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Registering with the MSC and the SGSN, and leaving them (TS 24.008, 4.3.4, 4.4, and 4.7.3 to 4.7.6). */
final class Mobility {
    private final UeSimulator ues;
    private final Legs legs;
    private final Uplink uplink;
    private final Compiler compiler;
    private final Connections connections;
    private final Procedure locationUpdate;
    private final Procedure imsiDetach;
    private final Procedure attach;
    private final Procedure routingAreaUpdate;
    private final Procedure detach;
    private final Procedure switchOff;

    Mobility(UeSimulator ues) {
        this.ues = ues;
        legs = ues.legs;
        uplink = ues.uplink;
        compiler = ues.compiler;
        connections = ues.connections;
        Waits waits = ues.flows.waits;
        locationUpdate = waits.procedure("location-update");
        imsiDetach = waits.lastProcedure("imsi-detach");
        attach = waits.procedure("attach");
        routingAreaUpdate = waits.procedure("routing-area-update");
        detach = waits.procedure("detach");
        switchOff = waits.lastProcedure("detach");

        compiler.add(
                "location-update",
                "type",
                (name, options) -> emitLocationUpdate(
                        Op.ALWAYS,
                        options.find("type")
                                .map(node -> node.oneOf(Uplink.Updating.class))
                                .orElse(null)));
        compiler.add("imsi-detach", "", (name, options) -> emitImsiDetach());
        compiler.add("attach", "follow-on", (name, options) -> emitAttach(options.flag("follow-on", false)));
        compiler.add(
                "routing-area-update",
                "type",
                (name, options) -> emitRoutingAreaUpdate(
                        options.get("type", "normal")
                                .word("type", List.of("normal", "periodic"))
                                .equals("periodic"),
                        options.flag("follow-on", false)));
        compiler.add(
                "detach",
                "switch-off",
                (name, options) ->
                        emitDetach(options.flag("switch-off", false), options.flag("service-request-first", false)));

        Inbox inbox = ues.inbox;
        inbox.on(
                (leg, message) -> onAccept(leg, message, locationUpdate, NasType.TMSI_REALLOCATION_COMPLETE),
                NasType.LOCATION_UPDATING_ACCEPT);
        inbox.on((leg, message) -> onAccept(leg, message, attach, NasType.ATTACH_COMPLETE), NasType.ATTACH_ACCEPT);
        inbox.on(
                (leg, message) -> onAccept(leg, message, routingAreaUpdate, NasType.ROUTING_AREA_UPDATE_COMPLETE),
                NasType.ROUTING_AREA_UPDATE_ACCEPT);
        inbox.on(
                (leg, message) -> reallocate(leg, message, NasType.TMSI_REALLOCATION_COMPLETE),
                NasType.TMSI_REALLOCATION_COMMAND);
        inbox.on(
                (leg, message) -> reallocate(leg, message, NasType.P_TMSI_REALLOCATION_COMPLETE),
                NasType.P_TMSI_REALLOCATION_COMMAND);
        inbox.on(
                (leg, message) -> onRejected(leg, message.cause()),
                NasType.LOCATION_UPDATING_REJECT,
                NasType.ATTACH_REJECT,
                NasType.ROUTING_AREA_UPDATE_REJECT);
        inbox.on((leg, message) -> connections.refuse(leg, message.cause()), NasType.ABORT);
        inbox.on((leg, message) -> inbox.answer(leg, detach), NasType.DETACH_ACCEPT);
        inbox.on(this::onDetachRequest, NasType.DETACH_REQUEST);
    }

    /** As a terminal does that has been switched on. */
    void emitRegistration(Domain domain) {
        Op.Condition unregistered = (flow, leg) -> !legs.isRegistered(leg);
        if (domain == Domain.CS) {
            emitLocationUpdate(unregistered, null);
        } else {
            compiler.uses(Domain.PS);
            compiler.emit(new Op(Domain.PS, unregistered, (flow, leg) -> sendAttach(flow, leg, false)));
            connections.emitReleaseIfFinished(Domain.PS);
        }
    }

    /** Without a type, it is an IMSI attach for a UE that comes back after a detach, and otherwise a normal update. */
    private void emitLocationUpdate(Op.Condition needed, Uplink.@Nullable Updating type) {
        compiler.uses(Domain.CS);
        ues.calls.emitHangUp();
        connections.emitRelease(Domain.CS);
        compiler.emit(new Op(Domain.CS, needed, (flow, leg) -> {
            boolean returning = !legs.isRegistered(leg) && legs.tmsi(leg) != Identity.NO_TMSI;
            Uplink.Updating sent =
                    type != null ? type : returning ? Uplink.Updating.IMSI_ATTACH : Uplink.Updating.NORMAL;
            last(
                    flow,
                    leg,
                    locationUpdate,
                    uplink.locationUpdatingRequest(
                            sent, legs.keySequence(leg), legs.lastArea(leg), legs.imsi(leg), legs.tmsi(leg)));
        }));
        connections.emitRelease(Domain.CS);
    }

    private void emitImsiDetach() {
        emitRegistration(Domain.CS);
        compiler.emit(new Op(Domain.CS, Op.ALWAYS, (flow, leg) -> {
            last(flow, leg, imsiDetach, uplink.imsiDetachIndication(legs.imsi(leg), legs.tmsi(leg)));
            leave(leg);
        }));
    }

    private void emitAttach(boolean followOn) {
        compiler.uses(Domain.PS);
        connections.emitRelease(Domain.PS);
        compiler.emit(new Op(Domain.PS, Op.ALWAYS, (flow, leg) -> sendAttach(flow, leg, followOn)));
        connections.emitReleaseIfFinished(Domain.PS);
    }

    private void sendAttach(int flow, int leg, boolean followOn) {
        leave(leg);
        connections.request(
                flow,
                leg,
                attach,
                uplink.attachRequest(
                        followOn, legs.keySequence(leg), legs.lastArea(leg), legs.imsi(leg), legs.tmsi(leg)));
        if (!followOn) {
            connections.finish(leg);
        }
    }

    private void emitRoutingAreaUpdate(boolean periodic, boolean followOn) {
        emitRegistration(Domain.PS);
        connections.emitRelease(Domain.PS);
        compiler.emit(new Op(Domain.PS, Op.ALWAYS, (flow, leg) -> {
            connections.request(
                    flow,
                    leg,
                    routingAreaUpdate,
                    uplink.routingAreaUpdateRequest(
                            periodic,
                            followOn,
                            legs.keySequence(leg),
                            legs.lastArea(leg),
                            legs.tmsi(leg),
                            ues.sessions.contexts(leg)));
            if (!followOn) {
                connections.finish(leg);
            }
        }));
        connections.emitReleaseIfFinished(Domain.PS);
    }

    /** A Detach Request may open a connection, but osmo-sgsn does not look for the UE that it names. */
    private void emitDetach(boolean switchingOff, boolean serviceRequestFirst) {
        emitRegistration(Domain.PS);
        if (serviceRequestFirst) {
            ues.sessions.emitConnection();
        }
        compiler.emit(new Op(Domain.PS, Op.ALWAYS, (flow, leg) -> {
            last(flow, leg, switchingOff ? switchOff : detach, uplink.detachRequest(switchingOff, legs.tmsi(leg)));
            leave(leg);
        }));
        connections.emitRelease(Domain.PS);
    }

    /** A request after which the UE has no more use for the connection. */
    private void last(int flow, int leg, Procedure procedure, NasWriter message) {
        connections.request(flow, leg, procedure, message);
        connections.finish(leg);
    }

    /** The network repeats an accept whose completion is late. */
    private void onAccept(int leg, NasReader accept, Procedure procedure, NasType complete) {
        if (ues.inbox.answer(leg, procedure)) {
            legs.flags.raise(leg, Legs.REGISTERED);
        }
        if (accept.identity() == Identity.TMSI) {
            reallocate(leg, accept, complete);
        } else if (accept.identity() == Identity.IMSI) {
            legs.contexts.setTmsi(leg, Identity.NO_TMSI);
        }
    }

    private void reallocate(int leg, NasReader message, NasType complete) {
        legs.contexts.setTmsi(leg, message.tmsi());
        connections.send(leg, uplink.bare(complete));
    }

    private void onDetachRequest(int leg, NasReader request) {
        connections.send(leg, uplink.bare(NasType.DETACH_ACCEPT));
        leave(leg);
        connections.refuse(leg, request.cause() == NasReader.ABSENT ? Causes.DETACHED : request.cause());
    }

    /** The UE starts afresh at its next flow, where a real one would at times wait, or stay away for good. */
    void onRejected(int leg, int cause) {
        leave(leg);
        legs.contexts.forget(leg);
        connections.refuse(leg, cause);
    }

    private void leave(int leg) {
        legs.flags.lower(leg, Legs.REGISTERED);
        ues.sessions.forget(leg);
    }
}
