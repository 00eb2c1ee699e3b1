package io.iuload.cn.nas;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.connection.SecurityModeControl;
import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.SubscriberRegister;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.metrics.Outcome;
import io.iuload.nas.Area;
import io.iuload.nas.Downlink;
import io.iuload.nas.Identity;
import io.iuload.nas.InitialNasRequest;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.NasWriter;
import io.iuload.nas.Uplink;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.table.Bits;
import io.iuload.transport.Routes;
import org.jspecify.annotations.Nullable;

/** Accepts or rejects what a UE has opened its connection for (TS 24.008, 4.3.4, 4.4, 4.5.1 and 4.7). */
final class MobilityManagement implements CoreProcedure {
    private static final int IMSI_UNKNOWN_IN_VLR = NasCauses.mm(4);
    private static final int SERVICES_NOT_ALLOWED = NasCauses.mm(8);
    private static final int IDENTITY_CANNOT_BE_DERIVED = NasCauses.mm(9);

    private final Transactions transactions;
    private final Connections connections;
    private final SubscriberRegister register;
    private final SecurityModeControl security;
    private final NasTransfer nas;
    private final Downlink downlink;
    private final ServiceState service;
    private final Identification identification;
    private final SessionManagement sessions;

    private final Area[] areas;
    /** Of a connection: whether an {@link InitialNasRequest} awaits its answer, which one, and what it says. */
    private final Bits isPending;

    private final Bits request;
    private final Bits followOn;
    private final Bits switchingOff;

    private final Procedure locationUpdate;
    private final Procedure imsiDetach;
    private final Procedure cmService;
    private final Procedure attach;
    private final Procedure routingAreaUpdate;
    private final Procedure serviceRequest;
    private final Procedure detach;

    MobilityManagement(
            Network network,
            Definitions definitions,
            Transactions transactions,
            Connections connections,
            SubscriberRegister register,
            SecurityModeControl security,
            NasTransfer nas,
            Downlink downlink,
            ServiceState service,
            Identification identification,
            SessionManagement sessions) {
        this.transactions = transactions;
        this.connections = connections;
        this.register = register;
        this.security = security;
        this.nas = nas;
        this.downlink = downlink;
        this.service = service;
        this.identification = identification;
        this.sessions = sessions;
        areas = Area.of(network);
        isPending = connections.table().bits(1);
        request = connections.table().bits(InitialNasRequest.ALL.size() - 1);
        followOn = connections.table().bits(1);
        switchingOff = connections.table().bits(1);
        locationUpdate = definitions.procedure("location-update");
        attach = definitions.procedure("attach");
        routingAreaUpdate = definitions.procedure("routing-area-update");
        imsiDetach = definitions.procedure("imsi-detach").countedOnly();
        cmService = definitions.procedure("cm-service").countedOnly();
        serviceRequest = definitions.procedure("service-request").countedOnly();
        detach = definitions.procedure("detach").countedOnly();
    }

    @Override
    public void register(Registry registry) {
        endsWith(locationUpdate, NasType.TMSI_REALLOCATION_COMPLETE);
        endsWith(attach, NasType.ATTACH_COMPLETE);
        endsWith(routingAreaUpdate, NasType.ROUTING_AREA_UPDATE_COMPLETE);
        NasStep.ACCEPT.register(registry, reader -> {
            declare(reader);
            return this::accept;
        });
        NasStep.REJECT.register(registry, reader -> {
            declare(reader);
            int cause = NasCauses.parse(reader.options().get("cause", "network-failure"), "mm");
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

    /** A registration is timed from the accept until the UE confirms its new identity. */
    private void endsWith(Procedure registration, NasType complete) {
        nas.on((connection, message) -> nas.answer(registration, connection, Causes.NONE), complete);
    }

    private void declare(StepReader reader) {
        reader.needsConnection();
        if (!reader.isAnswering()) {
            throw reader.error(
                    "there is no request to answer in a flow that does not start with \"" + Profile.Flow.ANSWER + "\"");
        }
    }

    void onOpened(int connection, NasReader message) {
        InitialNasRequest opening = InitialNasRequest.of(message, connections.domain(connection));
        isPending.set(connection, 1);
        request.set(connection, opening.ordinal());
        followOn.set(connection, message.hasFollowOn() ? 1 : 0);
        switchingOff.set(connection, opening == InitialNasRequest.DETACH && message.isSwitchingOff() ? 1 : 0);
        if (opening == InitialNasRequest.SERVICE_REQUEST && message.serviceType() == Uplink.DATA) {
            sessions.resume(connection);
        } else if (opening == InitialNasRequest.IMSI_DETACH || opening == InitialNasRequest.DETACH) {
            leave(connection);
        }
    }

    /** The UE has been let in already, so it needs no steps. */
    private boolean onFurtherRequest(int connection, NasReader message) {
        if (pending(connection) != InitialNasRequest.OTHER) {
            return false;
        }
        onOpened(connection, message);
        InitialNasRequest opening = take(connection);
        grant(null, connection, opening, false);

        if (opening == InitialNasRequest.IMSI_DETACH || opening == InitialNasRequest.DETACH) {
            service.onFinished(connection);
        } else {
            service.onRequest(connection);
        }
        return true;
    }

    private InitialNasRequest pending(int connection) {
        return isPending.get(connection) == 0
                ? InitialNasRequest.OTHER
                : InitialNasRequest.ALL.get(request.get(connection));
    }

    private InitialNasRequest take(int connection) {
        InitialNasRequest opening = pending(connection);
        isPending.set(connection, 0);
        return opening;
    }

    private void accept(Step step, int ue, int connection) {
        InitialNasRequest opening = pending(connection);
        boolean registering = opening == InitialNasRequest.LOCATION_UPDATE
                || opening == InitialNasRequest.ATTACH
                || opening == InitialNasRequest.ROUTING_AREA_UPDATE;
        if (registering && identification.asksForImsiFirst(step, ue, connection)) {
            return;
        }
        if (opening == InitialNasRequest.IMSI_DETACH
                || opening == InitialNasRequest.DETACH
                || (registering && followOn.get(connection) == 0)) {
            service.expectNothing(ue);
        }
        grant(step, connection, take(connection), security.offerInForce(connection) != SecurityModeControl.NO_OFFER);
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
                confirm(detach, connection, switchingOff.get(connection) != 0 ? null : downlink.detachAccept());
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
        int rnc = Routes.peer(connections.route(connection));
        long tmsi = entry == NONE ? Identity.NO_TMSI : register.enter(entry, rnc);
        Procedure procedure = routingAreaUpdate;
        if (opening == InitialNasRequest.LOCATION_UPDATE) {
            procedure = locationUpdate;
            nas.send(connection, downlink.locationUpdatingAccept(areas[rnc], tmsi, followOn.get(connection) != 0));
        } else if (opening == InitialNasRequest.ATTACH) {
            procedure = attach;
            sessions.forget(entry);
            nas.send(connection, downlink.attachAccept(areas[rnc], tmsi));
        } else {
            nas.send(connection, downlink.routingAreaUpdateAccept(areas[rnc], tmsi));
        }
        if (entry == NONE) {
            procedure.count();
        } else {
            transactions.open(procedure, connections.ue(connection), connection, step);
        }
    }

    private void leave(int connection) {
        register.remove(register.entry(connection));
        sessions.forget(register.entry(connection));
    }

    /** With the cause that makes a UE try to register, or give up if that is what it was doing. */
    void rejectUnknownSubscriber(int connection) {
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
        service.expectNothing(connections.ue(connection));
    }

    private void refuse(Procedure procedure, int connection, NasType reject, int cause) {
        nas.send(connection, downlink.withCause(reject, 0, cause));
        procedure.count(Outcome.FAILED, cause);
        if (procedure != cmService && procedure != serviceRequest) {
            leave(connection);
        }
    }
}
