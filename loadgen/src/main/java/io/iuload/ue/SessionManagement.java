package io.iuload.ue;

import static io.iuload.table.Table.NONE;

import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.NasWriter;
import io.iuload.nas.Uplink;
import io.iuload.table.Bits;
import org.agrona.DirectBuffer;

/** Sends Service Request, and activates and deactivates PDP contexts (TS 24.008, 4.7.13 and 6.1.3). */
final class SessionManagement implements NasInbox.Receiver {
    /** So many transaction identifiers (TIs) need no extension. */
    static final int MOST_PDP_CONTEXTS = 7;

    /** A PDP context's TI is its NSAPI less this. */
    private static final int FIRST_NSAPI = 5;

    /** The GMM causes up to this one say that the UE is not attached, or may not be. */
    private static final int LAST_FINAL_CAUSE = NasCauses.mm(15);

    private final Uplink uplink = new Uplink();
    private final UeDomainContexts contexts;
    private final Connections connections;
    private final Requests requests;
    private final UeProcedures procedures;
    private final MobilityManagement mobility;
    private final Flows flows;
    private final Transactions transactions;

    /** For an activation or a deactivation, this is the NSAPI of its PDP context. For other transactions it is 0. */
    private final Bits nsapiOf;

    SessionManagement(
            UeDomainContexts contexts,
            Connections connections,
            Requests requests,
            UeProcedures procedures,
            MobilityManagement mobility,
            Flows flows,
            Transactions transactions) {
        this.contexts = contexts;
        this.connections = connections;
        this.requests = requests;
        this.procedures = procedures;
        this.mobility = mobility;
        this.flows = flows;
        this.transactions = transactions;
        nsapiOf = transactions.table().bits(FIRST_NSAPI + MOST_PDP_CONTEXTS);
    }

    @Override
    public void registerWith(NasInbox inbox) {
        inbox.on(this::onServiceAccept, NasType.SERVICE_ACCEPT);
        inbox.on(this::onServiceReject, NasType.SERVICE_REJECT);
        inbox.on(this::onActivationAccept, NasType.ACTIVATE_PDP_CONTEXT_ACCEPT);
        inbox.on(this::onActivationReject, NasType.ACTIVATE_PDP_CONTEXT_REJECT);
        inbox.on(this::onDeactivationAccept, NasType.DEACTIVATE_PDP_CONTEXT_ACCEPT);
        inbox.on(this::onDeactivationRequest, NasType.DEACTIVATE_PDP_CONTEXT_REQUEST);
    }

    /** The type is {@link Uplink#SIGNALLING} or {@link Uplink#DATA}. */
    void requestService(Step step, int flow, int context, int type) {
        NasWriter request = uplink.serviceRequest(
                type, contexts.keySequence(context), contexts.imsi(context), contexts.tmsi(context));
        connections.request(step, flow, context, procedures.serviceRequest, request);
    }

    /** Takes the lowest NSAPI that is neither active nor in a request. */
    void activate(Step step, int flow, int context, DirectBuffer apn) {
        int taken = contexts.activeNsapis(context);
        for (int row = transactions.first(flow); row != NONE; row = transactions.next(row)) {
            taken |= 1 << nsapiOf.get(row);
        }
        int ti = Integer.numberOfTrailingZeros(~taken >>> FIRST_NSAPI);
        if (ti < MOST_PDP_CONTEXTS) {
            NasWriter request = uplink.activatePdpContextRequest(ti, FIRST_NSAPI + ti, apn);
            noteNsapi(connections.requestIfConnected(step, flow, context, procedures.activation, request), ti);
        } else {
            flows.fail(flow, NasCauses.INSUFFICIENT_RESOURCES);
        }
    }

    /** Deactivates the PDP context that has the highest NSAPI. There must be one. */
    void deactivate(Step step, int flow, int context) {
        int nsapi = Integer.numberOfTrailingZeros(Integer.highestOneBit(contexts.activeNsapis(context)));
        int ti = nsapi - FIRST_NSAPI;
        contexts.deactivateNsapi(context, nsapi);
        NasWriter request =
                uplink.withCause(NasType.DEACTIVATE_PDP_CONTEXT_REQUEST, ti, NasCauses.REGULAR_DEACTIVATION);
        noteNsapi(connections.requestIfConnected(step, flow, context, procedures.deactivation, request), ti);
    }

    /** The step repeats for as long as its condition holds. */
    void deactivateAll(Step step, int flow, int context) {
        flows.repeatStep(flow);
        deactivate(step, flow, context);
    }

    private void noteNsapi(int transaction, int ti) {
        if (transaction != NONE) {
            nsapiOf.set(transaction, FIRST_NSAPI + ti);
        }
    }

    private void onServiceAccept(int context, NasReader accept) {
        requests.succeed(context, procedures.serviceRequest);
        requests.succeed(context, procedures.pagingResponse);
    }

    /** A flow that goes on after the reject must not take the connection for one that it may use. */
    private void onServiceReject(int context, NasReader reject) {
        if (reject.cause() <= LAST_FINAL_CAUSE) {
            mobility.onRejected(context, reject.cause());
        } else if (requests.fail(context, reject.cause())) {
            contexts.markFinished(context);
        }
    }

    private void onActivationAccept(int context, NasReader accept) {
        int transaction = answered(context, procedures.activation, accept);
        if (transaction != NONE) {
            transactions.succeed(transaction);
            contexts.activateNsapi(context, nsapi(accept));
        }
    }

    private void onActivationReject(int context, NasReader reject) {
        int transaction = answered(context, procedures.activation, reject);
        if (transaction != NONE) {
            transactions.fail(transaction, reject.cause());
        }
    }

    private void onDeactivationAccept(int context, NasReader accept) {
        int transaction = answered(context, procedures.deactivation, accept);
        if (transaction != NONE) {
            transactions.succeed(transaction);
        }
    }

    /** Returns the request that has the answer's TI. If there is none, the answer is counted as unexpected. */
    private int answered(int context, Procedure procedure, NasReader answer) {
        for (int row = transactions.first(contexts.owner(context)); row != NONE; row = transactions.next(row)) {
            if (nsapiOf.get(row) == nsapi(answer) && transactions.procedure(row).equals(procedure)) {
                return row;
            }
        }
        requests.countUnexpectedNas();
        return NONE;
    }

    private void onDeactivationRequest(int context, NasReader request) {
        contexts.deactivateNsapi(context, nsapi(request));
        int ti = request.transaction() ^ NasReader.TO_ORIGINATOR;
        connections.send(context, uplink.bare(NasType.DEACTIVATE_PDP_CONTEXT_ACCEPT, ti));
        if (request.cause() != NasCauses.REGULAR_DEACTIVATION) {
            requests.fail(context, request.cause());
        }
    }

    private static int nsapi(NasReader message) {
        return FIRST_NSAPI + (message.transaction() & ~NasReader.TO_ORIGINATOR);
    }
}
