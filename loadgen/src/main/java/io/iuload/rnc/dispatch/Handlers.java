package io.iuload.rnc.dispatch;

import io.iuload.iu.OverheardMessages;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The handler of each message, and the action of each procedure that the RNC can start. None can replace another. */
public final class Handlers {
    /** Handles a decoded message. */
    public interface Handler {
        /** The first argument is the connection, or the route if the message is connectionless. */
        void onMessage(int connectionOrRoute, RanapPduDecoder pdu);
    }

    /** Accepts a message that needs neither action nor answer. */
    public static final Handler IGNORE = (connectionOrRoute, pdu) -> {};

    private static final int TYPES = MessageType.UNKNOWN.ordinal() + 1;

    private final RanapPduDecoder decoder;
    private final RncInitiatedProcedures initiated;
    private final OverheardMessages overheard;
    private final @Nullable Handler[] connectionOriented = new Handler[TYPES];
    private final @Nullable Handler[] connectionless = new Handler[TYPES];

    public Handlers(RanapPduDecoder decoder, RncInitiatedProcedures initiated) {
        this.decoder = decoder;
        this.initiated = initiated;
        overheard = new OverheardMessages(decoder);
    }

    public void on(MessageType type, Handler handler) {
        add(connectionOriented, type, handler);
    }

    public void onConnectionless(MessageType type, Handler handler) {
        add(connectionless, type, handler);
    }
    /** Registers for a connectionless message that another worker answers. */
    public void onOverheard(MessageType type, OverheardMessages.Handler handler) {
        overheard.on(type, handler);
    }
    /** Registers a procedure that a cue from the core or the setting {@code starts} can start by this name. */
    public void onStart(String name, RncInitiatedProcedures.Action action) {
        initiated.add(name, action, true);
    }
    /** Registers a procedure that only a cue can start, because it needs the cue's flags. */
    public void onCue(String name, RncInitiatedProcedures.Action action) {
        initiated.add(name, action, false);
    }
    /** Puts a wrapper around the handler that a connection-oriented message already has. */
    public void wrap(MessageType type, UnaryOperator<Handler> wrapper) {
        Handler handler = connectionOriented[type.ordinal()];
        if (handler == null) {
            throw new IllegalStateException(type + " has no handler to wrap");
        }
        connectionOriented[type.ordinal()] = wrapper.apply(handler);
    }
    /** Puts a wrapper around the action that is already registered by this name. */
    public void wrapStart(String name, UnaryOperator<RncInitiatedProcedures.Action> wrapper) {
        initiated.wrap(name, wrapper);
    }

    private void add(@Nullable Handler[] table, MessageType type, Handler handler) {
        if (table[type.ordinal()] != null) {
            throw new IllegalStateException(type + " has two handlers");
        }
        table[type.ordinal()] = handler;
        decoder.prepare(type);
    }

    @Nullable
    Handler find(MessageType type, boolean hasConnection) {
        return (hasConnection ? connectionOriented : connectionless)[type.ordinal()];
    }

    OverheardMessages overheard() {
        return overheard;
    }
}
