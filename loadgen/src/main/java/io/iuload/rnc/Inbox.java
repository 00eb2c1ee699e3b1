package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.OverheardMessages;
import io.iuload.iu.ProtocolErrors;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.transport.Disconnection;
import io.iuload.transport.TransportUser;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Takes what the core sends through {@link Delays}, and then to the procedure that registered for it. */
final class Inbox implements TransportUser {
    /** The place is the connection, or the route of a connectionless message. */
    interface Handler {
        void onMessage(int place, RanapPduDecoder pdu);
    }

    private static final int TYPES = MessageType.UNKNOWN.ordinal() + 1;

    final ProtocolErrors errors;
    final Delays delays;

    private final Rnc rnc;
    private final OverheardMessages overheard;
    private final @Nullable Handler[] onConnection = new Handler[TYPES];
    private final @Nullable Handler[] connectionless = new Handler[TYPES];

    Inbox(Rnc rnc) {
        this.rnc = rnc;
        errors = new ProtocolErrors(rnc.outbox, rnc.plmn, rnc.identity.id());
        errors.misbehave(
                rnc.settings.breaks("faulty-message-not-reported"),
                rnc.settings.breaks("criticality-diagnostics-missing"),
                rnc.settings.breaks("error-indication-answered"));
        delays = new Delays(rnc);
        overheard = new OverheardMessages(errors.pdu());
    }

    void on(MessageType type, Handler handler) {
        onConnection[type.ordinal()] = handler;
        errors.pdu().prepare(type);
    }

    void onUnitData(MessageType type, Handler handler) {
        connectionless[type.ordinal()] = handler;
        errors.pdu().prepare(type);
    }

    void onOverheard(MessageType type, OverheardMessages.Handler handler) {
        overheard.on(type, handler);
    }

    @Override
    public void onOverheard(int route, DirectBuffer buffer, int offset, int length) {
        rnc.clock.onEvent();
        if (!delays.defer(route, Delays.OVERHEARD, buffer, offset, length)) {
            handleOverheard(route, buffer, offset, length);
        }
    }

    void handleOverheard(int route, DirectBuffer buffer, int offset, int length) {
        overheard.handle(route, buffer, offset, length);
    }

    @Override
    public void onConnectionless(int route, DirectBuffer buffer, int offset, int length) {
        rnc.clock.onEvent();
        if (!delays.defer(route, NONE, buffer, offset, length)) {
            handle(route, NONE, buffer, offset, length);
        }
    }

    @Override
    public void onData(int connection, DirectBuffer buffer, int offset, int length) {
        rnc.clock.onEvent();
        int route = rnc.transport.route(connection);
        if (!delays.defer(route, rnc.transport.reference(connection), buffer, offset, length)) {
            handle(route, connection, buffer, offset, length);
        }
    }

    @Override
    public void onDisconnected(int connection, Disconnection cause) {
        rnc.observer.onReleased(connection, Causes.of(cause), false);
        rnc.forget(connection);
    }

    @Override
    public boolean isInUse(int connection) {
        return rnc.ues.of(connection) != NONE;
    }

    @Override
    public void onUnreachable(int route) {
        rnc.observer.onUnreachable(route);
    }

    @Override
    public void onStrayData(boolean isBeingReleased, DirectBuffer buffer, int offset, int length) {
        rnc.observer.onStrayData(isBeingReleased, buffer, offset, length);
    }

    @Override
    public void onMalformed(DirectBuffer buffer, int offset, int length) {
        rnc.observer.onMessage(NONE, buffer, offset, length);
        rnc.observer.onFault(Observer.Fault.MALFORMED_SCCP);
    }

    void handle(int route, int connection, DirectBuffer buffer, int offset, int length) {
        rnc.observer.onMessage(connection, buffer, offset, length);
        ProtocolErrors.Verdict verdict = errors.receive(route, connection, buffer, offset, length);
        if (verdict != ProtocolErrors.Verdict.PROCEED) {
            rnc.observer.onFault(
                    switch (verdict) {
                        case UNREADABLE -> Observer.Fault.TRANSFER_SYNTAX;
                        case REJECTED -> Observer.Fault.ABSTRACT_SYNTAX;
                        default -> Observer.Fault.UNKNOWN_PROCEDURE;
                    });
            return;
        }
        MessageType type = errors.pdu().messageType();
        Handler handler = (connection == NONE ? connectionless : onConnection)[type.ordinal()];
        if (handler == null) {
            rnc.observer.onFault(errors.unhandled() ? Observer.Fault.MISDIRECTED : Observer.Fault.UNKNOWN_PROCEDURE);
        } else if (connection == NONE || rnc.ues.of(connection) != NONE || needsNoUe(type)) {
            try {
                if (rnc.userPlane.holds(route, connection, errors.pdu(), buffer, offset, length)) {
                    return;
                }
                handler.onMessage(connection == NONE ? route : connection, errors.pdu());
            } catch (CodecException e) {
                // The message lacks an IE that its criticality lets it lack, but that the procedure cannot do without.
                errors.reject(CauseProtocol.SEMANTIC_ERROR);
            }
        }
        if (connection == NONE || rnc.transport.isUsers(connection)) {
            errors.done();
        }
    }

    private static boolean needsNoUe(MessageType type) {
        return type == MessageType.RELOCATION_REQUEST || type == MessageType.IU_RELEASE_COMMAND;
    }
}
