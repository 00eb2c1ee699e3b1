package io.iuload.cn.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.EventCounter;
import io.iuload.cn.signalling.ReceivedMessage;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.RncInitiatedSteps;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.metrics.Outcome;
import io.iuload.nas.Cue;
import io.iuload.profile.Domain;
import io.iuload.profile.Network;
import io.iuload.profile.Options;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RelocationCancelAcknowledgeIesEncoder;
import io.iuload.ranap.RelocationCancelIesDecoder;
import io.iuload.ranap.RelocationRequiredIesDecoder;
import io.iuload.ranap.RelocationType;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerDecoder;
import io.iuload.ranap.StringView;
import io.iuload.ranap.TargetIdDecoder;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.agrona.collections.Int2ObjectHashMap;

/**
 * Answers a source RNC: Relocation Preparation (8.6) and Relocation Cancel (8.10). Where the target is not on a link of
 * ours, the core stands in for it.
 */
public final class RelocationPreparation implements CoreProcedure {
    /** What the core does about a Relocation Required. */
    private enum Answer {
        ACCEPT,
        REJECT,
        IGNORE
    }

    private static final List<String> ANSWERS = List.of("accept", "reject", "ignore");

    private final Network network;
    private final ReceivedMessage received;
    private final Outbox outbox;

    private final Ues ues;
    private final Connections connections;

    private final RncInitiatedSteps rncSteps;

    private final SourceChecks checks;
    private final RelocationCommands commands;

    private final Relocation relocation;
    private final OnwardRelocation onward;

    private final Procedure cancellation;
    private final SourceRncToTargetRncTransparentContainerDecoder container =
            new SourceRncToTargetRncTransparentContainerDecoder();
    private final Answer defaultAnswer;
    private final Int2ObjectHashMap<Answer> answersByStep = new Int2ObjectHashMap<>();
    private final EventCounter leftUnasked;

    public RelocationPreparation(
            Network network,
            Definitions definitions,
            ReceivedMessage received,
            Outbox outbox,
            Ues ues,
            Connections connections,
            RncInitiatedSteps rncSteps,
            SourceChecks checks,
            RelocationCommands commands,
            Relocation relocation,
            OnwardRelocation onward) {
        this.network = network;
        this.received = received;
        this.outbox = outbox;

        this.ues = ues;
        this.connections = connections;

        this.rncSteps = rncSteps;

        this.checks = checks;
        this.commands = commands;

        this.relocation = relocation;
        this.onward = onward;
        cancellation = definitions
                .procedure("relocation-cancel", ProcedureCode.RELOCATION_CANCEL)
                .countedOnly();
        leftUnasked = definitions.event("unrequested-handovers-out");
        defaultAnswer = answerOf(definitions.reaction("relocation-required", ANSWERS.toArray(String[]::new)));
    }

    private static Answer answerOf(String word) {
        return Answer.valueOf(word.toUpperCase(Locale.ROOT));
    }

    @Override
    public void register(Registry registry) {
        outbox.prepare(MessageType.RELOCATION_CANCEL_ACKNOWLEDGE);
        registry.step("relocate", "type", reader -> {
            onward.procedures().forEach(reader::leadsTo);
            return parse(reader, 0);
        });
        registry.step("relocate-out", "to", this::parseOutbound);
        registry.rncMayStart(relocation.procedure())
                .leadingTo(Stream.concat(Stream.of(relocation.preparation()), onward.procedures().stream())
                        .toArray(Procedure[]::new));
        registry.onMessage(MessageType.RELOCATION_REQUIRED, this::onRequired);
        registry.onMessage(MessageType.RELOCATION_CANCEL, this::onCancel);
    }

    private Step.Action parseOutbound(StepReader reader) {
        boolean gsm = reader.options()
                .get("to", "utran")
                .word("system", List.of("utran", "gsm"))
                .equals("gsm");
        if (gsm) {
            reader.only(Domain.CS);
        }
        return parse(reader, gsm ? Cue.GSM : Cue.FOREIGN);
    }

    private Step.Action parse(StepReader reader, int where) {
        Options options = reader.options();
        boolean involved = where == Cue.GSM
                || options.get("type", "ue-involved").oneOf(RelocationType.class) == RelocationType.UE_INVOLVED;
        boolean cancel = where == 0 && options.flag("cancel", false);
        Answer answer = options.find("answer")
                .map(node -> answerOf(node.word("answer", ANSWERS)))
                .orElse(defaultAnswer);
        answersByStep.put(reader.step().index(), answer);
        reader.leadsTo(relocation.preparation());
        if (answer == Answer.REJECT) {
            reader.step().expecting(CauseRadioNetwork.RELOCATION_TARGET_NOT_ALLOWED);
        } else if (answer == Answer.IGNORE) {
            reader.step().expecting(CauseRadioNetwork.TRELOCPREP_EXPIRY);
        } else if (cancel) {
            reader.step().expecting(CauseRadioNetwork.RELOCATION_CANCELLED);
        }
        return rncSteps.cue(
                reader,
                relocation.procedure(),
                "relocation",
                where | (involved ? 0 : Cue.UE_NOT_INVOLVED) | (cancel ? Cue.CANCEL : 0));
    }

    private void onRequired(int source, RanapPduDecoder pdu) {
        if (!connections.isServing(source) || relocation.isUnderWay(source)) {
            received.countUnexpected(Reason.WRONG_STATE);
            return;
        }
        RelocationRequiredIesDecoder ies = pdu.relocationRequired().protocolIes();
        int cause = ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN;
        int rnc = ies.targetId().hasTargetRncId()
                ? network.indexOf(ies.targetId().targetRncId().rncId())
                : -1;
        boolean toRnc = ies.targetId().hasTargetRncId() && readContainer(ies, rnc >= 0);
        Step own = relocation.step(source);
        // The source prepares on both of a UE's connections, whichever one was cued.
        Step step = own != null ? own : relocation.step(connections.otherDomain(source));
        checks.onRequired(source, ies, cause, toRnc ? container.numberOfIuInstances() : 0, step != null);
        relocation.begin(source, step);
        Answer answer = step == null ? defaultAnswer : answersByStep.getOrDefault(step.index(), defaultAnswer);

        if (answer == Answer.REJECT) {
            relocation.refuse(
                    source,
                    Outcome.FAILED,
                    CauseRadioNetwork.RELOCATION_TARGET_NOT_ALLOWED,
                    CauseRadioNetwork.RELOCATION_TARGET_NOT_ALLOWED);
        } else if (answer != Answer.IGNORE && onward.hasLinkTo(rnc)) {
            onward.start(source, rnc, step, cause, ies, container);
        } else if (answer != Answer.IGNORE) {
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

    /** With two domains, neither is released before both have been commanded. */
    private void standIn(int source, TargetIdDecoder target, boolean toRnc, boolean byStep) {
        if (toRnc) {
            commands.standInForRnc(source, target.targetRncId().rncId());
        } else {
            commands.standInForOtherSystem(source, target.hasCgi());
        }
        relocation.onCommanded(source);
        int other = connections.otherDomain(source);
        if (toRnc && container.numberOfIuInstances() == 2 && other != NONE) {
            if (!relocation.isUnderWay(other)) {
                return;
            }
            leave(other);
        }
        if (!byStep) {
            leftUnasked.note();
        }
        leave(source);
    }

    private void leave(int source) {
        ues.markLeft(connections.ue(source), connections.domain(source));
        relocation.finish(source);
    }

    private void onCancel(int source, RanapPduDecoder pdu) {
        RelocationCancelIesDecoder cancel = pdu.relocationCancel().protocolIes();
        int cause = cancel.hasCause() ? Causes.read(cancel.cause()) : Causes.NOT_GIVEN;
        RelocationCancelAcknowledgeIesEncoder ies =
                outbox.begin().relocationCancelAcknowledge().protocolIes();
        if (received.errors().isNotifying()) {
            received.errors().notify(ies.criticalityDiagnostics());
        }
        outbox.send(source);
        cancellation.countStarted(cause);
        if (relocation.isUnderWay(source)) {
            relocation.onCancelled(source, cause);
        }
    }
}
