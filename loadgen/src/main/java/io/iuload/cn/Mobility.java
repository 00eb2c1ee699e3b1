package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.nas.Area;
import io.iuload.nas.Downlink;
import io.iuload.nas.Identity;
import io.iuload.nas.InitialNasRequest;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.NasWriter;
import io.iuload.nas.Uplink;
import io.iuload.profile.Profile;
import io.iuload.table.Column;
import org.jspecify.annotations.Nullable;

/** Accepts or rejects what a UE has opened its connection for (TS 24.008, 4.3.4, 4.4, 4.5.1 and 4.7). */
final class Mobility {
    private static final int IMSI_UNKNOWN_IN_VLR = NasCauses.mm(4);
    private static final int SERVICES_NOT_ALLOWED = NasCauses.mm(8);
    private static final int IDENTITY_CANNOT_BE_DERIVED = NasCauses.mm(9);
    private static final int FOLLOW_ON = 1 << 8;
    private static final int SWITCHING_OFF = 1 << 9;

    private final CoreNetwork core;
    private final NasLayer nas;
    private final Register register;
    private final Downlink downlink;
    private final Area[] areas;
    /** Of a connection: the {@link InitialNasRequest} that awaits its answer, plus one, and the flags above. */
    private final Column request;

    private final Procedure locationUpdate;
    private final Procedure imsiDetach;
    private final Procedure cmService;
    private final Procedure attach;
    private final Procedure routingAreaUpdate;
    private final Procedure serviceRequest;
    private final Procedure detach;

    Mobility(CoreNetwork core, NasLayer nas) {
        this.core = core;
        this.nas = nas;
        register = nas.register;
        downlink = nas.downlink;
        areas = Area.of(core.network);
        request = core.connections.table.column();
        locationUpdate = registration("location-update", NasType.TMSI_REALLOCATION_COMPLETE);
        attach = registration("attach", NasType.ATTACH_COMPLETE);
        routingAreaUpdate = registration("routing-area-update", NasType.ROUTING_AREA_UPDATE_COMPLETE);
        imsiDetach = new Procedure(core, "imsi-detach", Procedure.NO_CODE);
        cmService = new Procedure(core, "cm-service", Procedure.NO_CODE);
        serviceRequest = new Procedure(core, "service-request", Procedure.NO_CODE);
        detach = new Procedure(core, "detach", Procedure.NO_CODE);
        core.compiler.add("accept", "domain", reader -> {
            declare(reader);
            return this::accept;
        });
        core.compiler.add("reject", "cause", reader -> {
            declare(reader);
            int cause = NasCauses.parse(reader.options.get("cause", "network-failure"), "mm");
            return (step, ue, connection) -> reject(connection, cause);
        });
        nas.on(
                this::onFurtherRequest,
                NasType.CM_SERVICE_REQUEST,
                NasType.IMSI_DETACH_INDICATION,
                NasType.SERVICE_REQUEST,
                NasType.ROUTING_AREA_UPDATE_REQUEST,
                NasType.DETACH_REQUEST);
    }

    /** It is timed from the accept until the UE confirms its new identity. */
    private Procedure registration(String name, NasType complete) {
        Procedure procedure = new Procedure(core, name, Procedure.NO_CODE);
        nas.on((connection, message) -> nas.answer(procedure, connection, Causes.NONE), complete);
        return procedure;
    }

    private void declare(StepReader reader) {
        reader.needsConnection();
        if (!core.compiler.isAnswering()) {
            throw reader.error(
                    "there is no request to answer in a flow that does not start with \"" + Profile.Flow.ANSWER + "\"");
        }
    }

    void onOpened(int connection, NasReader message) {
        InitialNasRequest opening = InitialNasRequest.of(message, core.connections.domain(connection));
        boolean switchingOff = opening == InitialNasRequest.DETACH && message.isSwitchingOff();
        request.set(
                connection,
                (opening.ordinal() + 1) | (message.hasFollowOn() ? FOLLOW_ON : 0) | (switchingOff ? SWITCHING_OFF : 0));
        if (opening == InitialNasRequest.SERVICE_REQUEST && message.serviceType() == Uplink.DATA) {
            nas.sessions.resume(connection);
        } else if (opening == InitialNasRequest.IMSI_DETACH || opening == InitialNasRequest.DETACH) {
            leave(connection);
        }
    }

    /** The UE has been let in already, so it needs no steps. */
    private boolean onFurtherRequest(int connection, NasReader message) {
        if (request.get(connection) != 0 && pending(connection) != InitialNasRequest.OTHER) {
            return false;
        }
        onOpened(connection, message);
        InitialNasRequest opening = take(connection);
        grant(null, connection, opening, false);
        request.set(connection, 0);
        if (opening == InitialNasRequest.IMSI_DETACH || opening == InitialNasRequest.DETACH) {
            nas.service.onFinished(connection);
        } else {
            nas.service.onRequest(connection);
        }
        return true;
    }

    private InitialNasRequest pending(int connection) {
        int number = request.get(connection) & 0xFF;
        return number == 0 ? InitialNasRequest.OTHER : InitialNasRequest.ALL.get(number - 1);
    }

    private InitialNasRequest take(int connection) {
        InitialNasRequest opening = pending(connection);
        request.lower(connection, 0xFF);
        return opening;
    }

    private void accept(Step step, int ue, int connection) {
        InitialNasRequest opening = pending(connection);
        boolean registering = opening == InitialNasRequest.LOCATION_UPDATE
                || opening == InitialNasRequest.ATTACH
                || opening == InitialNasRequest.ROUTING_AREA_UPDATE;
        if (registering && nas.identification.interposes(step, ue, connection)) {
            return;
        }
        if (opening == InitialNasRequest.IMSI_DETACH
                || opening == InitialNasRequest.DETACH
                || (registering && !request.has(connection, FOLLOW_ON))) {
            nas.service.expectNothing(ue);
        }
        grant(
                step,
                connection,
                take(connection),
                core.procedures.security.offerOf.get(connection) != SecurityModeControl.NO_OFFER);
    }

    /** To a request for service, the start of security is an accept (4.5.1.1 and 4.7.13.3). */
    private void grant(@Nullable Step step, int connection, InitialNasRequest opening, boolean justSecured) {
        switch (opening) {
            case LOCATION_UPDATE, ATTACH, ROUTING_AREA_UPDATE -> enter(step, connection, opening);
            case CALL, EMERGENCY_CALL, CM_SERVICE ->
                confirm(cmService, connection, justSecured ? null : downlink.bare(NasType.CM_SERVICE_ACCEPT));
            case SERVICE_REQUEST ->
                confirm(serviceRequest, connection, justSecured ? null : downlink.bare(NasType.SERVICE_ACCEPT));
            case DETACH ->
                confirm(detach, connection, request.has(connection, SWITCHING_OFF) ? null : downlink.detachAccept());
            case IMSI_DETACH -> confirm(imsiDetach, connection, null);
            default -> {}
        }
    }

    private void confirm(Procedure procedure, int connection, @Nullable NasWriter message) {
        if (message != null) {
            nas.send(connection, message);
        }
        procedure.count();
    }

    /** A stranger that no step has turned away gets no TMSI, and is not remembered. */
    private void enter(@Nullable Step step, int connection, InitialNasRequest opening) {
        int entry = register.entry(connection);
        int rnc = CoreNetwork.rncOf(core.connections.route(connection));
        long tmsi = entry == NONE ? Identity.NO_TMSI : register.enter(entry, rnc);
        Procedure procedure = routingAreaUpdate;
        if (opening == InitialNasRequest.LOCATION_UPDATE) {
            procedure = locationUpdate;
            nas.send(connection, downlink.locationUpdatingAccept(areas[rnc], tmsi, request.has(connection, FOLLOW_ON)));
        } else if (opening == InitialNasRequest.ATTACH) {
            procedure = attach;
            nas.sessions.forget(entry);
            nas.send(connection, downlink.attachAccept(areas[rnc], tmsi));
        } else {
            nas.send(connection, downlink.routingAreaUpdateAccept(areas[rnc], tmsi));
        }
        if (entry == NONE) {
            procedure.count();
        } else {
            core.transactions.open(procedure, core.connections.ue(connection), connection, step);
        }
    }

    private void leave(int connection) {
        register.remove(register.entry(connection));
        nas.sessions.forget(register.entry(connection));
    }

    /** With the cause that makes a UE try to register, or give up if that is what it was doing. */
    void rejectStranger(int connection) {
        reject(
                connection,
                switch (pending(connection)) {
                    case LOCATION_UPDATE -> NasCauses.IMSI_UNKNOWN_IN_HLR;
                    case ATTACH -> SERVICES_NOT_ALLOWED;
                    case ROUTING_AREA_UPDATE, SERVICE_REQUEST -> IDENTITY_CANNOT_BE_DERIVED;
                    default -> IMSI_UNKNOWN_IN_VLR;
                });
    }

    private void reject(int connection, int cause) {
        switch (take(connection)) {
            case LOCATION_UPDATE -> refuse(locationUpdate, connection, NasType.LOCATION_UPDATING_REJECT, cause);
            case CALL, EMERGENCY_CALL, CM_SERVICE -> refuse(cmService, connection, NasType.CM_SERVICE_REJECT, cause);
            case ATTACH -> refuse(attach, connection, NasType.ATTACH_REJECT, cause);
            case ROUTING_AREA_UPDATE ->
                refuse(routingAreaUpdate, connection, NasType.ROUTING_AREA_UPDATE_REJECT, cause);
            case SERVICE_REQUEST -> refuse(serviceRequest, connection, NasType.SERVICE_REJECT, cause);
            default -> {}
        }
        nas.service.expectNothing(core.connections.ue(connection));
    }

    private void refuse(Procedure procedure, int connection, NasType reject, int cause) {
        nas.send(connection, downlink.withCause(reject, 0, cause));
        procedure.countFailure(cause);
        if (procedure != cmService && procedure != serviceRequest) {
            leave(connection);
        }
    }
}
