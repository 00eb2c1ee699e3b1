package io.iuload.cn.fault;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.EventCounter;
import io.iuload.cn.signalling.ReceivedMessage;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.state.Connections;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.RawMessage;
import io.iuload.ranap.CauseDecoder;
import io.iuload.ranap.CriticalityDiagnosticsDecoder;
import io.iuload.ranap.DataVolumeReportIesDecoder;
import io.iuload.ranap.IeId;
import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabAssignmentResponseIesDecoder;
import io.iuload.ranap.RabFailedListDecoder;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.SrnsContextResponseIesDecoder;
import io.iuload.table.Bits;
import org.agrona.collections.Int2ObjectHashMap;

/** Recognises and checks the RNC's reports of the faults that we send on purpose (10). */
public final class FaultReports implements CoreProcedure {
    private final ReceivedMessage received;
    private final Transactions transactions;
    private final Connections connections;

    private final RawMessage raw = new RawMessage();
    private final CriticalityDiagnosticsDecoder diagnostics = new CriticalityDiagnosticsDecoder();
    private final CauseDecoder cause = new CauseDecoder();
    private final Int2ObjectHashMap<Fault> faultsByStep = new Int2ObjectHashMap<>();

    /** Of a connection: an Error Indication of ours was spoilt, which the RNC must not answer. */
    private final Bits spoiltIndication;

    private final Rule reported;
    private final Rule diagnosed;
    private final EventCounter unreportedTruncations;
    private final Procedure procedure;

    public FaultReports(
            Definitions definitions, ReceivedMessage received, Transactions transactions, Connections connections) {
        this.received = received;
        this.transactions = transactions;
        this.connections = connections;
        procedure = definitions.procedure("faulty-message");
        spoiltIndication = connections.table().bits(1);
        reported = definitions.rule("faulty-message-not-reported", "10.3.4");
        diagnosed = definitions.rule("criticality-diagnostics-missing", "10.3.4");
        unreportedTruncations = definitions.event("transfer-syntax-errors-not-reported");
    }

    @Override
    public void register(Registry registry) {
        registry.filter(this::isReport);
        procedure.onTimeout(this::onTimeout);
    }

    void add(Step step, Fault fault) {
        faultsByStep.put(step.index(), fault);
    }

    /** Waits for the RNC's report, if it owes one. */
    void onFaultSent(Step step, int connection) {
        Fault fault = faultOf(step);
        if (fault.type == MessageType.ERROR_INDICATION && !fault.kind.changesProcedure()) {
            spoiltIndication.set(connection, 1);
            procedure.count();
        } else if (fault.kind.cause == Causes.NONE) {
            procedure.count();
        } else {
            transactions.open(procedure, connections.ue(connection), connection, step);
        }
    }

    boolean hasSpoiltIndication(int connection) {
        return spoiltIndication.get(connection) != 0;
    }

    /** 10.2 only recommends the report of a message that does not decode, while 10.3 demands the others. */
    private void onTimeout(int transaction) {
        boolean optional = faultOf(transaction).kind == Fault.Kind.TRUNCATED;
        if (optional) {
            unreportedTruncations.note();
        }
        if (reported.permits(optional)) {
            transactions.stopClock(transaction);
            transactions.succeed(transaction);
        } else {
            transactions.timeOut(transaction);
        }
    }

    private Fault faultOf(int transaction) {
        return faultOf(requireNonNull(transactions.step(transaction)));
    }

    private Fault faultOf(Step step) {
        return requireNonNull(faultsByStep.get(step.index()));
    }

    /** Returns true if the message says nothing but that, and so is not for its own procedure. */
    private boolean isReport(int connection, RanapPduDecoder pdu) {
        int transaction = connections.transaction(procedure, connection);
        if (transaction == NONE
                || !raw.wrap(received.octets(), 0, received.octets().capacity())) {
            return false;
        }
        Fault fault = faultOf(transaction);
        int at = raw.find(IeId.CRITICALITY_DIAGNOSTICS);
        boolean hasDiagnostics = at >= 0;
        if (hasDiagnostics) {
            diagnostics.wrap(raw.buffer(), raw.offset(at), raw.length(at));
        }
        boolean isIndication = pdu.messageType() == MessageType.ERROR_INDICATION;
        if (isIndication ? hasDiagnostics && namesAnotherProcedure(fault) : !isAnswer(pdu, fault)) {
            return false;
        }
        int given = causeOf(pdu);
        boolean refusal;
        if (fault.kind.isHarmless()) {
            refusal = given == fault.kind.cause || (isIndication && given == Causes.NONE);
        } else {
            // The sound message may fail too, but not for a reason of protocol.
            refusal = isIndication || (isFailure(pdu) && (hasDiagnostics || Causes.isOfProtocol(given)));
        }
        if (refusal || (fault.kind.isHarmless() && hasDiagnostics)) {
            // Only 10.3.6 prescribes the cause.
            reported.check(fault.kind != Fault.Kind.DUPLICATE_IE || given == fault.kind.cause);
            diagnosed.check(!fault.needsDiagnostics() || (hasDiagnostics && explains(fault, isIndication)));
            transactions.succeed(transaction);
        }
        return refusal;
    }

    private boolean namesAnotherProcedure(Fault fault) {
        int code = fault.kind.changesProcedure() ? Fault.UNKNOWN_PROCEDURE : fault.type.procedureCode();
        return diagnostics.hasProcedureCode() && diagnostics.procedureCode() != code;
    }

    private static boolean isAnswer(RanapPduDecoder pdu, Fault fault) {
        return !fault.kind.changesProcedure()
                && pdu.kind() != MessageKind.INITIATING_MESSAGE
                && pdu.procedureCode() == fault.type.procedureCode();
    }

    /** The answers that report RAB by RAB are failures where they have no RAB that went well. */
    private boolean isFailure(RanapPduDecoder pdu) {
        return switch (pdu.messageType()) {
            case RAB_ASSIGNMENT_RESPONSE -> {
                RabAssignmentResponseIesDecoder ies =
                        pdu.rabAssignmentResponse().protocolIes();
                yield !ies.hasRabSetupOrModifiedList() && !ies.hasRabReleasedList() && !ies.hasRabQueuedList();
            }
            case DATA_VOLUME_REPORT -> !pdu.dataVolumeReport().protocolIes().hasRabDataVolumeReportList();
            case SRNS_CONTEXT_RESPONSE ->
                !pdu.srnsContextResponse().protocolIes().hasRabContextList();
            default -> pdu.kind() == MessageKind.UNSUCCESSFUL_OUTCOME;
        };
    }

    /** The cause of the message, or else that of its first RAB that failed. */
    private int causeOf(RanapPduDecoder pdu) {
        int at = raw.find(IeId.CAUSE);
        if (at >= 0) {
            return Causes.read(cause.wrap(raw.buffer(), raw.offset(at), raw.length(at)));
        }
        MessageType type = pdu.messageType();
        if (type == MessageType.RAB_ASSIGNMENT_RESPONSE) {
            RabAssignmentResponseIesDecoder ies = pdu.rabAssignmentResponse().protocolIes();
            if (ies.hasRabFailedList() || ies.hasRabReleaseFailedList()) {
                RabFailedListDecoder list = ies.hasRabFailedList() ? ies.rabFailedList() : ies.rabReleaseFailedList();
                return Causes.read(list.get(0).rabFailedItem().cause());
            }
        } else if (type == MessageType.DATA_VOLUME_REPORT) {
            DataVolumeReportIesDecoder ies = pdu.dataVolumeReport().protocolIes();
            if (ies.hasRabFailedToReportList()) {
                return Causes.read(ies.rabFailedToReportList()
                        .get(0)
                        .rabFailedToReportItem()
                        .cause());
            }
        } else if (type == MessageType.SRNS_CONTEXT_RESPONSE) {
            SrnsContextResponseIesDecoder ies = pdu.srnsContextResponse().protocolIes();
            if (ies.hasRabContextFailedToTransferList()) {
                return Causes.read(ies.rabContextFailedToTransferList()
                        .get(0)
                        .rabContextFailedToTransferItem()
                        .cause());
            }
        }
        return Causes.NONE;
    }

    private boolean explains(Fault fault, boolean isIndication) {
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
