package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.nas.Imsi;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RelocationRequestIesDecoder;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerDecoder;
import io.iuload.ranap.Template;
import io.iuload.table.Column;
import io.iuload.table.TimerWheel;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;

/** The target of a relocation: Relocation Resource Allocation (8.7), Relocation Detect (8.8) and Complete (8.9). */
final class RelocationTarget {
    /** The state of a UE that is on its way here. */
    private static final int PENDING = 1;

    private static final int AWAITS_SECOND_REQUEST = 2;
    private static final int AWAITS_UE = 4;
    private static final int AWAITS_CONTEXT = 8;
    private static final int HAS_CONTEXT = 16;

    private final Rnc rnc;
    private final Iur iur;
    private final Column state;
    /** Of a connection that waits for the UE. */
    private final Column incoming;

    private final RelocationAllocation allocation;
    private final TimerWheel secondRequests;
    private final RanapPduDecoder iurDecoder = new RanapPduDecoder();
    private final Template detect;
    private final Template complete;
    private final BooleanSupplier fails;
    private final BooleanSupplier losesUe;
    private final long patienceNanos;
    private final boolean answersFirstDomain;
    private final boolean answersTwice;
    private final boolean detectsEarly;
    private final boolean skipsDetect;

    RelocationTarget(Rnc rnc, Iur iur) {
        this.rnc = rnc;
        this.iur = iur;
        state = rnc.ues.table.column();
        incoming = rnc.ues.connections.column();
        allocation = new RelocationAllocation(rnc);
        secondRequests = rnc.wheel(rnc.ues.table, TimerWheel.COARSE, this::onSecondRequestMissing);
        Settings settings = rnc.settings;
        fails = settings.chance("relocation-failures");
        losesUe = settings.chance("relocation-losses");
        patienceNanos = settings.timer("second-domain-timeout", "10s");
        answersFirstDomain = settings.breaks("acknowledged-before-both-domains");
        answersTwice = settings.breaks("second-relocation-request-answered");
        detectsEarly = settings.breaks("relocation-executed-too-early");
        skipsDetect = settings.breaks("relocation-complete-without-detect");
        detect = rnc.outbox.template(pdu -> pdu.relocationDetect().protocolIes());
        complete = rnc.outbox.template(pdu -> pdu.relocationComplete().protocolIes());
        rnc.inbox.on(MessageType.RELOCATION_REQUEST, this::onRequest);
        iur.join(rnc.identity.id(), this, rnc.ues);
    }

    boolean isPending(int connection) {
        return incoming.get(connection) != 0;
    }

    private void onRequest(int connection, RanapPduDecoder pdu) {
        if (rnc.ues.of(connection) != NONE) {
            // 8.7.4: a second request on the same connection is discarded.
            if (answersTwice) {
                allocation.acknowledge(connection, true);
            }
            return;
        }
        RelocationRequestIesDecoder ies = pdu.relocationRequest().protocolIes();
        SourceRncToTargetRncTransparentContainerDecoder container = ies.sourceToTargetTransparentContainer();
        int id = ies.iuSigConId();
        long imsi = ies.hasPermanentNasUeId() ? Outbox.imsi(ies.permanentNasUeId()) : Imsi.NONE;
        boolean two = container.numberOfIuInstances() == 2 && !answersFirstDomain;
        int known = rnc.ues.find(imsi);
        boolean second = two
                && state.has(known, AWAITS_SECOND_REQUEST)
                && rnc.ues.connection(known, rnc.domain(connection)) == NONE;
        // A UE that has settled here keeps its one context when its other domain follows.
        int settled = rnc.ues.connection(known, rnc.domain(connection).other());
        boolean follows = !two
                && settled != NONE
                && state.get(known) == 0
                && !rnc.source.isRelocating(settled)
                && rnc.ues.other(settled) == NONE;
        int ue = second || follows ? known : rnc.ues.create(imsi);
        if (ue == NONE) {
            fail(connection, CauseMisc.NO_RESOURCE_AVAILABLE);
            return;
        }
        rnc.ues.attach(ue, connection, id);
        if (pdu.relocationRequest().hasProtocolExtensions()
                && pdu.relocationRequest().protocolExtensions().hasGlobalCnId()) {
            rnc.ues.cnNode.set(
                    connection,
                    pdu.relocationRequest().protocolExtensions().globalCnId().cnId() + 1);
        }
        int cause = fails.getAsBoolean()
                ? CauseRadioNetwork.NO_RADIO_RESOURCES_AVAILABLE_IN_TARGET_CELL
                : allocation.allocate(connection, ies);
        if (cause != Causes.NONE) {
            fail(connection, cause);
            return;
        }
        incoming.set(connection, 1);
        state.raise(ue, PENDING | (iur.isAtAnotherRnc(imsi, rnc.ues) ? AWAITS_UE : 0));
        if (two && !second) {
            state.raise(ue, AWAITS_SECOND_REQUEST);
            secondRequests.schedule(ue, rnc.now() + patienceNanos);
            return;
        }
        acknowledge(ue, connection);
    }

    private void acknowledge(int ue, int connection) {
        state.lower(ue, AWAITS_SECOND_REQUEST);
        secondRequests.cancel(ue);
        if (detectsEarly) {
            detect(connection);
        }
        int other = rnc.ues.other(connection);
        // One container serves both domains.
        allocation.acknowledge(connection, true);
        if (isPending(other)) {
            allocation.acknowledge(other, false);
        }
        arriveIfReady(ue);
    }

    private void fail(int connection, int cause) {
        rnc.forget(connection);
        Causes.write(rnc.outbox.begin().relocationFailure().protocolIes().cause(), cause);
        rnc.outbox.send(connection);
    }

    private void onSecondRequestMissing(int ue) {
        int cs = rnc.ues.connection(ue, Domain.CS);
        fail(
                cs != NONE ? cs : rnc.ues.connection(ue, Domain.PS),
                CauseRadioNetwork.UNABLE_TO_ESTABLISH_DURING_RELOCATION);
    }

    void onCommit(long imsi, DirectBuffer information, int length, boolean contextFollows) {
        int ue = rnc.ues.find(imsi);
        if (state.has(ue, AWAITS_UE)) {
            iurDecoder.wrap(information, 0, length);
            rnc.contexts.onRelocationInformation(
                    rnc.ues.connection(ue, Domain.PS),
                    iurDecoder.ranapRelocationInformation().protocolIes());
            state.lower(ue, AWAITS_UE);
            state.raise(ue, contextFollows && !state.has(ue, HAS_CONTEXT) ? AWAITS_CONTEXT : 0);
            arriveIfReady(ue);
        }
    }

    void onContext(int connection) {
        int ue = rnc.ues.of(connection);
        if (state.has(ue, PENDING)) {
            state.lower(ue, AWAITS_CONTEXT);
            state.raise(ue, HAS_CONTEXT);
            arriveIfReady(ue);
        }
    }

    private void arriveIfReady(int ue) {
        if (state.has(ue, AWAITS_SECOND_REQUEST | AWAITS_UE | AWAITS_CONTEXT) || losesUe.getAsBoolean()) {
            return;
        }
        state.set(ue, 0);
        for (int domain = 0; domain < Domain.COUNT; domain++) {
            int connection = rnc.ues.connection(ue, Domain.of(domain));
            if (isPending(connection)) {
                incoming.set(connection, 0);
                if (!skipsDetect) {
                    detect(connection);
                }
                rnc.location.onRelocated(connection);
                rnc.outbox.load(complete);
                rnc.outbox.send(connection);
            }
        }
    }

    private void detect(int connection) {
        rnc.outbox.load(detect);
        rnc.outbox.send(connection);
    }

    void forget(int connection) {
        if (!isPending(rnc.ues.other(connection))) {
            secondRequests.cancel(rnc.ues.of(connection));
            state.set(rnc.ues.of(connection), 0);
        }
    }
}
