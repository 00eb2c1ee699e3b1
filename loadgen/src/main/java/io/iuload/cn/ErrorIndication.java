package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.Criticality;
import io.iuload.ranap.CriticalityDiagnosticsDecoder;
import io.iuload.ranap.ErrorIndicationIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.table.Bits;

/** Error Indication in both directions (8.27). */
final class ErrorIndication extends Procedure {
    private final FaultReports faults;
    private final Bits sentFaultyIndication;
    private final Rule answered;

    ErrorIndication(CoreNetwork core) {
        super(core, "error-indication", ProcedureCode.ERROR_INDICATION);
        faults = new FaultReports(core);
        answered = core.rule("error-indication-answered", "10.5");
        sentFaultyIndication = connections.table.bits(1);
        core.compiler.add(name, "cause", this::parse);
        core.cues.add(this);
        core.inbox.on(MessageType.ERROR_INDICATION, this::onIndication);
        core.inbox.onUnitData(
                MessageType.ERROR_INDICATION,
                (route, pdu) -> count(causeOf(pdu.errorIndication().protocolIes())));
    }

    private Step.Action parse(StepReader reader) {
        reader.tells(MessageType.ERROR_INDICATION);
        int value = reader.cause("semantic-error");
        return (step, ue, connection) -> {
            Causes.write(outbox.begin().errorIndication().protocolIes().cause(), value);
            tell(step, connection);
        };
    }

    private void onIndication(int connection, RanapPduDecoder pdu) {
        ErrorIndicationIesDecoder ies = pdu.errorIndication().protocolIes();
        int value = causeOf(ies);
        boolean named =
                ies.hasCriticalityDiagnostics() && ies.criticalityDiagnostics().hasProcedureCode();
        int about = named ? ies.criticalityDiagnostics().procedureCode() : NO_CODE;
        boolean unreadable = value == CauseProtocol.TRANSFER_SYNTAX_ERROR;
        if (!answered.check(about != code && !(unreadable && sentFaultyIndication.get(connection) != 0))
                || started(connection, value)) {
            return;
        }
        int transaction = named
                ? transactions.findByCode(about, connection)
                : unreadable ? transactions.find(null, connection) : NONE;
        if (value == CauseProtocol.ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY
                || (named && !ies.hasCause() && onlyNotifies(ies.criticalityDiagnostics()))) {
            return;
        }
        if (transaction != NONE) {
            transactions.procedure(transaction).onProtocolError(transaction, value);
        } else if (named || unreadable) {
            // It has refused a message that takes no answer.
            core.flows.fail(connections.ue(connection), value);
        }
    }

    private static int causeOf(ErrorIndicationIesDecoder ies) {
        return ies.hasCause() ? Causes.read(ies.cause()) : Causes.NOT_GIVEN;
    }

    void onFaultSent(Fault fault, Step step, int connection) {
        if (fault.type == MessageType.ERROR_INDICATION && !fault.kind.changesProcedure()) {
            sentFaultyIndication.set(connection, 1);
            faults.count();
        } else if (fault.kind.cause == Causes.NONE) {
            faults.count();
        } else {
            transactions.open(faults, connections.ue(connection), connection, step);
        }
    }

    /** Returns true if the message says nothing but that, and so is not for its own procedure. */
    boolean isReportOfFault(int connection, RanapPduDecoder pdu) {
        return faults.isReport(connection, pdu);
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
