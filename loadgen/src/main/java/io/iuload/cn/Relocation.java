package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.metrics.Outcome;
import io.iuload.nas.Cue;
import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.IeId;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RelocationCancelAcknowledgeIesEncoder;
import io.iuload.ranap.RelocationCancelIesDecoder;
import io.iuload.ranap.RelocationRequestAcknowledgeIesDecoder;
import io.iuload.ranap.RelocationRequiredIesDecoder;
import io.iuload.ranap.RelocationType;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerDecoder;
import io.iuload.ranap.StringView;
import io.iuload.ranap.TargetIdDecoder;
import java.util.List;
import org.agrona.collections.Int2IntHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The core towards a source RNC: Relocation Preparation (8.6) and Relocation Cancel (8.10). Its own transaction spans
 * the whole move on one connection. Where the target is not on a link of ours, the core stands in for it.
 */
final class Relocation extends Procedure {
    /** In a transaction's state: the source has asked. */
    private static final int REQUIRED = 1;

    private static final List<String> ANSWERS = List.of("accept", "reject", "ignore");
    private static final int REJECT = 1;
    private static final int IGNORE = 2;

    private final Procedure preparation;
    private final Procedure cancellation;
    private final RelocationRequest request;
    private final RelocationCommands commands;
    private final SourceChecks checks;

    private final SourceRncToTargetRncTransparentContainerDecoder container =
            new SourceRncToTargetRncTransparentContainerDecoder();

    private final int defaultAnswer;
    private final int leftUnasked;

    /** By step: its own answer to Relocation Required, plus one. */
    private final Int2IntHashMap answers = new Int2IntHashMap(0);

    Relocation(CoreNetwork core) {
        super(core, "relocation", NO_CODE);
        guardedBy("relocation", "20s", Causes.NO_ANSWER);
        preparation = new Procedure(core, "relocation-preparation", ProcedureCode.RELOCATION_PREPARATION) {
            @Override
            void onTimeout(int transaction) {
                // The source's TRELOCprep guards it, and so does the timer of the whole move.
                transactions.restartTimer(transaction);
            }
        };
        cancellation = new Procedure(core, "relocation-cancel", ProcedureCode.RELOCATION_CANCEL);
        request = new RelocationRequest(core);
        commands = new RelocationCommands(core);
        checks = new SourceChecks(core);
        leftUnasked = core.catalog.event("unrequested-handovers-out");

        defaultAnswer = ANSWERS.indexOf(core.reaction("relocation-required", ANSWERS.toArray(String[]::new)));
        outbox.prepare(MessageType.RELOCATION_CANCEL_ACKNOWLEDGE);
        core.compiler.add("relocate", "type", reader -> parse(reader, 0));
        core.compiler.add("relocate-out", "to", this::parseOutbound);
        core.cues.add(this);
        core.inbox.on(MessageType.RELOCATION_REQUIRED, this::onRequired);
        core.inbox.on(MessageType.RELOCATION_CANCEL, this::onCancel);
    }

    private Step.Action parseOutbound(StepReader reader) {
        boolean gsm = reader.options
                .get("to", "utran")
                .word("system", List.of("utran", "gsm"))
                .equals("gsm");
        if (gsm) {
            reader.only(Domain.CS);
        }
        return parse(reader, gsm ? Cue.GSM : Cue.FOREIGN);
    }

    private Step.Action parse(StepReader reader, int where) {
        Options options = reader.options;
        boolean involved = where == Cue.GSM
                || options.get("type", "ue-involved").oneOf(RelocationType.class) == RelocationType.UE_INVOLVED;
        boolean cancel = where == 0 && options.flag("cancel", false);
        int answer = options.find("answer")
                .map(node -> ANSWERS.indexOf(node.word("answer", ANSWERS)))
                .orElse(defaultAnswer);
        answers.put(reader.step.index, answer + 1);
        if (answer == REJECT) {
            reader.step.expectedCause = CauseRadioNetwork.RELOCATION_TARGET_NOT_ALLOWED;
        } else if (answer == IGNORE) {
            reader.step.expectedCause = CauseRadioNetwork.TRELOCPREP_EXPIRY;
        } else if (cancel) {
            reader.step.expectedCause = CauseRadioNetwork.RELOCATION_CANCELLED;
        }
        return core.cues.cue(
                reader, this, name, where | (involved ? 0 : Cue.UE_NOT_INVOLVED) | (cancel ? Cue.CANCEL : 0));
    }

    private void onRequired(int source, RanapPduDecoder pdu) {
        int whole = transactions.find(this, source);
        if (!connections.isServing(source) || (whole != NONE && transactions.state.get(whole) == REQUIRED)) {
            core.inbox.unexpected(Reason.WRONG_STATE);
            return;
        }
        RelocationRequiredIesDecoder ies = pdu.relocationRequired().protocolIes();
        int cause = ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN;
        int rnc = ies.targetId().hasTargetRncId()
                ? core.network.indexOf(ies.targetId().targetRncId().rncId())
                : -1;
        boolean toRnc = ies.targetId().hasTargetRncId() && readContainer(ies, rnc >= 0);
        int ue = connections.ue(source);
        Step step = whole != NONE ? transactions.step(whole) : stepOfOtherDomain(source);
        checks.onRequired(source, ies, cause, toRnc ? container.numberOfIuInstances() : 0, step != null);
        if (whole == NONE) {
            whole = transactions.open(this, ue, source, step);
            if (step == null) {
                core.ues.remember(ue, this);
            }
        }
        transactions.state.set(whole, REQUIRED);
        transactions.startClock(whole);
        transactions.open(preparation, ue, source, step);

        int answer = step == null || answers.get(step.index) == 0 ? defaultAnswer : answers.get(step.index) - 1;

        if (answer == REJECT) {
            refuse(
                    source,
                    Outcome.FAILED,
                    CauseRadioNetwork.RELOCATION_TARGET_NOT_ALLOWED,
                    CauseRadioNetwork.RELOCATION_TARGET_NOT_ALLOWED);
        } else if (answer != IGNORE && rnc >= 0 && rnc < core.rncCount()) {
            allocate(source, rnc, step, cause, ies);
        } else if (answer != IGNORE) {
            standIn(source, ies.targetId(), toRnc, step != null);
        }
    }

    /** Returns whether it is for an RNC. An eNodeB may go by an RNC-ID too, and then the container is of S1AP (8.6.2). */
    private boolean readContainer(RelocationRequiredIesDecoder ies, boolean targetIsOurs) {
        StringView octets = ies.sourceToTargetTransparentContainer();
        try {
            container.wrap(octets.buffer(), octets.offset(), octets.length());
            return true;
        } catch (CodecException e) {
            if (targetIsOurs) {
                throw e;
            }
            return false;
        }
    }

    /** The source prepares on both of a UE's connections, whichever one was cued. */
    private @Nullable Step stepOfOtherDomain(int source) {
        int other = connections.serving(
                connections.ue(source), connections.domain(source).other());
        int transaction = other == NONE ? NONE : transactions.find(this, other);
        return transaction == NONE ? null : transactions.step(transaction);
    }

    private void allocate(int source, int rnc, @Nullable Step step, int cause, RelocationRequiredIesDecoder ies) {
        Rabs rabs = core.rabs;
        int ue = connections.ue(source);
        boolean room = rabs.hasRoomFor(rabs.countEstablished(source));
        int target = room ? connections.allocate(ue, CoreNetwork.route(rnc, connections.domain(source))) : NONE;
        if (target == NONE) {
            core.flows.outOfRoom(ue);
            return;
        }
        connections.pair(source, target);
        for (int rab = rabs.first(source); rab != NONE; rab = rabs.next(rab)) {
            if (rabs.isEstablished(rab)) {
                rabs.copy(rab, target);
            }
        }
        boolean involved = ies.relocationType() == RelocationType.UE_INVOLVED;
        int offer = core.procedures.security.offerOf.get(source);
        StringView octets = ies.sourceToTargetTransparentContainer();
        request.begin(target, cause)
                .encodedIe(
                        IeId.SOURCE_TO_TARGET_TRANSPARENT_CONTAINER, octets.buffer(), octets.offset(), octets.length());
        request.end(target, offer, involved, outbox.sendsGlobalCnId());
        int options = (involved ? RelocationResourceAllocation.UE_INVOLVED : 0)
                | (container.numberOfIuInstances() == 2 ? RelocationResourceAllocation.TWO_INSTANCES : 0);
        core.procedures.allocation.start(
                target,
                step,
                offer,
                SecurityModeControl.Keys.inContainer(
                        container.hasIntegrityProtectionKey(), container.hasCipheringKey()),
                options);
    }

    /** With two domains, neither is released before both have been commanded. */
    private void standIn(int source, TargetIdDecoder target, boolean toRnc, boolean byStep) {
        if (toRnc) {
            commands.standInForRnc(source, target.targetRncId().rncId());
        } else {
            commands.standInForOtherSystem(source, target.hasCgi());
        }
        transactions.succeed(transactions.find(preparation, source));
        int other = connections.serving(
                connections.ue(source), connections.domain(source).other());
        if (toRnc && container.numberOfIuInstances() == 2 && other != NONE) {
            int twin = transactions.find(this, other);
            if (twin == NONE || transactions.state.get(twin) != REQUIRED) {
                return;
            }
            leave(other);
        }
        if (!byStep) {
            core.stats().note(leftUnasked);
        }
        leave(source);
    }

    private void leave(int source) {
        core.flows.depart(connections.ue(source), connections.domain(source));
        finish(source);
    }

    void onAllocated(int source, int target, RelocationRequestAcknowledgeIesDecoder acknowledge) {
        commands.forward(source, target, acknowledge);
        int transaction = transactions.find(preparation, source);
        if (transaction != NONE) {
            transactions.succeed(transaction);
        }
    }

    void onCompleted(int source, int target) {
        core.procedures.location.renew(source, target);
        checks.onOutcome(source, false);
        finish(source);
    }

    private void finish(int source) {
        int whole = transactions.find(this, source);
        if (whole != NONE) {
            transactions.succeed(whole);
        }
        connections.unpair(source);
        core.procedures.iuRelease.release(source, CauseRadioNetwork.SUCCESSFUL_RELOCATION, null);
    }

    /** Either end of a relocation is about to go. */
    void onLost(int connection, int cause) {
        int partner = connections.partner.get(connection);
        if (partner == NONE) {
            return;
        }
        if (connections.isServing(connection)) {
            core.procedures.iuRelease.release(partner, CauseRadioNetwork.RELOCATION_CANCELLED, null);
        } else {
            onTargetFailed(partner, Outcome.FAILED, cause);
        }
    }

    /** The source may be none. After the command the UE is nowhere, so the source is released too. */
    void onTargetFailed(int source, Outcome outcome, int cause) {
        if (source == NONE) {
            return;
        }
        connections.unpair(source);
        if (transactions.find(preparation, source) != NONE) {
            if (outcome == Outcome.TIMED_OUT) {
                checks.onOutcome(source, false);
            }
            refuse(source, outcome, cause, CauseRadioNetwork.RELOCATION_FAILURE_IN_TARGET_CN_RNC_OR_TARGET_SYSTEM);
            return;
        }
        checks.onOutcome(source, false);
        if (!fail(this, source, outcome, cause)) {
            core.flows.fail(connections.ue(source), cause);
        }
        core.procedures.iuRelease.release(source, cause, null);
    }

    private void refuse(int source, Outcome outcome, int cause, int causeToSend) {
        Causes.write(outbox.begin().relocationPreparationFailure().protocolIes().cause(), causeToSend);
        outbox.send(source);
        int late = checks.lateTwin(source);
        Step step = transactions.step(transactions.find(this, source));
        if (late != NONE && step != null && transactions.find(this, late) == NONE) {
            // The step is not over before the other domain's half has come and been answered.
            await(step, late);
        }
        checks.onRefused(source, cause);
        fail(preparation, source, outcome, cause);
        fail(this, source, outcome, cause);
    }

    private boolean fail(Procedure procedure, int source, Outcome outcome, int cause) {
        int transaction = transactions.find(procedure, source);
        return transaction != NONE && transactions.fail(transaction, outcome, cause);
    }

    private void onCancel(int source, RanapPduDecoder pdu) {
        RelocationCancelIesDecoder cancel = pdu.relocationCancel().protocolIes();
        int cause = cancel.hasCause() ? Causes.read(cancel.cause()) : Causes.NOT_GIVEN;
        RelocationCancelAcknowledgeIesEncoder ies =
                outbox.begin().relocationCancelAcknowledge().protocolIes();
        if (core.inbox.errors.isNotifying()) {
            core.inbox.errors.notify(ies.criticalityDiagnostics());
        }
        outbox.send(source);
        cancellation.count(cause);
        int whole = transactions.find(this, source);
        if (whole == NONE || transactions.state.get(whole) != REQUIRED) {
            return;
        }
        // When the other domain was refused, that is the cause, and cancelling this one is only its consequence.
        int refusal = checks.refusalOfOtherDomain(source);
        checks.onOutcome(source, true);
        fail(preparation, source, Outcome.FAILED, refusal != Causes.NONE ? refusal : cause);
        fail(this, source, Outcome.FAILED, refusal != Causes.NONE ? refusal : cause);
        releaseTarget(source);
    }

    @Override
    void onTimeout(int transaction) {
        int source = transactions.connection(transaction);
        checks.onOutcome(source, false);
        fail(preparation, source, Outcome.TIMED_OUT, Causes.NO_ANSWER);
        super.onTimeout(transaction);
        releaseTarget(source);
    }

    private void releaseTarget(int source) {
        int target = connections.partner.get(source);
        if (target != NONE) {
            core.procedures.iuRelease.release(target, CauseRadioNetwork.RELOCATION_CANCELLED, null);
        }
    }

    void onDirectedRetry(int connection) {
        checks.onDirectedRetry(connection);
    }
}
