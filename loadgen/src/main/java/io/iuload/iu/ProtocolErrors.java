package io.iuload.iu;

import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.Criticality;
import io.iuload.ranap.CriticalityDiagnosticsEncoder;
import io.iuload.ranap.CriticalityDiagnosticsIeListEncoder;
import io.iuload.ranap.ErrorIndicationEncoder;
import io.iuload.ranap.ErrorIndicationIesEncoder;
import io.iuload.ranap.IeErrors;
import io.iuload.ranap.LocationRelatedDataFailureEncoder;
import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RelocationFailureIesEncoder;
import io.iuload.ranap.RelocationPreparationFailureIesEncoder;
import io.iuload.ranap.SecurityModeRejectIesEncoder;
import io.iuload.ranap.TriggeringMessage;
import io.iuload.ranap.TypeOfError;
import io.iuload.table.Table;
import io.iuload.transport.Routes;
import org.agrona.DirectBuffer;

/** Decodes what comes in, and treats what is wrong with it by criticality, as clause 10 has either node do. */
public final class ProtocolErrors {
    /** What the receiver is to do with the message. */
    public enum Verdict {
        PROCEED,
        /** It was of an unknown procedure that is not critical. */
        IGNORE,
        /** It did not decode. Any answer has been sent. */
        UNREADABLE,
        /** It must not be acted on. Any answer has been sent. */
        REJECTED
    }

    /** Keeps an Error Indication short enough for a UDT. */
    private static final int MAX_REPORTED = 16;

    private static final TriggeringMessage[] TRIGGERS = TriggeringMessage.values();

    private final RanapPduDecoder pdu = new RanapPduDecoder();
    private final Outbox outbox;

    private final int plmn;
    private final int rncId;
    private int route;
    private int connection;
    private boolean isErrorIndication;
    private boolean notifying;
    private boolean diagnosing = true;
    private boolean answeringErrors;
    private boolean silent;

    /** An RNC names itself in connectionless Error Indications; the core gives -1. */
    public ProtocolErrors(Outbox outbox, int plmn, int rncId) {
        this.outbox = outbox;

        this.plmn = plmn;
        this.rncId = rncId;
        outbox.prepare(MessageType.ERROR_INDICATION, MessageType.RELOCATION_PREPARATION_FAILURE);
    }

    /** For a simulated RNC that is told to break these rules. */
    public void misbehave(boolean keepSilent, boolean omitDiagnostics, boolean answerErrorIndications) {
        silent = keepSilent;
        diagnosing = !omitDiagnostics;
        answeringErrors = answerErrorIndications;
    }

    public RanapPduDecoder pdu() {
        return pdu;
    }

    /** After acting on the message, call {@link #done()}. */
    public Verdict receive(int route, int connection, DirectBuffer buffer, int offset, int length) {
        this.route = route;
        this.connection = connection;
        notifying = false;
        isErrorIndication = length > 1 && buffer.getByte(offset + 1) == ProcedureCode.ERROR_INDICATION;
        try {
            pdu.wrap(buffer, offset, length);
        } catch (CodecException e) {
            indicate(CauseProtocol.TRANSFER_SYNTAX_ERROR, false);
            return Verdict.UNREADABLE;
        }
        if (pdu.messageType() == MessageType.UNKNOWN) {
            return unknownMessage();
        }
        return pdu.ieErrors().count() == 0 ? Verdict.PROCEED : judge(pdu.ieErrors());
    }

    /**
     * For a message that this node has no use for. Returns true if that is a logical error; procedures later than Release
     * 5 count as unknown instead, and are treated by their criticality.
     */
    public boolean unhandled() {
        MessageType type = pdu.messageType();
        if (type.procedureCode() > ProcedureCode.LOCATION_RELATED_DATA || type == MessageType.PRIVATE_MESSAGE) {
            unknownMessage();
            return false;
        }
        reject(CauseProtocol.MESSAGE_NOT_COMPATIBLE_WITH_RECEIVER_STATE);
        return true;
    }

    private Verdict unknownMessage() {
        notifying = false;
        if (pdu.hasUnknownAddition()) {
            indicate(CauseProtocol.ABSTRACT_SYNTAX_ERROR_REJECT, false);
            return Verdict.UNREADABLE;
        }
        if (pdu.criticality() == Criticality.REJECT) {
            indicate(CauseProtocol.ABSTRACT_SYNTAX_ERROR_REJECT, true);
        } else if (pdu.criticality() == Criticality.NOTIFY) {
            indicate(CauseProtocol.ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY, true);
        }
        return Verdict.IGNORE;
    }

    static boolean mustBeRejected(IeErrors errors) {
        return causeToReject(errors) != Causes.NONE;
    }

    private static int causeToReject(IeErrors errors) {
        int cause = Causes.NONE;
        for (int i = 0; i < errors.count(); i++) {
            if (errors.kind(i) == IeErrors.Kind.OUT_OF_ORDER) {
                cause = CauseProtocol.ABSTRACT_SYNTAX_ERROR_FALSELY_CONSTRUCTED_MESSAGE;
            } else if (errors.criticality(i) == Criticality.REJECT && cause == Causes.NONE) {
                cause = CauseProtocol.ABSTRACT_SYNTAX_ERROR_REJECT;
            }
        }
        return cause;
    }

    private Verdict judge(IeErrors errors) {
        int cause = causeToReject(errors);
        for (int i = 0; i < errors.count(); i++) {
            notifying |= errors.criticality(i) == Criticality.NOTIFY;
        }
        if (cause == Causes.NONE) {
            return Verdict.PROCEED;
        }
        reject(cause);
        return Verdict.REJECTED;
    }

    /**
     * Refuses the current message: by its procedure's failure message if it has one, and otherwise by Error Indication.
     * A bad response just ends its procedure.
     */
    public void reject(int cause) {
        notifying = false;
        if (silent || pdu.kind() != MessageKind.INITIATING_MESSAGE) {
            return;
        }
        if (connection == Table.NONE || !encodeFailure(cause)) {
            indicate(cause, true);
        } else {
            outbox.send(connection);
        }
    }

    private boolean encodeFailure(int cause) {
        MessageType type = pdu.messageType();
        if (type == MessageType.SECURITY_MODE_COMMAND) {
            SecurityModeRejectIesEncoder ies =
                    outbox.begin().securityModeReject().protocolIes();
            Causes.write(ies.cause(), cause);
            diagnose(ies.criticalityDiagnostics(), false);
        } else if (type == MessageType.RELOCATION_REQUEST) {
            RelocationFailureIesEncoder ies = outbox.begin().relocationFailure().protocolIes();
            Causes.write(ies.cause(), cause);
            diagnose(ies.criticalityDiagnostics(), false);
        } else if (type == MessageType.RELOCATION_REQUIRED) {
            RelocationPreparationFailureIesEncoder ies =
                    outbox.begin().relocationPreparationFailure().protocolIes();
            Causes.write(ies.cause(), cause);
            diagnose(ies.criticalityDiagnostics(), false);
        } else if (type == MessageType.LOCATION_RELATED_DATA_REQUEST) {
            LocationRelatedDataFailureEncoder failure = outbox.begin().locationRelatedDataFailure();
            Causes.write(failure.protocolIes().cause(), cause);
            diagnose(failure.protocolExtensions().criticalityDiagnostics(), false);
        } else {
            return false;
        }
        return true;
    }

    /** Whether the response to the current message is to carry {@link #notify(CriticalityDiagnosticsEncoder)}. */
    public boolean isNotifying() {
        return notifying;
    }

    public void notify(CriticalityDiagnosticsEncoder diagnostics) {
        notifying = false;
        diagnose(diagnostics, false);
    }

    /** What no response has reported goes into an Error Indication. */
    public void done() {
        if (notifying) {
            notifying = false;
            indicate(CauseProtocol.ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY, true);
        }
    }

    private void indicate(int cause, boolean withDiagnostics) {
        if (silent || (isErrorIndication && !answeringErrors)) {
            return;
        }
        ErrorIndicationEncoder message = outbox.begin().errorIndication();
        ErrorIndicationIesEncoder ies = message.protocolIes();
        Causes.write(ies.cause(), cause);
        if (withDiagnostics) {
            diagnose(ies.criticalityDiagnostics(), true);
        }
        if (connection == Table.NONE) {
            ies.cnDomainIndicator(Routes.domain(route).indicator());
            if (rncId >= 0) {
                ies.globalRncId().plmnIdentity(plmn).rncId(rncId);
            } else if (outbox.sendsGlobalCnId()) {
                outbox.globalCnId(message.protocolExtensions().globalCnId());
            }
        }
        outbox.send(route, connection);
    }

    /** A response belongs to its procedure, so only an Error Indication says which that is. */
    private void diagnose(CriticalityDiagnosticsEncoder diagnostics, boolean withProcedure) {
        if (!diagnosing) {
            return;
        }
        if (withProcedure) {
            diagnostics
                    .procedureCode(pdu.procedureCode())
                    .triggeringMessage(TRIGGERS[pdu.kind().ordinal()])
                    .procedureCriticality(pdu.criticality());
        }
        IeErrors errors = pdu.ieErrors();
        int left = 0;
        for (int i = 0; i < errors.count() && left < MAX_REPORTED; i++) {
            left += isReported(errors, i) ? 1 : 0;
        }
        if (left == 0) {
            return;
        }
        CriticalityDiagnosticsIeListEncoder list =
                diagnostics.iesCriticalityDiagnostics().count(left);
        for (int i = 0; left > 0; i++) {
            if (isReported(errors, i)) {
                boolean missing = errors.kind(i) == IeErrors.Kind.MISSING;
                list.add()
                        .ieCriticality(errors.criticality(i))
                        .ieId(errors.id(i))
                        .repetitionNumber(missing ? 0 : 1)
                        .ieExtensions()
                        .typeOfError(missing ? TypeOfError.MISSING : TypeOfError.NOT_UNDERSTOOD);
                left--;
            }
        }
    }

    private static boolean isReported(IeErrors errors, int index) {
        return errors.criticality(index) != Criticality.IGNORE && errors.kind(index) != IeErrors.Kind.OUT_OF_ORDER;
    }
}
