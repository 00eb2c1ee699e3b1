package io.iuload.cn.management;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.ReceivedMessage;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Connections;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.ResetResourceList;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.ResetResourceAckListDecoder;
import io.iuload.ranap.ResetResourceAcknowledgeEncoder;
import io.iuload.ranap.ResetResourceAcknowledgeIesEncoder;
import io.iuload.ranap.ResetResourceEncoder;
import io.iuload.ranap.ResetResourceIesEncoder;
import io.iuload.ranap.ResetResourceListDecoder;
import io.iuload.table.Bits;
import io.iuload.transport.Routes;

/** Reset Resource (8.29) from either side: connections are dropped by their identifiers, without Iu Release. */
public final class ResetResource implements CoreProcedure, ResetResourceList.Connections {
    private final Signalling signalling;
    private final ReceivedMessage received;
    private final Outbox outbox;
    private final Transactions transactions;
    private final Connections connections;

    private final AnswerQueues.Queue unanswered;

    /** Of a transaction: the Iu Signalling Connection Identifier that it resets. */
    private final Bits idOf;

    private final Rule listed;

    /** Whether a step was waiting for the message that is being handled. */
    private boolean awaited;

    /** The requests that timed out, and whose acknowledge may still come. */
    private long overdue;

    private final Procedure procedure;

    public ResetResource(
            Definitions definitions,
            Signalling signalling,
            ReceivedMessage received,
            Outbox outbox,
            Transactions transactions,
            Connections connections,
            AnswerQueues queues) {
        this.signalling = signalling;
        this.received = received;
        this.outbox = outbox;
        this.transactions = transactions;
        this.connections = connections;
        procedure = definitions.procedure("reset-resource", ProcedureCode.RESET_RESOURCE);
        unanswered = queues.newQueue();
        idOf = transactions.table().bits((1 << Connections.ID_BITS) - 1);
        listed = definitions.rule("reset-resource-id-not-echoed", "8.29.2");
    }

    @Override
    public void register(Registry registry) {
        outbox.prepare(MessageType.RESET_RESOURCE_ACKNOWLEDGE);
        registry.step("reset-resource", "cause", this::parse);
        registry.rncMayStart(procedure);
        procedure.onEnd(unanswered::remove);
        registry.onUnitData(MessageType.RESET_RESOURCE, this::onResetResource);
        registry.onUnitData(MessageType.RESET_RESOURCE_ACKNOWLEDGE, this::onAcknowledge);
        registry.onOverheard(
                MessageType.RESET_RESOURCE,
                (route, pdu) -> ResetResourceList.resetAll(
                        pdu.resetResource().protocolIes().iuSigConIdList(), route, connections.table(), this));
        procedure.onTimeout(this::onTimeout);
    }

    private Step.Action parse(StepReader reader) {
        reader.sendsUnitData(procedure, MessageType.RESET_RESOURCE);
        reader.needsConnection();
        reader.scope().close(reader.domain());
        int cause = reader.cause("signalling-transport-resource-failure");
        return (step, ue, connection) -> {
            int route = connections.route(connection);
            int id = connections.id(connection);
            ResetResourceEncoder message = outbox.begin().resetResource();
            ResetResourceIesEncoder ies = message.protocolIes();
            Causes.write(ies.cnDomainIndicator(step.domain().indicator()).cause(), cause);
            ies.iuSigConIdList().count(1).add().iuSigConIdItem().iuSigConId(id);
            if (outbox.sendsGlobalCnId()) {
                outbox.globalCnId(message.protocolExtensions().globalCnId());
            }
            int transaction = transactions.open(procedure, ue, NONE, step);
            idOf.set(transaction, id);
            unanswered.add(transaction, route);
            signalling.sendUnitData(step, ue, route);
            connections.abortRelocation(connection, Causes.RESET_RESOURCE);
            connections.close(connection);
        };
    }

    private void onTimeout(int transaction) {
        overdue++;
        transactions.timeOut(transaction);
    }

    private void onAcknowledge(int route, RanapPduDecoder pdu) {
        ResetResourceAckListDecoder list =
                pdu.resetResourceAcknowledge().protocolIes().iuSigConIdList();
        int id = list.get(0).iuSigConIdItem().iuSigConId();
        int oldest = unanswered.first(route);
        int transaction = oldest;
        while (transaction != NONE && idOf.get(transaction) != id) {
            transaction = unanswered.next(transaction);
        }
        if (transaction != NONE) {
            listed.check(list.count() == 1);
            transactions.succeed(transaction);

        } else if (oldest != NONE && overdue == 0) {
            listed.breach();
        } else {
            overdue = Math.max(0, overdue - 1);
            received.countUnexpected(Reason.NOT_AWAITED);
        }
    }

    private void onResetResource(int route, RanapPduDecoder pdu) {
        ResetResourceListDecoder list = pdu.resetResource().protocolIes().iuSigConIdList();
        awaited = false;
        ResetResourceList.resetAll(list, route, connections.table(), this);

        if (!awaited) {
            procedure.count();
        }
        ResetResourceAcknowledgeEncoder message = outbox.begin().resetResourceAcknowledge();
        ResetResourceAcknowledgeIesEncoder ies = message.protocolIes();
        ResetResourceList.echo(
                list, ies.cnDomainIndicator(Routes.domain(route).indicator()).iuSigConIdList());
        if (received.errors().isNotifying()) {
            received.errors().notify(ies.criticalityDiagnostics());
        }
        if (outbox.sendsGlobalCnId()) {
            outbox.globalCnId(message.protocolExtensions().globalCnId());
        }
        outbox.sendUnitData(route);
    }

    @Override
    public int find(int route, int id) {
        return connections.find(route, id);
    }

    @Override
    public int id(int connection) {
        return connections.id(connection);
    }

    @Override
    public void reset(int connection) {
        if (connections.transaction(procedure, connection) != NONE) {
            awaited = signalling.started(procedure, connection);
            connections.abortRelocation(connection, Causes.RESET_RESOURCE);
            connections.close(connection);
        } else {
            connections.lose(connection, Causes.RESET_RESOURCE);
        }
    }
}
