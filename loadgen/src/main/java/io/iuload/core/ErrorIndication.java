package io.iuload.core;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.iu.Causes;
import io.iuload.iu.RawMessage;
import io.iuload.ranap.CauseDecoder;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.CriticalityDiagnosticsDecoder;
import io.iuload.ranap.ErrorIndicationIesDecoder;
import io.iuload.ranap.IeId;
import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.table.Bits;

/** Error Indication in both directions (8.27), and the RNC's reports of the faults that we send on purpose (10). */
final class ErrorIndication extends Procedure {
    /** A faulty message that waits for its report. */
    private final Procedure probe;

    private final Bits sentFaultyIndication;
    private final RawMessage raw = new RawMessage();
    private final CriticalityDiagnosticsDecoder diagnostics = new CriticalityDiagnosticsDecoder();
    private final CauseDecoder cause = new CauseDecoder();
    private final Rule notReported;
    private final Rule diagnosticsMissing;
    private final Rule answered;

    ErrorIndication(Core core) {
        super(core, "error-indication", ProcedureCode.ERROR_INDICATION);
        notReported = core.rule("faulty-message-not-reported", "10.3.4");
        diagnosticsMissing = core.rule("criticality-diagnostics-missing", "10.3.4");
        answered = core.rule("error-indication-answered", "10.5");
        sentFaultyIndication = connections.table.bits(1);
        probe = new Procedure(core, "faulty-message", NO_CODE) {
            @Override
            void onTimeout(int transaction) {
                notReported.breach();
                super.onTimeout(transaction);
            }
        };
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
        if (value == CauseProtocol.ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY) {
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
            probe.count();
        } else if (fault.kind.cause == Causes.NONE) {
            probe.count();
        } else {
            transactions.open(probe, connections.ue(connection), connection, step);
        }
    }

    /** Returns true if the message says nothing but that, and so is not for its own procedure. */
    boolean isReportOfFault(int connection, RanapPduDecoder pdu) {
        int transaction = transactions.find(probe, connection);
        if (transaction == NONE
                || !raw.wrap(core.inbox.current(), 0, core.inbox.current().capacity())) {
            return false;
        }
        Fault fault = requireNonNull(requireNonNull(transactions.step(transaction)).fault);
        boolean isIndication = pdu.messageType() == MessageType.ERROR_INDICATION;
        boolean isAnswer =
                pdu.kind() != MessageKind.INITIATING_MESSAGE && pdu.procedureCode() == fault.type.procedureCode();
        if (!isIndication && !isAnswer) {
            return false;
        }
        int at = raw.find(IeId.CAUSE);
        boolean refusal =
                at >= 0 && Causes.read(cause.wrap(raw.buffer(), raw.offset(at), raw.length(at))) == fault.kind.cause;
        if (refusal || (fault.kind.isHarmless() && raw.find(IeId.CRITICALITY_DIAGNOSTICS) >= 0)) {
            diagnosticsMissing.check(explains(fault, isIndication));
            transactions.succeed(transaction);
        }
        return refusal;
    }

    private boolean explains(Fault fault, boolean isIndication) {
        int at = raw.find(IeId.CRITICALITY_DIAGNOSTICS);
        if (fault.ie < 0 && !fault.kind.changesProcedure()) {
            return true;
        }
        if (at < 0) {
            return false;
        }
        diagnostics.wrap(raw.buffer(), raw.offset(at), raw.length(at));
        boolean namesIe = fault.ie < 0;
        for (int i = 0;
                diagnostics.hasIesCriticalityDiagnostics()
                        && i < diagnostics.iesCriticalityDiagnostics().count();
                i++) {
            namesIe |= diagnostics.iesCriticalityDiagnostics().get(i).ieId() == fault.ie;
        }
        return namesIe && (!isIndication || diagnostics.hasProcedureCode());
    }
}
