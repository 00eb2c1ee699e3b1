package io.iuload.cn.fault;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Connections;
import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.Criticality;
import io.iuload.ranap.CriticalityDiagnosticsDecoder;
import io.iuload.ranap.ErrorIndicationIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;

/** Error Indication in both directions (8.27). */
public final class ErrorIndication implements CoreProcedure {

    private final Signalling signalling;
    private final Outbox outbox;
    private final Flows flows;
    private final Transactions transactions;
    private final Connections connections;
    private final FaultReports faults;

    private final Rule answered;
    private final Procedure procedure;

    public ErrorIndication(
            Definitions definitions,
            Signalling signalling,
            Outbox outbox,
            Flows flows,
            Transactions transactions,
            Connections connections,
            FaultReports faults) {
        this.signalling = signalling;
        this.outbox = outbox;
        this.flows = flows;
        this.transactions = transactions;
        this.connections = connections;
        this.faults = faults;
        procedure = definitions
                .procedure("error-indication", ProcedureCode.ERROR_INDICATION)
                .countedOnly();

        answered = definitions.rule("error-indication-answered", "10.5");
    }

    @Override
    public void register(Registry registry) {
        registry.step("error-indication", "cause", this::parse);
        registry.rncMayStart(procedure);
        registry.onMessage(MessageType.ERROR_INDICATION, this::onIndication);
        registry.onUnitData(
                MessageType.ERROR_INDICATION,
                (route, pdu) ->
                        procedure.countStarted(causeOf(pdu.errorIndication().protocolIes())));
    }

    private Step.Action parse(StepReader reader) {
        reader.tells(procedure, MessageType.ERROR_INDICATION);
        int value = reader.cause("semantic-error");
        return (step, ue, connection) -> {
            Causes.write(outbox.begin().errorIndication().protocolIes().cause(), value);
            signalling.tell(procedure, step, connection);
        };
    }

    private void onIndication(int connection, RanapPduDecoder pdu) {
        ErrorIndicationIesDecoder ies = pdu.errorIndication().protocolIes();
        int value = causeOf(ies);
        boolean named =
                ies.hasCriticalityDiagnostics() && ies.criticalityDiagnostics().hasProcedureCode();
        int about = named ? ies.criticalityDiagnostics().procedureCode() : Procedure.NO_CODE;
        boolean unreadable = value == CauseProtocol.TRANSFER_SYNTAX_ERROR;
        if (!answered.check(about != procedure.code() && !(unreadable && faults.hasSpoiltIndication(connection)))
                || signalling.started(procedure, connection, value)) {
            return;
        }
        int transaction = named
                ? connections.transactionByCode(about, connection)
                : unreadable ? connections.transaction(null, connection) : NONE;
        if (value == CauseProtocol.ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY
                || (named && !ies.hasCause() && onlyNotifies(ies.criticalityDiagnostics()))) {
            return;
        }
        if (transaction != NONE) {
            transactions.procedure(transaction).reportProtocolError(transaction, value);
        } else if (named || unreadable) {
            // It has refused a message that takes no answer.
            flows.fail(connections.ue(connection), value);
        }
    }

    private static int causeOf(ErrorIndicationIesDecoder ies) {
        return ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN;
    }

    /** Whether the RNC has only ignored the IEs that it names, and so goes on with the procedure (10.3.4.2). */
    private static boolean onlyNotifies(CriticalityDiagnosticsDecoder diagnostics) {
        boolean notifies = diagnostics.hasIesCriticalityDiagnostics();
        for (int i = 0; notifies && i < diagnostics.iesCriticalityDiagnostics().count(); i++) {
            notifies = diagnostics.iesCriticalityDiagnostics().get(i).ieCriticality() != Criticality.REJECT;
        }
        return notifies;
    }
}
