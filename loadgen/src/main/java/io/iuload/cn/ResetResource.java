package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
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

/** Reset Resource (8.29) from either side: connections are dropped by their identifiers, without Iu Release. */
final class ResetResource extends Procedure implements ResetResourceList.Connections {
    private final Rule listed;

    /** Whether a step was waiting for the message that is being handled. */
    private boolean awaited;

    /** The requests that timed out, and whose acknowledge may still come. */
    private long overdue;

    ResetResource(CoreNetwork core) {
        super(core, "reset-resource", ProcedureCode.RESET_RESOURCE);
        listed = core.rule("reset-resource-id-not-echoed", "8.29.2");
        outbox.prepare(MessageType.RESET_RESOURCE_ACKNOWLEDGE);
        core.compiler.add(name, "cause", this::parse);
        core.cues.add(this);
        core.inbox.onUnitData(MessageType.RESET_RESOURCE, this::onResetResource);
        core.inbox.onUnitData(MessageType.RESET_RESOURCE_ACKNOWLEDGE, this::onAcknowledge);
        core.inbox.onOverheard(
                MessageType.RESET_RESOURCE,
                (route, pdu) -> ResetResourceList.resetAll(
                        pdu.resetResource().protocolIes().iuSigConIdList(), route, connections.table, this));
    }

    private Step.Action parse(StepReader reader) {
        reader.sendsUnitData(this, MessageType.RESET_RESOURCE);
        reader.needsConnection();
        reader.scope.close(reader.domain());
        int cause = reader.cause("signalling-transport-resource-failure");
        return (step, ue, connection) -> {
            int route = connections.route(connection);
            int id = connections.id(connection);
            ResetResourceEncoder message = outbox.begin().resetResource();
            ResetResourceIesEncoder ies = message.protocolIes();
            Causes.write(ies.cnDomainIndicator(step.domain.indicator()).cause(), cause);
            ies.iuSigConIdList().count(1).add().iuSigConIdItem().iuSigConId(id);
            if (outbox.sendsGlobalCnId()) {
                outbox.globalCnId(message.protocolExtensions().globalCnId());
            }
            int transaction = transactions.open(this, ue, NONE, step);
            transactions.detail.set(transaction, id);
            transactions.enqueue(transaction, route);
            step.sendUnitData(ue, route);
            core.procedures.relocation.onLost(connection, Causes.RESET_RESOURCE);
            connections.close(connection);
        };
    }

    @Override
    void onTimeout(int transaction) {
        overdue++;
        super.onTimeout(transaction);
    }

    private void onAcknowledge(int route, RanapPduDecoder pdu) {
        ResetResourceAckListDecoder list =
                pdu.resetResourceAcknowledge().protocolIes().iuSigConIdList();
        int id = list.get(0).iuSigConIdItem().iuSigConId();
        int oldest = transactions.firstQueued(this, route);
        int transaction = oldest;
        while (transaction != NONE && transactions.detail.get(transaction) != id) {
            transaction = transactions.nextQueued(transaction);
        }
        if (transaction != NONE) {
            listed.check(list.count() == 1);
            transactions.succeed(transaction);

        } else if (oldest != NONE && overdue == 0) {
            listed.breach();
        } else {
            overdue = Math.max(0, overdue - 1);
            core.inbox.unexpected(Reason.NOT_AWAITED);
        }
    }

    private void onResetResource(int route, RanapPduDecoder pdu) {
        ResetResourceListDecoder list = pdu.resetResource().protocolIes().iuSigConIdList();
        awaited = false;
        ResetResourceList.resetAll(list, route, connections.table, this);

        if (!awaited) {
            count();
        }
        ResetResourceAcknowledgeEncoder message = outbox.begin().resetResourceAcknowledge();
        ResetResourceAcknowledgeIesEncoder ies = message.protocolIes();
        ResetResourceList.echo(
                list,
                ies.cnDomainIndicator(CoreNetwork.domainOf(route).indicator()).iuSigConIdList(),
                0);
        if (core.inbox.errors.isNotifying()) {
            core.inbox.errors.notify(ies.criticalityDiagnostics());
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
        if (transactions.find(this, connection) != NONE) {
            awaited = started(connection);
            core.procedures.relocation.onLost(connection, Causes.RESET_RESOURCE);
            connections.close(connection);
        } else {
            connections.lose(connection, Causes.RESET_RESOURCE);
        }
    }
}
