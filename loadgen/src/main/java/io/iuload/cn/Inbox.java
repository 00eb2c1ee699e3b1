package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.OverheardMessages;
import io.iuload.iu.ProtocolErrors;
import io.iuload.iu.UnexpectedMessages;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Count;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.IeErrors;
import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.table.Bits;
import io.iuload.transport.Disconnection;
import io.iuload.transport.TransportUser;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Decodes what the RNCs send, and hands each message to the procedure that registered for it. */
final class Inbox implements TransportUser {
    /** The place is the connection, or the route of a connectionless message. */
    interface Handler {
        void onMessage(int place, RanapPduDecoder pdu);
    }

    private static final int TYPES = MessageType.UNKNOWN.ordinal() + 1;

    final ProtocolErrors errors;

    private final CoreNetwork core;
    private final RanapPduDecoder pdu;
    private final @Nullable Handler[] onConnection = new Handler[TYPES];
    private final @Nullable Handler[] connectionless = new Handler[TYPES];
    private final UnsafeBuffer current = new UnsafeBuffer(0, 0);
    private final Rule transferSyntax;
    private final Rule abstractSyntax;
    private final Rule misdirected;
    private final Rule malformedSccp;
    private final Bits edited;
    private final OverheardMessages overheard;
    private final UnexpectedMessages unexpected;

    /** Whose message is being handled. */
    private int ue;

    private DirectBuffer source = current;
    private int sourceOffset;
    private int sourceLength;

    private boolean handling;
    private boolean excusing;
    private boolean ownerless;

    Inbox(CoreNetwork core) {
        this.core = core;
        errors = new ProtocolErrors(core.outbox, core.network.plmn(), -1);
        pdu = errors.pdu();
        overheard = new OverheardMessages(pdu);
        unexpected = new UnexpectedMessages(core.catalog, core::stats);

        edited = core.transport.connections().bits(1);
        transferSyntax = core.rule("transfer-syntax-error", "10.2");
        abstractSyntax = core.rule("abstract-syntax-error", "10.3");
        misdirected = core.rule("message-not-for-the-core", "10.4");
        malformedSccp = core.rule("malformed-sccp", "6");
    }

    void on(MessageType type, Handler handler) {
        onConnection[type.ordinal()] = handler;
        pdu.prepare(type);
    }

    void onUnitData(MessageType type, Handler handler) {
        connectionless[type.ordinal()] = handler;
        pdu.prepare(type);
    }

    void onOverheard(MessageType type, OverheardMessages.Handler handler) {
        overheard.on(type, handler);
    }

    @Override
    public void onOverheard(int route, DirectBuffer buffer, int offset, int length) {
        core.clock.onEvent();
        overheard.handle(route, buffer, offset, length);
        core.flows.run();
    }

    @Override
    public void onConnectionless(int route, DirectBuffer buffer, int offset, int length) {
        receive(route, NONE, buffer, offset, length);
    }

    @Override
    public void onData(int connection, DirectBuffer buffer, int offset, int length) {
        receive(core.transport.route(connection), connection, buffer, offset, length);
        if (core.transport.isUsers(connection) && core.connections.ue(connection) == NONE) {
            // The RNC opened it, and no flow has taken it.
            core.transport.release(connection);
        }
    }

    private void receive(int route, int connection, DirectBuffer buffer, int offset, int length) {
        core.clock.onEvent();
        if (source != buffer) {
            source = buffer;
        }
        sourceOffset = offset;
        sourceLength = length;
        handling = true;
        ownerless = false;
        ue = connection == NONE ? NONE : core.connections.ue(connection);
        core.history.onMessage(ue, false, route, buffer, offset, length);
        boolean opening = ue == NONE && connection != NONE;
        ProtocolErrors.Verdict verdict = errors.receive(route, connection, buffer, offset, length);
        if (verdict == ProtocolErrors.Verdict.PROCEED) {
            dispatch(route, connection);
        } else if (verdict == ProtocolErrors.Verdict.IGNORE) {
            unexpected(Reason.UNKNOWN_PROCEDURE);
        } else if (verdict == ProtocolErrors.Verdict.UNREADABLE) {
            transferSyntax.breach();
        } else {
            onRejected(connection);
        }
        if (opening && core.transport.isUsers(connection) && core.connections.ue(connection) != NONE) {
            ue = core.connections.ue(connection);
            core.history.onMessage(ue, false, route, buffer, offset, length);
            if (ownerless) {
                core.history.attribute(ue);
            }
        }
        handling = false;
        core.flows.run();
    }

    private void dispatch(int route, int connection) {
        MessageType type = pdu.messageType();
        Handler handler = (connection == NONE ? connectionless : onConnection)[type.ordinal()];
        if (pdu.ieErrors().count() > 0 && lacksMandatoryIe()) {
            abstractSyntax.breach();
        }
        if (handler == null) {
            onUnhandled();
        } else if (connection != NONE && !isWanted(connection, type)) {
            if (core.connections.isRetired(connection) && type != MessageType.INITIAL_UE_MESSAGE) {
                unexpected.countCrossing();
            } else {
                unexpected(Reason.WRONG_STATE);
            }
        } else if (!core.transactions.hasRoom()) {
            core.stats().increment(Count.TABLE_FULL);
        } else if (connection == NONE || !core.procedures.errorIndication.isReportOfFault(connection, pdu)) {
            excusing = edited.get(connection) != 0;
            try {
                handler.onMessage(connection == NONE ? route : connection, pdu);
            } catch (CodecException e) {
                // The message lacks an IE that its criticality lets it lack, but that the procedure cannot do without.
                errors.reject(CauseProtocol.SEMANTIC_ERROR);
                failProcedure(connection);
            }
            excusing = false;
        }
        if (connection == NONE || core.transport.isUsers(connection)) {
            errors.done();
        }
    }

    private boolean lacksMandatoryIe() {
        for (int i = 0; i < pdu.ieErrors().count(); i++) {
            if (pdu.ieErrors().kind(i) == IeErrors.Kind.MISSING) {
                return true;
            }
        }
        return false;
    }

    private void onUnhandled() {
        if (errors.unhandled()) {
            misdirected.breach();
        } else {
            unexpected(Reason.UNKNOWN_PROCEDURE);
        }
    }

    /** Iu Release takes precedence over whatever crosses it. */
    private boolean isWanted(int connection, MessageType type) {
        if (core.connections.ue(connection) == NONE) {
            return type == MessageType.INITIAL_UE_MESSAGE;
        }
        if (core.connections.isRetired(connection)) {
            return type == MessageType.IU_RELEASE_COMPLETE || type == MessageType.ERROR_INDICATION;
        }
        return type != MessageType.INITIAL_UE_MESSAGE;
    }

    private void onRejected(int connection) {
        abstractSyntax.breach();
        failProcedure(connection);
    }

    private void failProcedure(int connection) {
        if (connection != NONE && pdu.kind() != MessageKind.INITIATING_MESSAGE) {
            int transaction = core.transactions.findByCode(pdu.procedureCode(), connection);
            if (transaction != NONE) {
                core.transactions.procedure(transaction).onProtocolError(transaction, Causes.BAD_ANSWER);
            }
        }
    }

    @Override
    public void onDisconnected(int connection, Disconnection cause) {
        if (core.connections.ue(connection) != NONE) {
            core.clock.onEvent();
            core.connections.lose(connection, Causes.of(cause));
            core.flows.run();
        }
    }

    @Override
    public boolean isInUse(int connection) {
        return core.connections.ue(connection) != NONE;
    }

    @Override
    public void onUnreachable(int route) {
        core.clock.onEvent();
        core.procedures.reset.onUnreachable(route);
        core.flows.run();
    }

    @Override
    public void onWaitingDataSent(int connection) {
        core.clock.onEvent();
        core.transactions.restartTimers(connection);
    }

    @Override
    public void onStrayData(boolean isBeingReleased, DirectBuffer buffer, int offset, int length) {
        unexpected.countStray(isBeingReleased, buffer, offset, length);
    }

    @Override
    public void onMalformed(DirectBuffer buffer, int offset, int length) {
        if (malformedSccp.isOn()) {
            core.meter().violate(malformedSccp.entry(), buffer, offset, length);
        }
    }

    /** The PDU being handled is of no use. */
    void unexpected(Reason reason) {
        unexpected.count(pdu.messageType(), reason);
    }

    /** The PDU being handled, as it came. */
    DirectBuffer current() {
        current.wrap(source, sourceOffset, sourceLength);
        return current;
    }

    /** A breach that shows by a timer has no PDU. */
    void blame(Catalog.Rule rule) {
        if (!excusing && core.meter().violate(rule, source, sourceOffset, handling ? sourceLength : 0)) {
            // The first message of a connection is judged before its UE is known.
            ownerless = ue == NONE;
            if (!ownerless) {
                core.history.attribute(ue);
            }
        }
    }

    /** The profile has changed a request under its procedure, which can then no longer judge the answers. */
    void excuse(int connection) {
        edited.set(connection, 1);
    }
}
