package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.BitRates;
import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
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
import org.jspecify.annotations.Nullable;

/**
 * The core towards a target RNC: Relocation Resource Allocation (8.7), then Relocation Detect (8.8) and Relocation
 * Complete (8.9). If the connection has a partner, the source is a real one and {@link Relocation} is told.
 */
final class RelocationResourceAllocation extends Procedure {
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

    final TargetCells cells;

    /** Of a UE: one more than the domain whose request has gone out as the first of two, or 0. */
    private final Bits firstOfTwo;

    private final Procedure detection;
    private final Procedure completion;
    private final Bits flags;
    private final Rabs rabs;
    private final Negotiation negotiation;
    private final IdSet reported = new IdSet();
    private final int[] rates = new int[BitRates.COUNT];
    private final int failedRabs;
    private final Rule allReported;
    private final Rule transport;
    private final Rule containerGiven;
    private final Rule waitedForBoth;
    private final Rule secondDiscarded;
    private final Rule notTooEarly;
    private final Rule detectFirst;

    RelocationResourceAllocation(CoreNetwork core) {
        super(core, "relocation-resource-allocation", ProcedureCode.RELOCATION_RESOURCE_ALLOCATION);
        guardedBy("trelocalloc", "5s", CauseRadioNetwork.TRELLOCALLOC_EXPIRY);
        detection = new Procedure(core, "relocation-detect", ProcedureCode.RELOCATION_DETECT);
        completion = new Procedure(core, "relocation-complete", ProcedureCode.RELOCATION_COMPLETE) {
            @Override
            void onTimeout(int transaction) {
                giveUp(transaction, Outcome.TIMED_OUT, timeoutCause());
            }
        };
        completion.guardedBy("treloccomplete", "10s", CauseRadioNetwork.TRELOCCOMPLETE_EXPIRY);
        flags = connections.table.bits(2 * TWIN_HAD_CONTAINER - 1);
        firstOfTwo = core.ues.table.bits(Domain.COUNT);
        cells = new TargetCells(core.network.rncs(), core.ues.table);
        rabs = core.rabs;
        negotiation = new Negotiation(core);
        failedRabs = core.catalog.event("rabs-lost-in-relocation");
        allReported = core.rule("relocated-rab-not-reported", "8.7.2");
        transport = core.rule("ps-rab-without-transport", "8.2.2, 8.7.2");
        containerGiven = core.rule("target-container-missing", "8.7.2");
        waitedForBoth = core.rule("acknowledged-before-both-domains", "8.7.5");
        secondDiscarded = core.rule("second-relocation-request-answered", "8.7.4");
        notTooEarly = core.rule("relocation-executed-too-early", "8.6.5, 8.8.2");
        detectFirst = core.rule("relocation-complete-without-detect", "8.8.2");
        outbox.prepare(MessageType.RELOCATION_REQUEST);
        core.compiler.add("relocate-in", "bearer", reader -> new InboundRelocation(this, reader));
        core.inbox.on(MessageType.RELOCATION_REQUEST_ACKNOWLEDGE, this::onAcknowledge);
        core.inbox.on(MessageType.RELOCATION_FAILURE, this::onFailure);
        core.inbox.on(MessageType.RELOCATION_DETECT, this::onDetect);
        core.inbox.on(MessageType.RELOCATION_COMPLETE, this::onComplete);
    }

    /** Sends the Relocation Request in the outbox on a new connection. */
    void start(int target, @Nullable Step step, int offer, SecurityModeControl.Keys keys, int options) {
        int ue = connections.ue(target);
        flags.set(target, options);
        if ((options & TWO_INSTANCES) != 0) {
            pair(target);
        }
        int transaction = transactions.open(this, ue, target, step);
        transactions.detail.set(transaction, offer);
        transactions.state.set(transaction, keys.ordinal());
        outbox.connect(target);
        if ((options & REPEATED) != 0) {
            outbox.send(target);
        }
    }

    /** Whether the UE's other domain has sent the first request of a relocation with two. */
    boolean isSecondOfTwo(int target) {
        return firstOfTwo.get(connections.ue(target))
                == connections.domain(target).other().ordinal() + 1;
    }

    /** Each connection keeps what it needs to know of the other, which may be gone by the time that it is answered. */
    private void pair(int target) {
        boolean second = isSecondOfTwo(target);
        firstOfTwo.set(
                connections.ue(target), second ? 0 : connections.domain(target).ordinal() + 1);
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
        int transaction = answered(target);
        if (transaction == NONE) {
            return;
        }
        RelocationRequestAcknowledgeIesDecoder ies =
                pdu.relocationRequestAcknowledge().protocolIes();
        settleRabs(target, ies);
        core.procedures.security.onChosen(
                target,
                transactions.detail.get(transaction),
                SecurityModeControl.Keys.of(transactions.state.get(transaction)),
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
        if (connections.partner.get(target) != NONE) {
            core.procedures.relocation.onAllocated(connections.partner.get(target), target, ies);
        }
    }

    /** Releasing one domain while the target still allocates for the other would fail that one. */
    private void cancelIfDue(int target, int twin) {
        if (isToBeCancelled(target)
                && !connections.isRetired(target)
                && (twin == NONE || transactions.find(this, twin) == NONE)) {
            core.procedures.iuRelease.release(target, CauseRadioNetwork.RELOCATION_CANCELLED, null);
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
            core.stats().note(failedRabs);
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
        transport.check(connections.domain(target) == Domain.CS
                || (item.hasTransportLayerAddress() && item.hasIuTransportAssociation()));
        rabs.rates.load(rab, rates);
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
        return !core.checks.isRelease4() && rabs.hasEmergencyPriority(target);
    }

    /** The connection of the other domain in the same relocation, if there is one. */
    private int twin(int target) {
        if (!flags.has(target, TWO_INSTANCES)) {
            return NONE;
        }
        int route = CoreNetwork.route(
                CoreNetwork.rncOf(connections.route(target)),
                connections.domain(target).other());
        int found = NONE;
        for (int row = connections.first(connections.ue(target)); row != NONE; row = connections.next(row)) {
            found = connections.route(row) == route && flags.has(row, TWO_INSTANCES) ? row : found;
        }
        return found;
    }

    private void onFailure(int target, RanapPduDecoder pdu) {
        int transaction = answered(target);
        if (transaction != NONE) {
            RelocationFailureIesDecoder ies = pdu.relocationFailure().protocolIes();
            int cause = ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN;
            // The target holds nothing now, so the connection goes without Iu Release.
            connections.lose(target, cause);
        }
    }

    @Override
    void onTimeout(int transaction) {
        giveUp(transaction, Outcome.TIMED_OUT, timeoutCause());
    }

    @Override
    void onProtocolError(int transaction, int cause) {
        giveUp(transaction, Outcome.FAILED, cause);
    }

    private void giveUp(int transaction, Outcome outcome, int cause) {
        int target = transactions.connection(transaction);
        transactions.fail(transaction, outcome, cause);
        core.procedures.relocation.onTargetFailed(connections.partner.get(target), outcome, cause);
        boolean allocated = cause == CauseRadioNetwork.TRELOCCOMPLETE_EXPIRY;
        core.procedures.iuRelease.release(target, allocated ? cause : CauseRadioNetwork.RELOCATION_CANCELLED, null);
    }

    private void onDetect(int target, RanapPduDecoder pdu) {
        boolean allocating = transactions.find(this, target) != NONE;
        if (isToBeCancelled(target)) {
            return;
        }
        if (flags.has(target, DETECTED) || (!allocating && transactions.find(completion, target) == NONE)) {
            core.inbox.unexpected(Reason.WRONG_STATE);
            return;
        }
        // Where the core stands in for the source, the two acknowledges and the UE may come in any order.
        boolean twinReady = !flags.has(target, TWO_INSTANCES)
                || connections.partner.get(target) == NONE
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
        int transaction = completion.answered(target);
        if (transaction == NONE) {
            return;
        }
        detectFirst.check(flags.has(target, DETECTED));
        transactions.succeed(transaction);
        int source = connections.partner.get(target);
        connections.serve(target);
        if (source != NONE) {
            core.procedures.relocation.onCompleted(source, target);
        }
        core.procedures.rabReleaseRequest.catchUp(target);
    }
}
