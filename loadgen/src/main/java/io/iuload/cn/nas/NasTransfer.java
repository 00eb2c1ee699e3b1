package io.iuload.cn.nas;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.EventCounter;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Procedure;
import io.iuload.flow.Transactions;
import io.iuload.iu.Outbox;
import io.iuload.nas.NasReader;
import io.iuload.nas.NasType;
import io.iuload.nas.NasWriter;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.Sapi;
import io.iuload.ranap.StringView;
import io.iuload.table.Bits;
import org.jspecify.annotations.Nullable;

/** Carries NAS messages in Direct Transfers: out to the UE, and in to the procedure that has registered for each. */
final class NasTransfer {
    /** Returns false if the message fits nothing that the procedure is doing. */
    interface Handler {
        boolean onMessage(int connection, NasReader message);
    }

    private final Outbox outbox;
    private final Transactions transactions;
    private final Connections connections;

    private final NasReader reader = new NasReader();
    private final @Nullable Handler[] handlers = new Handler[NasType.COUNT];

    /** Of a UE: the send sequence number of its last message in the CS domain, if that had one. */
    private final Bits hasLastNumber;

    private final Bits lastNumber;
    private final EventCounter duplicates;
    private final EventCounter malformed;

    NasTransfer(Definitions definitions, Outbox outbox, Transactions transactions, Ues ues, Connections connections) {
        this.outbox = outbox;
        this.transactions = transactions;
        this.connections = connections;
        hasLastNumber = ues.table().bits(1);
        lastNumber = ues.table().bits(3);
        duplicates = definitions.event("nas-duplicates");
        malformed = definitions.event("nas-malformed");
        outbox.prepare(MessageType.DIRECT_TRANSFER);
    }

    void on(Handler handler, NasType... types) {
        for (NasType type : types) {
            if (handlers[type.ordinal()] != null) {
                throw new IllegalStateException(type + " has two handlers");
            }
            handlers[type.ordinal()] = handler;
        }
    }

    /** The message is the first of its connection. */
    void onOpened(int connection, NasReader message) {
        if (connections.domain(connection) == Domain.CS) {
            keepNumber(connections.ue(connection), message.sequenceNumber());
        }
    }

    private void keepNumber(int ue, int number) {
        hasLastNumber.set(ue, number == NasReader.ABSENT ? 0 : 1);
        lastNumber.set(ue, Math.max(number, 0));
    }

    /** Returns whether the message has been dealt with. */
    boolean receive(int connection, StringView octets) {
        NasType type = reader.wrap(octets);
        int ue = connections.ue(connection);
        Domain domain = connections.domain(connection);
        if (domain == Domain.CS && reader.sequenceNumber() != NasReader.ABSENT) {
            // A UE sends its last message again after a change of channel (TS 24.007, 11.2.3.2.3).
            if (hasLastNumber.get(ue) != 0 && lastNumber.get(ue) == reader.sequenceNumber()) {
                duplicates.note();
                return true;
            }
            keepNumber(ue, reader.sequenceNumber());
        }
        if (type == NasType.MALFORMED) {
            malformed.note();
        }
        Handler handler = handlers[type.ordinal()];
        return handler != null && type.domain() == domain && handler.onMessage(connection, reader);
    }

    /** Puts the message into the outbox, in a Direct Transfer. */
    void load(NasWriter message) {
        outbox.begin()
                .directTransfer()
                .protocolIes()
                .nasPdu(message.buffer(), 0, message.length())
                .sapi(Sapi.SAPI_0);
    }

    void send(int connection, NasWriter message) {
        load(message);
        outbox.send(connection);
    }

    /** Ends the transaction that a message answers. Returns whether there was one. */
    boolean answer(Procedure procedure, int connection, int cause) {
        int transaction = connections.transaction(procedure, connection);
        if (transaction != NONE) {
            transactions.end(transaction, cause);
        }
        return transaction != NONE;
    }
}
