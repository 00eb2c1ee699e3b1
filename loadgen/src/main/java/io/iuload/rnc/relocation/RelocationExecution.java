package io.iuload.rnc.relocation;

import io.iuload.iu.Outbox;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.Template;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.location.LocationReporting;
import io.iuload.rnc.state.RelocationStates;
import io.iuload.rnc.state.RelocationStates.Awaited;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.UeContexts;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;

/** A UE's arrival at the target RNC: its SRNS contexts (8.14), Relocation Detect (8.8) and Relocation Complete (8.9). */
public final class RelocationExecution implements RncProcedure {
    private final Outbox outbox;
    private final UeContexts ues;
    private final RelocationStates states;
    private final SrnsContexts contexts;
    private final LocationReporting locationReporting;
    private final Iur iur;
    private final BooleanSupplier ueIsLost;
    private final Template detect;
    private final Template complete;
    private final RanapPduDecoder iurDecoder = new RanapPduDecoder();

    public RelocationExecution(
            RncSettings settings,
            Outbox outbox,
            UeContexts ues,
            RelocationStates states,
            SrnsContexts contexts,
            LocationReporting locationReporting,
            Iur iur) {
        this.outbox = outbox;
        this.ues = ues;
        this.states = states;
        this.contexts = contexts;
        this.locationReporting = locationReporting;
        this.iur = iur;
        ueIsLost = settings.chance("relocation-losses");
        detect = outbox.template(pdu -> pdu.relocationDetect().protocolIes());
        complete = outbox.template(pdu -> pdu.relocationComplete().protocolIes());
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.FORWARD_SRNS_CONTEXT, this::onForwardedContext);
    }

    void expectUe(int connection, long imsi) {
        states.markIncoming(connection);
        if (iur.isAtAnotherRnc(imsi, ues)) {
            states.startAwaiting(ues.of(connection), Awaited.COMMIT);
        }
    }

    void onCommit(long imsi, DirectBuffer information, int length, boolean contextFollows) {
        int ue = ues.find(imsi);
        if (!states.awaits(ue, Awaited.COMMIT)) {
            return;
        }
        iurDecoder.wrap(information, 0, length);
        contexts.store(
                ues.connection(ue, Domain.PS),
                iurDecoder.ranapRelocationInformation().protocolIes());
        states.stopAwaiting(ue, Awaited.COMMIT);
        if (contextFollows && !states.hasSrnsContext(ue)) {
            states.startAwaiting(ue, Awaited.SRNS_CONTEXT);
        }
        completeIfReady(ue);
    }

    private void onForwardedContext(int connection, RanapPduDecoder pdu) {
        contexts.store(connection, pdu.forwardSrnsContext().protocolIes().rabContextList());
        int ue = ues.of(connection);
        if (states.isArriving(ue)) {
            states.markSrnsContextReceived(ue);
            completeIfReady(ue);
        }
    }

    void completeIfReady(int ue) {
        if (states.awaitsAnything(ue) || ueIsLost.getAsBoolean()) {
            return;
        }
        states.endArrival(ue);
        for (int i = 0; i < Domain.COUNT; i++) {
            int connection = ues.connection(ue, Domain.of(i));
            if (states.isIncoming(connection)) {
                states.clearIncoming(connection);
                locationReporting.onRelocated(connection);
                send(connection, detect);
                send(connection, complete);
            }
        }
    }

    private void send(int connection, Template message) {
        outbox.load(message);
        outbox.send(connection);
    }
}
