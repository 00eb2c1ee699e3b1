package io.iuload.cn.nas;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.rab.RabAssignment;
import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.cn.state.SubscriberRegister;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.metrics.Outcome;
import io.iuload.nas.Contexts;
import io.iuload.nas.Downlink;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.ranap.CauseNas;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;

/** The PDP contexts that a UE activates and deactivates (TS 24.008, 6.1.3). A context's RAB has its NSAPI as its ID. */
final class SessionManagement implements CoreProcedure {
    static final int FIRST_NSAPI = 5;

    /** UEs get addresses from 10.0.0.1 on. */
    private static final int FIRST_ADDRESS = 0x0A000001;

    private static final int USER_AUTHENTICATION_FAILED = NasCauses.sm(29);
    private static final int INVALID_MANDATORY_INFORMATION = NasCauses.sm(96);

    private final Connections connections;
    private final Rabs rabs;
    private final SubscriberRegister register;
    private final RabAssignment rabAssignment;
    private final NasTransfer nas;
    private final Downlink downlink;
    private final ServiceState service;

    /** Of an entry: a bit for each NSAPI that is active, and four for its transaction identifier as we send it. */
    private final Column active;

    private final LongColumn identifiers;
    /** Of a UE: a bit for each NSAPI that needs its RAB set up or released, and for each that awaits our accept. */
    private final Column toAssign;

    private final Column toRelease;
    private final Column activating;
    private final Column deactivating;
    private final Procedure activation;
    private final Procedure deactivation;

    SessionManagement(
            Definitions definitions,
            Ues ues,
            Connections connections,
            Rabs rabs,
            SubscriberRegister register,
            RabAssignment rabAssignment,
            NasTransfer nas,
            Downlink downlink,
            ServiceState service) {
        this.connections = connections;
        this.rabs = rabs;
        this.register = register;
        this.rabAssignment = rabAssignment;
        this.nas = nas;
        this.downlink = downlink;
        this.service = service;
        active = register.contexts().table.column();
        identifiers = register.contexts().table.longColumn();
        toAssign = ues.table().column();
        toRelease = ues.table().column();
        activating = ues.table().column();
        deactivating = ues.table().column();
        activation = definitions.procedure("pdp-context-activation").countedOnly();
        deactivation = definitions.procedure("pdp-context-deactivation").countedOnly();
    }

    @Override
    public void register(Registry registry) {
        nas.on(this::onActivate, NasType.ACTIVATE_PDP_CONTEXT_REQUEST);
        nas.on(this::onDeactivate, NasType.DEACTIVATE_PDP_CONTEXT_REQUEST);
    }

    private boolean onActivate(int connection, NasReader request) {
        int ue = connections.ue(connection);
        int entry = register.entry(connection);
        int ours = request.transaction() ^ NasReader.TO_ORIGINATOR;
        int nsapi = request.nsapi();
        if (entry == NONE || nsapi < FIRST_NSAPI) {
            int cause = entry == NONE ? USER_AUTHENTICATION_FAILED : INVALID_MANDATORY_INFORMATION;
            nas.send(connection, downlink.withCause(NasType.ACTIVATE_PDP_CONTEXT_REJECT, ours, cause));
            activation.count(Outcome.FAILED, cause);
            return true;
        }
        // A context whose NSAPI or identifier is used again is gone (6.1.3.1.5).
        active.lower(entry, 1 << nsapi | find(entry, ours));
        identifiers.set(entry, (identifiers.get(entry) & ~(0xFL << (4 * nsapi))) | (long) ours << (4 * nsapi));
        toAssign.raise(ue, 1 << nsapi);
        activating.raise(ue, 1 << nsapi);
        service.onRequest(connection);
        return true;
    }

    /** The RAB goes first, as a UE that has its accept may leave at once. */
    private boolean onDeactivate(int connection, NasReader request) {
        int ue = connections.ue(connection);
        int entry = register.entry(connection);
        int ours = request.transaction() ^ NasReader.TO_ORIGINATOR;
        int context = find(entry, ours);
        active.lower(entry, context);
        toRelease.raise(ue, context);
        if (context != 0 && service.isServing(ue)) {
            deactivating.raise(ue, context);
            service.onRequest(connection);
        } else {
            confirmDeactivation(connection, ours);
            if (context != 0 && active.get(entry) == 0) {
                service.onFinished(connection);
            }
        }
        return true;
    }

    /** The bit of the active context that has this identifier, or 0. */
    private int find(int entry, int ours) {
        for (int left = active.get(entry); left != 0; left &= left - 1) {
            if (identifier(entry, Integer.numberOfTrailingZeros(left)) == ours) {
                return Integer.lowestOneBit(left);
            }
        }
        return 0;
    }

    private int identifier(int entry, int nsapi) {
        return (int) (identifiers.get(entry) >>> (4 * nsapi)) & 0xF;
    }

    /** Takes the next step that the UE waits for, if there is one. */
    boolean proceed(Step step, int connection, int bearer) {
        int ue = connections.ue(connection);
        int entry = register.entry(connection);
        if (toRelease.get(ue) != 0) {
            release(step, connection, take(toRelease, ue));
        } else if (deactivating.get(ue) != 0) {
            confirmDeactivation(connection, identifier(entry, take(deactivating, ue)));
        } else if (toAssign.get(ue) != 0) {
            int nsapi = take(toAssign, ue);
            if (rabs.find(connection, nsapi) == NONE) {
                rabAssignment.setUp(step, connection, nsapi, bearer);
            }
        } else if (activating.get(ue) != 0) {
            int nsapi = take(activating, ue);
            active.raise(entry, 1 << nsapi);
            nas.send(
                    connection,
                    downlink.activatePdpContextAccept(
                            identifier(entry, nsapi), FIRST_ADDRESS + Contexts.subscriber(entry)));
            activation.count();
        } else {
            return false;
        }
        return true;
    }

    private static int take(Column bits, int ue) {
        int nsapi = Integer.numberOfTrailingZeros(bits.get(ue));
        bits.lower(ue, 1 << nsapi);
        return nsapi;
    }

    private void release(Step step, int connection, int nsapi) {
        if (rabs.find(connection, nsapi) != NONE) {
            rabAssignment.release(step, connection, nsapi, CauseNas.NORMAL_RELEASE);
        }
    }

    private void confirmDeactivation(int connection, int ours) {
        nas.send(connection, downlink.bare(NasType.DEACTIVATE_PDP_CONTEXT_ACCEPT, ours));
        deactivation.count();
    }

    /** The UE has data to send, so its contexts get their RABs back. */
    void resume(int connection) {
        toAssign.raise(connections.ue(connection), active.get(register.entry(connection)));
    }

    void forget(int entry) {
        active.set(entry, 0);
    }
}
