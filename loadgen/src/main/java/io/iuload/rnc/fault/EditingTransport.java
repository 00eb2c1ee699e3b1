package io.iuload.rnc.fault;

import io.iuload.iu.Outbox;
import io.iuload.iu.UnexpectedMessages;
import io.iuload.ranap.MessageType;
import io.iuload.table.Table;
import io.iuload.transport.Loss;
import io.iuload.transport.Transport;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Stands between the procedures and the real transport, and applies the edits to each message that is sent. */
final class EditingTransport extends ForwardingTransport {
    private final Outbox wire;
    private final Map<MessageType, List<FaultRegistry.Edit>> edits;
    private final OutgoingMessage message;

    /** The outbox sends on the real transport. */
    EditingTransport(Transport real, Outbox wire, Map<MessageType, List<FaultRegistry.Edit>> edits) {
        super(real);
        this.wire = wire;
        this.edits = edits;
        message = new OutgoingMessage(wire);
    }

    @Override
    public void open(int connection, DirectBuffer pdu, int offset, int length) {
        if (edit(connection, pdu, offset, length)) {
            wire.connect(connection);
        }
    }

    @Override
    public void send(int connection, DirectBuffer pdu, int offset, int length) {
        if (edit(connection, pdu, offset, length)) {
            wire.send(connection);
        }
    }

    @Override
    public @Nullable Loss sendConnectionless(int route, DirectBuffer pdu, int offset, int length) {
        return edit(Table.NONE, pdu, offset, length)
                ? super.sendConnectionless(route, wire.buffer(), 0, wire.length())
                : null;
    }
    /** Leaves the edited message in the outbox of the wire, and returns whether it is still to be sent. */
    private boolean edit(int connection, DirectBuffer pdu, int offset, int length) {
        message.wrap(connection, pdu, offset, length);
        List<FaultRegistry.Edit> applicable =
                edits.getOrDefault(UnexpectedMessages.typeOf(pdu, offset, length), List.of());
        for (int i = 0; i < applicable.size(); i++) {
            applicable.get(i).apply(message);
        }
        return message.loadUnlessDropped();
    }
}
