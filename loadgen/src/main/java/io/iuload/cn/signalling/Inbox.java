package io.iuload.cn.signalling;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.state.Connections;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.OverheardMessages;
import io.iuload.iu.ProtocolErrors;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.metrics.Count;
import io.iuload.metrics.Meter;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.IeErrors;
import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.transport.Transport;
import java.util.function.IntConsumer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Decodes what the RNCs send, and hands each message to the procedure that has registered for it. */
public final class Inbox {
    /** The place is the connection, or the route of a connectionless message. The decoder is reused. */
    public interface Handler {
        void onMessage(int place, RanapPduDecoder pdu);
    }

    /** Returns true for a message that it has dealt with, and that no procedure is to get. */
    public interface Filter {
        boolean takes(int connection, RanapPduDecoder pdu);
    }

    private static final int TYPES = MessageType.UNKNOWN.ordinal() + 1;

    private final ReceivedMessage received;
    private final Transport transport;
    private final Transactions transactions;
    private final Connections connections;
    private final Meter meter;

    private final ProtocolErrors errors;
    private final RanapPduDecoder pdu;
    private final @Nullable Handler[] onConnection = new Handler[TYPES];
    private final @Nullable Handler[] connectionless = new Handler[TYPES];
    private final OverheardMessages overheard;
    private final Rule transferSyntax;
    private final Rule abstractSyntax;
    private final Rule misdirected;
    private final Rule malformedSccp;
    private IntConsumer unreachable = route -> {};
    private @Nullable Filter filter;

    public Inbox(
            Definitions definitions,
            ReceivedMessage received,
            Transport transport,
            Transactions transactions,
            Connections connections,
            Meter meter) {
        this.received = received;
        this.transport = transport;
        this.transactions = transactions;
        this.connections = connections;
        this.meter = meter;
        errors = received.errors();
        pdu = errors.pdu();
        overheard = new OverheardMessages(pdu);
        transferSyntax = definitions.rule("transfer-syntax-error", "10.2");
        abstractSyntax = definitions.rule("abstract-syntax-error", "10.3");
        misdirected = definitions.rule("message-not-for-the-core", "10.4");
        malformedSccp = definitions.rule("malformed-sccp", "6");
    }

    void onMessage(MessageType type, Handler handler) {
        add(onConnection, type, handler);
    }

    void onUnitData(MessageType type, Handler handler) {
        add(connectionless, type, handler);
    }

    private void add(@Nullable Handler[] handlers, MessageType type, Handler handler) {
        if (handlers[type.ordinal()] != null) {
            throw new IllegalStateException(type + " has two handlers");
        }
        handlers[type.ordinal()] = handler;
        pdu.prepare(type);
    }

    void onOverheard(MessageType type, OverheardMessages.Handler handler) {
        overheard.on(type, handler);
    }

    void onUnreachable(IntConsumer handler) {
        unreachable = unreachable.andThen(handler);
    }

    void filter(Filter only) {
        if (filter != null) {
            throw new IllegalStateException("there are two filters");
        }
        filter = only;
    }

    /** The connection is {@link Table#NONE} for a connectionless message. */
    public void receive(int route, int connection, DirectBuffer buffer, int offset, int length) {
        int ue = connection == NONE ? NONE : connections.ue(connection);
        received.begin(ue, route, buffer, offset, length);
        ProtocolErrors.Verdict verdict = errors.receive(route, connection, buffer, offset, length);
        if (verdict == ProtocolErrors.Verdict.PROCEED) {
            dispatch(route, connection);
        } else if (verdict == ProtocolErrors.Verdict.IGNORE) {
            received.countUnexpected(Reason.UNKNOWN_PROCEDURE);
        } else if (verdict == ProtocolErrors.Verdict.UNREADABLE) {
            transferSyntax.breach();
        } else {
            onRejected(connection);
        }
        if (ue == NONE && connection != NONE && transport.isUsers(connection) && connections.ue(connection) != NONE) {
            received.onOwnerFound(connections.ue(connection), route);
        }
        received.end();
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
            if (connections.isRetired(connection) && type != MessageType.INITIAL_UE_MESSAGE) {
                received.unexpected().countCrossing();
            } else {
                received.countUnexpected(Reason.WRONG_STATE);
            }
        } else if (!transactions.hasRoom()) {
            meter.current().increment(Count.TABLE_FULL);
        } else if (connection == NONE || filter == null || !filter.takes(connection, pdu)) {
            received.enterProcedure(connection);
            try {
                handler.onMessage(connection == NONE ? route : connection, pdu);
            } catch (CodecException e) {
                // The message lacks an IE that its criticality lets it lack, but that the procedure cannot do without.
                errors.reject(CauseProtocol.SEMANTIC_ERROR);
                failProcedure(connection);
            }
            received.leaveProcedure();
        }
        if (connection == NONE || transport.isUsers(connection)) {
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
            received.countUnexpected(Reason.UNKNOWN_PROCEDURE);
        }
    }

    /** Iu Release takes precedence over whatever crosses it. */
    private boolean isWanted(int connection, MessageType type) {
        if (connections.ue(connection) == NONE) {
            return type == MessageType.INITIAL_UE_MESSAGE;
        }
        if (connections.isRetired(connection)) {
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
            int transaction = connections.transactionByCode(pdu.procedureCode(), connection);
            if (transaction != NONE) {
                transactions.procedure(transaction).reportProtocolError(transaction, Causes.BAD_ANSWER);
            }
        }
    }

    public void overhear(int route, DirectBuffer buffer, int offset, int length) {
        overheard.handle(route, buffer, offset, length);
    }

    public void reportUnreachable(int route) {
        unreachable.accept(route);
    }

    /** For data on a connection that is gone, or that the transport is releasing. */
    public void countStray(boolean isBeingReleased, DirectBuffer buffer, int offset, int length) {
        received.unexpected().countStray(isBeingReleased, buffer, offset, length);
    }

    /** For a message that the transport could not read. */
    public void countMalformed(DirectBuffer buffer, int offset, int length) {
        if (malformedSccp.isOn()) {
            meter.countViolation(malformedSccp.entry(), buffer, offset, length);
        }
    }
}
