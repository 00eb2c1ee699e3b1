package io.iuload.cn.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.connection.IuRelease;
import io.iuload.cn.connection.SecurityModeControl;
import io.iuload.cn.rab.RabReleaseRequest;
import io.iuload.cn.rab.RateNegotiation;
import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.EventCounter;
import io.iuload.cn.signalling.ReceivedMessage;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.iu.Outbox;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RabSetupItemRelocReqAckDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RelocationFailureIesDecoder;
import io.iuload.ranap.RelocationRequestAcknowledgeIesDecoder;
import io.iuload.table.Bits;
import io.iuload.table.Column;
import io.iuload.transport.Routes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The core towards a target RNC: Relocation Resource Allocation (8.7), then Relocation Detect (8.8) and Relocation
 * Complete (8.9). If the connection has a partner, the source is a real one and {@link Relocation} is told.
 */
public final class RelocationResourceAllocation implements CoreProcedure {
    /** The core ends the relocation after the acknowledge, as no UE will come. */
    static final int CANCEL = 1;

    /** The request was sent twice, and the second must be discarded. */
    static final int REPEATED = 2;

    static final int TWO_INSTANCES = 4;
    static final int UE_INVOLVED = 8;

    private static final int ACKNOWLEDGED = 16;
    private static final int DETECTED = 32;

    /** With two domains: the other one's request has been sent, it has been acknowledged, and that had the container. */
    private static final int TWIN_REQUESTED = 64;

    private static final int TWIN_ACKNOWLEDGED = 128;
    private static final int TWIN_HAD_CONTAINER = 256;

    private final Signalling signalling;
    private final ReceivedMessage received;
    private final Outbox outbox;
    private final Transactions transactions;
    private final Connections connections;
    private final Rabs rabs;
    private final IuRelease iuRelease;
    private final SecurityModeControl security;
    private final RabReleaseRequest rabReleaseRequest;
    private final Relocation relocation;
    private final boolean release4;

    /** Of a UE: the bit of the domain whose request has gone out as the first of two. */
    private final Bits firstOfTwo;

    /** Of a transaction: the algorithms that it offers, and the keys that it gives. */
    private final Column offerOf;

    private final Bits keysOf;
    private final Procedure detection;
    private final Procedure completion;
    private final Bits flags;
    private final RateNegotiation negotiation;
    private final IdSet reported = new IdSet();
    private final int[] rates = new int[BitRates.COUNT];
    private final EventCounter failedRabs;
    private final Rule allReported;
    private final Rule hasTransport;
    private final Rule containerGiven;
    private final Rule waitedForBoth;
    private final Rule secondDiscarded;
    private final Rule notTooEarly;
    private final Rule detectFirst;
    private final Procedure procedure;

    public RelocationResourceAllocation(
            Definitions definitions,
            Signalling signalling,
            ReceivedMessage received,
            Outbox outbox,
            Transactions transactions,
            Ues ues,
            Connections connections,
            Rabs rabs,
            IuRelease iuRelease,
            SecurityModeControl security,
            RabReleaseRequest rabReleaseRequest,
            Relocation relocation) {
        this.signalling = signalling;
        this.received = received;
        this.outbox = outbox;
        this.transactions = transactions;
        this.connections = connections;
        this.rabs = rabs;
        this.iuRelease = iuRelease;
        this.security = security;
        this.rabReleaseRequest = rabReleaseRequest;
        this.relocation = relocation;
        procedure = definitions
                .procedure("relocation-resource-allocation", ProcedureCode.RELOCATION_RESOURCE_ALLOCATION)
                .onlyBySteps();
        procedure.guardWith(definitions.timer("trelocalloc", "5s"), CauseRadioNetwork.TRELLOCALLOC_EXPIRY);
        detection = definitions
                .procedure("relocation-detect", ProcedureCode.RELOCATION_DETECT)
                .onlyBySteps()
                .countedOnly();
        completion = definitions
                .procedure("relocation-complete", ProcedureCode.RELOCATION_COMPLETE)
                .onlyBySteps();
        completion.guardWith(definitions.timer("treloccomplete", "10s"), CauseRadioNetwork.TRELOCCOMPLETE_EXPIRY);
        flags = connections.table().bits(2 * TWIN_HAD_CONTAINER - 1);
        firstOfTwo = ues.table().bits((1 << Domain.COUNT) - 1);
        offerOf = transactions.table().column();
        keysOf = transactions.table().bits(SecurityModeControl.Keys.values().length - 1);

        negotiation = new RateNegotiation(definitions);
        failedRabs = definitions.event("rabs-lost-in-relocation");
        allReported = definitions.rule("relocated-rab-not-reported", "8.7.2");
        hasTransport = definitions.rule("ps-rab-without-transport", "8.2.2, 8.7.2");
        containerGiven = definitions.rule("target-container-missing", "8.7.2");
        waitedForBoth = definitions.rule("acknowledged-before-both-domains", "8.7.5");
        secondDiscarded = definitions.rule("second-relocation-request-answered", "8.7.4");
        notTooEarly = definitions.rule("relocation-executed-too-early", "8.6.5, 8.8.2");
        detectFirst = definitions.rule("relocation-complete-without-detect", "8.8.2");
        release4 = definitions.isRelease4();
    }

    @Override
    public void register(Registry registry) {
        outbox.prepare(MessageType.RELOCATION_REQUEST);
        completion.onTimeout(this::onTimeout);
        registry.onMessage(MessageType.RELOCATION_REQUEST_ACKNOWLEDGE, this::onAcknowledge);
        registry.onMessage(MessageType.RELOCATION_FAILURE, this::onFailure);
        registry.onMessage(MessageType.RELOCATION_DETECT, this::onDetect);
        registry.onMessage(MessageType.RELOCATION_COMPLETE, this::onComplete);
        procedure.onTimeout(this::onTimeout);
        procedure.onProtocolError(this::onProtocolError);
    }

    Procedure procedure() {
        return procedure;
    }

    /** Those that a relocation to one of our RNCs goes through. */
    List<Procedure> procedures() {
        return List.of(procedure, detection, completion);
    }

    /** Sends the Relocation Request in the outbox on a new connection. */
    void start(int target, @Nullable Step step, int offer, SecurityModeControl.Keys keys, int options) {
        int ue = connections.ue(target);
        flags.set(target, options);
        if ((options & TWO_INSTANCES) != 0) {
            pair(target);
        }
        int transaction = transactions.open(procedure, ue, target, step);
        offerOf.set(transaction, offer);
        keysOf.set(transaction, keys.ordinal());
        outbox.connect(target);
        if ((options & REPEATED) != 0) {
            outbox.send(target);
        }
    }

    /** Whether the UE's other domain has sent the first request of a relocation with two. */
    boolean isSecondOfTwo(int target) {
        return firstOfTwo.has(
                connections.ue(target), 1 << connections.domain(target).other().ordinal());
    }

    /** Each connection keeps what it needs to know of the other, which may be gone by the time that it is answered. */
    private void pair(int target) {
        boolean second = isSecondOfTwo(target);
        firstOfTwo.set(
                connections.ue(target),
                second ? 0 : 1 << connections.domain(target).ordinal());
        if (second) {
            flags.raise(target, TWIN_REQUESTED);
            tellTwin(target, TWIN_REQUESTED);
        }
    }

    private void tellTwin(int target, int news) {
        int twin = twin(target);
        if (twin != NONE) {
            flags.raise(twin, news);
        }
    }

    private void onAcknowledge(int target, RanapPduDecoder pdu) {
        if (flags.has(target, ACKNOWLEDGED) && flags.has(target, REPEATED)) {
            secondDiscarded.breach();
            return;
        }
        int transaction = signalling.answered(procedure, target);
        if (transaction == NONE) {
            return;
        }
        RelocationRequestAcknowledgeIesDecoder ies =
                pdu.relocationRequestAcknowledge().protocolIes();
        settleRabs(target, ies);
        security.onChosen(
                target,
                offerOf.get(transaction),
                SecurityModeControl.Keys.of(keysOf.get(transaction)),
                ies.hasChosenIntegrityProtectionAlgorithm() ? ies.chosenIntegrityProtectionAlgorithm() : -1,
                ies.hasChosenEncryptionAlgorithm() ? ies.chosenEncryptionAlgorithm() : -1);
        flags.raise(target, ACKNOWLEDGED);
        checkCoordination(target, ies.hasTargetToSourceTransparentContainer());
        Step step = transactions.step(transaction);
        transactions.succeed(transaction);
        int twin = twin(target);
        cancelIfDue(twin, target);
        if (flags.has(target, CANCEL)) {
            cancelIfDue(target, twin);
            return;
        }
        transactions.open(completion, connections.ue(target), target, step);
        if (connections.partner(target) != NONE) {
            relocation.onAllocated(connections.partner(target), target, ies);
        }
    }

    /** Releasing one domain while the target still allocates for the other would fail that one. */
    private void cancelIfDue(int target, int twin) {
        if (isToBeCancelled(target)
                && !connections.isRetired(target)
                && (twin == NONE || connections.transaction(procedure, twin) == NONE)) {
            iuRelease.release(target, CauseRadioNetwork.RELOCATION_CANCELLED, null);
        }
    }

    private boolean isToBeCancelled(int target) {
        return flags.has(target, CANCEL) && flags.has(target, ACKNOWLEDGED);
    }

    private void settleRabs(int target, RelocationRequestAcknowledgeIesDecoder ies) {
        reported.clear();
        boolean exact = true;
        for (int i = 0;
                ies.hasRabSetupListRelocReqAck()
                        && i < ies.rabSetupListRelocReqAck().count();
                i++) {
            RabSetupItemRelocReqAckDecoder item =
                    ies.rabSetupListRelocReqAck().get(i).rabSetupItemRelocReqAck();
            int rab = rabs.find(target, item.rabId());
            exact &= reported.add(item.rabId()) && rab != NONE;
            if (rab != NONE) {
                establish(target, rab, item);
            }
        }
        for (int i = 0; ies.hasRabFailedList() && i < ies.rabFailedList().count(); i++) {
            int id = ies.rabFailedList().get(i).rabFailedItem().rabId();
            exact &= reported.add(id) && rabs.find(target, id) != NONE;
            failedRabs.note();
        }
        // The source keeps its own rows for the RABs that failed, in case the UE stays there.
        for (int rab = rabs.first(target); rab != NONE; ) {
            int next = rabs.next(rab);
            exact &= reported.contains(rabs.id(rab));
            if (!rabs.isEstablished(rab)) {
                rabs.remove(target, rab);
            }
            rab = next;
        }
        allReported.check(exact);
    }

    private void establish(int target, int rab, RabSetupItemRelocReqAckDecoder item) {
        hasTransport.check(connections.domain(target) == Domain.CS
                || (item.hasTransportLayerAddress() && item.hasIuTransportAssociation()));
        rabs.loadRates(rab, rates);
        if (item.hasIeExtensions() && item.ieExtensions().hasAssRabParameters()) {
            negotiation.accept(item.ieExtensions().assRabParameters(), rabs.bearer(rab), rates);
        }
        rabs.establish(rab, rates);
    }

    /** With two domains the target answers only when it has both requests, and may give its container to either. */
    private void checkCoordination(int target, boolean hasContainer) {
        boolean two = flags.has(target, TWO_INSTANCES);
        waitedForBoth.check(!two || flags.has(target, TWIN_REQUESTED) || mayGoAlone(target));
        if (flags.has(target, UE_INVOLVED) && (!two || flags.has(target, TWIN_ACKNOWLEDGED))) {
            containerGiven.check(hasContainer || flags.has(target, TWIN_HAD_CONTAINER));
        }
        tellTwin(target, TWIN_ACKNOWLEDGED | (hasContainer ? TWIN_HAD_CONTAINER : 0));
    }

    /** V16.0.0 lets the domain of an emergency RAB go ahead without the other (8.6.5, 8.7.5). */
    private boolean mayGoAlone(int target) {
        return !release4 && rabs.hasEmergencyPriority(target);
    }

    /** The connection of the other domain in the same relocation, if there is one. */
    private int twin(int target) {
        if (!flags.has(target, TWO_INSTANCES)) {
            return NONE;
        }
        int route = Routes.of(
                Routes.peer(connections.route(target)),
                connections.domain(target).other());
        int found = NONE;
        for (int row = connections.first(connections.ue(target)); row != NONE; row = connections.next(row)) {
            found = connections.route(row) == route && flags.has(row, TWO_INSTANCES) ? row : found;
        }
        return found;
    }

    private void onFailure(int target, RanapPduDecoder pdu) {
        int transaction = signalling.answered(procedure, target);
        if (transaction != NONE) {
            RelocationFailureIesDecoder ies = pdu.relocationFailure().protocolIes();
            int cause = ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN;
            // The target holds nothing now, so the connection goes without Iu Release.
            connections.lose(target, cause);
        }
    }

    private void onTimeout(int transaction) {
        giveUp(
                transaction,
                Outcome.TIMED_OUT,
                transactions.procedure(transaction).timeoutCause());
    }

    private void onProtocolError(int transaction, int cause) {
        giveUp(transaction, Outcome.FAILED, cause);
    }

    private void giveUp(int transaction, Outcome outcome, int cause) {
        int target = transactions.context(transaction);
        transactions.fail(transaction, outcome, cause);
        relocation.onTargetFailed(connections.partner(target), outcome, cause);
        boolean allocated = cause == CauseRadioNetwork.TRELOCCOMPLETE_EXPIRY;
        iuRelease.release(target, allocated ? cause : CauseRadioNetwork.RELOCATION_CANCELLED, null);
    }

    private void onDetect(int target, RanapPduDecoder pdu) {
        boolean allocating = connections.transaction(procedure, target) != NONE;
        if (isToBeCancelled(target)) {
            return;
        }
        if (flags.has(target, DETECTED) || (!allocating && connections.transaction(completion, target) == NONE)) {
            received.countUnexpected(Reason.WRONG_STATE);
            return;
        }
        // Where the core stands in for the source, the two acknowledges and the UE may come in any order.
        boolean twinReady = !flags.has(target, TWO_INSTANCES)
                || connections.partner(target) == NONE
                || flags.has(target, TWIN_ACKNOWLEDGED)
                || mayGoAlone(target);
        notTooEarly.check(!allocating && twinReady);
        flags.raise(target, DETECTED);
        detection.count();
    }

    private void onComplete(int target, RanapPduDecoder pdu) {
        if (isToBeCancelled(target)) {
            return;
        }
        int transaction = signalling.answered(completion, target);
        if (transaction == NONE) {
            return;
        }
        detectFirst.check(flags.has(target, DETECTED));
        transactions.succeed(transaction);
        int source = connections.partner(target);
        connections.serve(target);
        if (source != NONE) {
            relocation.onCompleted(source, target);
        }
        rabReleaseRequest.releaseDeferred(target);
    }
}
