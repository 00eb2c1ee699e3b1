package io.iuload.ue;

import static io.iuload.table.Table.NONE;

import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.iu.Causes;
import io.iuload.nas.Contexts;
import io.iuload.nas.NasWriter;
import io.iuload.profile.Domain;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/** Opens and uses the signalling connections of the UEs. Each belongs to the flow that opened it. */
final class Connections {
    private final UeDomainContexts contexts;
    private final ServingRncs rncs;
    private final Flows flows;
    private final UeFlows ueFlows;
    private final Requests requests;
    private final UeProcedures procedures;
    private final NanoClock clock;
    private final long reconnectNanos;

    /** This is the flow that waits for the present connection to end. */
    private final Column nextOwner;

    /** The UE opens no connection in the domain before this time, unless that is 0. */
    private final LongColumn reconnectAtNanos;

    Connections(
            UeDomainContexts contexts,
            ServingRncs rncs,
            Flows flows,
            UeFlows ueFlows,
            Requests requests,
            UeProcedures procedures,
            long reconnectNanos,
            NanoClock clock) {
        this.contexts = contexts;
        this.rncs = rncs;
        this.flows = flows;
        this.ueFlows = ueFlows;
        this.requests = requests;
        this.procedures = procedures;
        this.reconnectNanos = reconnectNanos;
        this.clock = clock;
        nextOwner = contexts.table().column();
        reconnectAtNanos = contexts.table().longColumn();
    }

    /** Returns whether the flow may use the UE's connection, or open one, now. If not, it waits or has failed. */
    boolean admit(int flow, int context) {
        if (contexts.isConnected(context)) {
            if (!contexts.isOwnedBy(flow, context)) {
                nextOwner.set(context, flow);
                ueFlows.awaitTurn(flow);
                return false;
            }
            return true;
        }
        if (!rncs.of(context).isUp(Contexts.domain(context))) {
            flows.fail(flow, Causes.LINK_DOWN);
            return false;
        }
        long earliestNanos = reconnectAtNanos.get(context);
        if (earliestNanos != 0 && earliestNanos - clock.nanoTime() > 0) {
            flows.pauseUntil(flow, earliestNanos);
            return false;
        }
        return true;
    }

    /** Begins a procedure with this message, on the flow's connection or as the first message of a new one. */
    void request(@Nullable Step step, int flow, int context, Procedure procedure, NasWriter message) {
        if (contexts.isConnected(context)) {
            requestIfConnected(step, flow, context, procedure, message);
            return;
        }
        // The RNC reports the first message for the flow's history before it returns.
        contexts.setOwner(context, flow);
        int connection = rncs.of(context).connect(context, Contexts.domain(context), contexts.imsi(context), message);
        if (connection == NONE) {
            contexts.setOwner(context, NONE);
            flows.failForLackOfRoom(flow);
        } else {
            contexts.setConnection(context, connection);
            requests.open(step, context, procedure);
        }
    }

    /**
     * The same for a message that cannot open a connection. Returns the transaction. Without a connection the flow
     * fails, and the result is {@link Table#NONE}.
     */
    int requestIfConnected(@Nullable Step step, int flow, int context, Procedure procedure, NasWriter message) {
        if (!contexts.isConnected(context)) {
            flows.fail(flow, Causes.NO_CONNECTION);
            return NONE;
        }
        int transaction = requests.open(step, context, procedure);
        send(context, message);
        return transaction;
    }

    void send(int context, NasWriter message) {
        rncs.of(context).send(contexts.connection(context), message);
    }

    /** The network has refused something, and is to release the connection. That is no answer to the RNC's request. */
    void onRefused(int context, int cause) {
        contexts.markFinished(context);
        requests.refuse(context, cause, procedures.releaseRequest);
    }

    /** If the core has neither confirmed nor refused the connection, this fails and drops it, and returns true. */
    boolean dropIfNotConfirmed(int context) {
        boolean notConfirmed = rncs.of(context).noteIfNotConfirmed(contexts.connection(context));
        if (notConfirmed) {
            requests.fail(context, Causes.CONNECTION_NOT_CONFIRMED);
            drop(context);
        }
        return notConfirmed;
    }

    /** Drops the flow's connections, and gives up its place in the queue for any other. */
    void dropAll(int flow) {
        for (int domain = 0; domain < Domain.COUNT; domain++) {
            int context = ueFlows.contextOf(flow, Domain.of(domain));
            if (contexts.isOwnedBy(flow, context)) {
                drop(context);
            } else if (nextOwner.get(context) == flow) {
                nextOwner.set(context, NONE);
            }
        }
    }

    /** Ends the connection without a message of RANAP's. */
    void drop(int context) {
        requests.abandonAll(context);
        rncs.of(context).abort(contexts.connection(context));
        close(context);
    }

    /** Call once the requests on the connection have been ended. */
    void onReleased(int context) {
        ueFlows.onNetworkActed(context);
        close(context);
    }

    private void close(int context) {
        contexts.clearConnection(context);
        reconnectAtNanos.set(context, reconnectNanos == 0 ? 0 : clock.nanoTime() + reconnectNanos);
        if (nextOwner.get(context) != NONE) {
            ueFlows.endTurn(nextOwner.get(context));
            nextOwner.set(context, NONE);
        }
    }
}
