package io.iuload.rnc.dispatch;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.ProtocolErrors;
import io.iuload.ranap.CauseProtocol;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.MessageType;
import io.iuload.rnc.state.RncListener;
import io.iuload.rnc.state.RncListener.ProtocolError;
import io.iuload.rnc.state.UeContexts;
import io.iuload.table.Table;
import io.iuload.transport.Transport;
import org.agrona.DirectBuffer;

/** Decodes a message, treats its errors as clause 10 asks, and calls its handler. */
public final class Dispatcher {
    private final Transport transport;
    private final ProtocolErrors errors;
    private final Handlers handlers;
    private final UeContexts ues;
    private final UserPlaneProbe userPlane;
    private final RncListener listener;

    public Dispatcher(
            Transport transport,
            ProtocolErrors errors,
            Handlers handlers,
            UeContexts ues,
            UserPlaneProbe userPlane,
            RncListener listener) {
        this.transport = transport;
        this.errors = errors;
        this.handlers = handlers;
        this.ues = ues;
        this.userPlane = userPlane;
        this.listener = listener;
    }
    /** The connection is {@link Table#NONE} for a connectionless message. */
    void dispatch(int route, int connection, DirectBuffer buffer, int offset, int length) {
        listener.onMessage(connection, buffer, offset, length);
        ProtocolErrors.Verdict verdict = errors.receive(route, connection, buffer, offset, length);
        if (verdict != ProtocolErrors.Verdict.PROCEED) {
            listener.onProtocolError(
                    switch (verdict) {
                        case UNREADABLE -> ProtocolError.TRANSFER_SYNTAX;
                        case REJECTED -> ProtocolError.ABSTRACT_SYNTAX;
                        default -> ProtocolError.UNKNOWN_PROCEDURE;
                    });
            return;
        }
        MessageType type = errors.pdu().messageType();
        Handlers.Handler handler = handlers.find(type, connection != NONE);
        if (handler == null) {
            listener.onProtocolError(errors.unhandled() ? ProtocolError.MISDIRECTED : ProtocolError.UNKNOWN_PROCEDURE);
        } else if (connection == NONE || ues.of(connection) != NONE || needsNoUe(type)) {
            try {
                if (userPlane.defer(route, connection, errors.pdu(), buffer, offset, length)) {
                    return;
                }
                handler.onMessage(connection == NONE ? route : connection, errors.pdu());
            } catch (CodecException e) {
                // The message lacks an IE that its criticality lets it lack, but that the procedure cannot do without.
                errors.reject(CauseProtocol.SEMANTIC_ERROR);
            }
        }
        if (connection == NONE || transport.isUsers(connection)) {
            errors.done();
        }
    }

    void dispatchOverheard(int route, DirectBuffer buffer, int offset, int length) {
        handlers.overheard().handle(route, buffer, offset, length);
    }

    private static boolean needsNoUe(MessageType type) {
        return type == MessageType.RELOCATION_REQUEST || type == MessageType.IU_RELEASE_COMMAND;
    }
}
