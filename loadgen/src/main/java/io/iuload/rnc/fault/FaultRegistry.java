package io.iuload.rnc.fault;

import io.iuload.ranap.MessageType;
import io.iuload.rnc.dispatch.Handlers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;

/** Takes the ways to break each rule, and keeps only those of the rules that the profile names. */
public final class FaultRegistry {
    /** Changes, drops or adds to a message that the RNC is about to send. */
    interface Edit {
        void apply(OutgoingMessage message);
    }

    private final BrokenRules rules;
    private final Handlers handlers;
    private final Map<MessageType, List<Edit>> edits;

    FaultRegistry(BrokenRules rules, Handlers handlers, Map<MessageType, List<Edit>> edits) {
        this.rules = rules;
        this.handlers = handlers;
        this.edits = edits;
    }

    boolean breaks(String rule) {
        return rules.breaks(rule);
    }
    /** The edits of one type of message are applied in the order in which they were registered. */
    void edit(String rule, MessageType sent, Edit edit) {
        if (rules.breaks(rule)) {
            edits.computeIfAbsent(sent, type -> new ArrayList<>()).add(edit);
        }
    }

    void wrapHandler(String rule, MessageType received, UnaryOperator<Handlers.Handler> wrapper) {
        if (rules.breaks(rule)) {
            handlers.wrap(received, wrapper);
        }
    }
    /** Does something to a connection just before the RNC handles a message on it. */
    void before(String rule, MessageType received, IntConsumer action) {
        wrapHandler(rule, received, handler -> (connection, pdu) -> {
            action.accept(connection);
            handler.onMessage(connection, pdu);
        });
    }
    /** Does something to a connection just after the RNC has started the named procedure on it. */
    void afterStart(String rule, String procedure, IntConsumer action) {
        if (rules.breaks(rule)) {
            handlers.wrapStart(procedure, start -> (connection, flags) -> {
                start.start(connection, flags);
                action.accept(connection);
            });
        }
    }
}
