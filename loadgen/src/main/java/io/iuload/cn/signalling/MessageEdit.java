package io.iuload.cn.signalling;

import io.iuload.flow.Step;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.MessageType;

/** What an option of a step, such as {@code ies}, does to the message in the outbox just before it is sent. */
public interface MessageEdit {
    /** The connection is {@link io.iuload.table.Table#NONE} for a connectionless message. */
    void apply(Step step, int ue, int connection);

    /** Compiles the option for one step. */
    interface Parser {
        MessageEdit parse(YamlNode option, Step step, MessageType type);
    }

    /** An option that any step may have if it sends a message, or only if it sends one on an open connection. */
    record Option(String name, boolean needsConnection, Parser parser) {}
}
