package io.iuload.ue;

import io.iuload.flow.Flows;
import io.iuload.flow.Step;
import io.iuload.nas.NasCauses;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.NasWriter;
import io.iuload.nas.Uplink;
import io.iuload.table.Column;

/** Makes, takes and clears speech calls (TS 24.008, 4.5.1 and 5). A UE has one call at most. */
final class CallControl implements NasInbox.Receiver {
    private static final int IMSI_UNKNOWN_IN_VLR = NasCauses.mm(4);
    private static final int USER_BUSY = NasCauses.cc(17);
    private static final int NORMAL_UNSPECIFIED = NasCauses.cc(31);

    private final Uplink uplink = new Uplink();
    private final UeDomainContexts contexts;
    private final Connections connections;
    private final Requests requests;
    private final UeProcedures procedures;
    private final MobilityManagement mobility;
    private final Flows flows;
    private final UeFlows ueFlows;
    private final long ringNanos;

    /** This is the call's transaction identifier (TI), with the flag as the UE sends it. */
    private final Column tiOf;

    CallControl(
            UeDomainContexts contexts,
            Connections connections,
            Requests requests,
            UeProcedures procedures,
            MobilityManagement mobility,
            Flows flows,
            UeFlows ueFlows,
            long ringNanos) {
        this.contexts = contexts;
        this.connections = connections;
        this.requests = requests;
        this.procedures = procedures;
        this.mobility = mobility;
        this.flows = flows;
        this.ueFlows = ueFlows;
        this.ringNanos = ringNanos;
        tiOf = contexts.table().column();
    }

    @Override
    public void registerWith(NasInbox inbox) {
        inbox.on((context, accept) -> requests.succeed(context, procedures.cmService), NasType.CM_SERVICE_ACCEPT);
        inbox.on(this::onServiceReject, NasType.CM_SERVICE_REJECT);
        inbox.on(this::onSetup, NasType.SETUP);
        inbox.on(
                this::onCallMessage,
                NasType.CALL_PROCEEDING,
                NasType.PROGRESS,
                NasType.ALERTING,
                NasType.CONNECT,
                NasType.CONNECT_ACKNOWLEDGE);
        inbox.on(this::onClearing, NasType.DISCONNECT, NasType.RELEASE, NasType.RELEASE_COMPLETE);
    }

    void requestService(Step step, int flow, int context) {
        NasWriter request =
                uplink.cmServiceRequest(contexts.keySequence(context), contexts.imsi(context), contexts.tmsi(context));
        connections.request(step, flow, context, procedures.cmService, request);
    }

    /** The number is packed as an IMSI is. */
    void setUp(Step step, int flow, int context, long number, boolean international) {
        NasWriter setup = uplink.setup(0, number, international);
        connections.requestIfConnected(step, flow, context, procedures.callSetup, setup);
        if (contexts.isConnected(context)) {
            contexts.setCallState(context, CallState.ENGAGED);
            tiOf.set(context, 0);
        }
    }

    void hangUp(Step step, int flow, int context, int cause) {
        if (!requests.deferStep(context, procedures.callClearing)) {
            NasWriter disconnect = uplink.disconnect(tiOf.get(context), cause);
            connections.request(step, flow, context, procedures.callClearing, disconnect);
        }
    }

    /** This is the one step of a paged UE, and it repeats: it rings, answers, or waits for the network. */
    void followNetwork(Step step, int flow, int context) {
        flows.repeatStep(flow);
        if (contexts.callState(context) == CallState.TO_ALERT) {
            contexts.setCallState(context, CallState.RINGING);
            connections.send(context, uplink.bare(NasType.ALERTING, tiOf.get(context)));
            flows.hold(flow, ringNanos);
        } else if (contexts.callState(context) == CallState.RINGING) {
            contexts.setCallState(context, CallState.ENGAGED);
            NasWriter connect = uplink.bare(NasType.CONNECT, tiOf.get(context));
            connections.request(step, flow, context, procedures.callAnswer, connect);
        } else {
            ueFlows.awaitNetwork(flow);
        }
    }

    private void onServiceReject(int context, NasReader reject) {
        if (reject.cause() == IMSI_UNKNOWN_IN_VLR) {
            mobility.onRejected(context, reject.cause());
        } else {
            connections.onRefused(context, reject.cause());
        }
    }

    private void onSetup(int context, NasReader setup) {
        int ti = setup.transaction() ^ NasReader.TO_ORIGINATOR;
        if (isOfTheCall(context, setup)) {
            requests.countUnexpectedNas();
        } else if (contexts.isInCall(context)
                || !ueFlows.answersPaging(contexts.owner(context))
                || contexts.isFinished(context)) {
            connections.send(context, uplink.releaseComplete(ti, USER_BUSY));
        } else {
            tiOf.set(context, ti);
            // With a signal to play, the terminal does not wait for its channel (5.2.2.3.2).
            boolean alertsNow = setup.hasSignal() || contexts.hasChannel(context);
            contexts.setCallState(context, alertsNow ? CallState.TO_ALERT : CallState.CONFIRMED);
            connections.send(context, uplink.callConfirmed(ti));
            requests.succeed(context, procedures.pagingResponse);
            ueFlows.onNetworkActed(context);
        }
    }

    /** The RNC has set up a RAB. */
    void onChannel(int context) {
        contexts.markChannel(context);
        if (contexts.callState(context) == CallState.CONFIRMED) {
            contexts.setCallState(context, CallState.TO_ALERT);
            ueFlows.onNetworkActed(context);
        }
    }

    private boolean isOfTheCall(int context, NasReader message) {
        return contexts.isInCall(context) && (message.transaction() ^ NasReader.TO_ORIGINATOR) == tiOf.get(context);
    }

    private void onCallMessage(int context, NasReader message) {
        if (!isOfTheCall(context, message)) {
            requests.countUnexpectedNas();
        } else if (message.type() == NasType.CONNECT) {
            onConnect(context);
        } else if (message.type() == NasType.CONNECT_ACKNOWLEDGE) {
            requests.answer(context, procedures.callAnswer);
        }
    }

    /** A Connect that crosses the UE's Disconnect is not acknowledged. */
    private void onConnect(int context) {
        if (requests.answer(context, procedures.callSetup) && !requests.isPending(context, procedures.callClearing)) {
            connections.send(context, uplink.bare(NasType.CONNECT_ACKNOWLEDGE, tiOf.get(context)));
        }
    }

    /** A Release that crosses the UE's own is not answered (5.4.5). */
    private void onClearing(int context, NasReader message) {
        if (!isOfTheCall(context, message)) {
            return;
        }
        if (message.type() != NasType.RELEASE_COMPLETE) {
            NasType reply = message.type() == NasType.DISCONNECT ? NasType.RELEASE : NasType.RELEASE_COMPLETE;
            connections.send(context, uplink.bare(reply, tiOf.get(context)));
        }
        int cause = message.cause() == NasReader.ABSENT ? NORMAL_UNSPECIFIED : message.cause();
        boolean normal = cause == NasCauses.NORMAL_CALL_CLEARING || cause == NORMAL_UNSPECIFIED;
        contexts.setCallState(context, CallState.IDLE);
        contexts.markFinished(context);
        if (requests.succeed(context, procedures.callClearing)) {
            // A UE that hangs up before its call is connected gets no Connect, and that is no fault of the core's.
            requests.abandon(context, procedures.callSetup);
        } else if (!normal || requests.isPending(context, procedures.callSetup)) {
            requests.fail(context, cause);
        } else if (!requests.abandon(context, procedures.callAnswer)) {
            flows.resumeFromHold(contexts.owner(context));
            ueFlows.onNetworkActed(context);
        }
    }
}
