package io.iuload.ranap;

import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes RANAP-PDU, which encloses every message. Its record starts like that of a CHOICE. The next slot holds the
 * procedure code and the criticality, and the last holds the decoded message.
 */
public abstract class PduDecoder extends ChoiceDecoder {
    static final String NAME = "RANAP-PDU";
    static final int MESSAGE = 3;

    private static final int HEADER = 2;

    private final StringView contents = new StringView(reader);
    private final @Nullable Decoder[] messages = new Decoder[MessageType.UNKNOWN.ordinal() + 1];
    private int type = MessageType.UNKNOWN.ordinal();

    PduDecoder() {
        super(null, MessageKind.COUNT, MessageKind.COUNT);
    }

    final void read(DirectBuffer buffer, int offset, int length) {
        type = MessageType.UNKNOWN.ordinal();
        begin(buffer, offset, length, NAME);
        int record = reader.reserve(MESSAGE + 1);
        MessageType found = MessageType.UNKNOWN;
        if (reader.readBit(NAME)) {
            reader.set(record, reader.readAdditionIndex(MessageKind.COUNT, NAME));
        } else {
            int kind = (int) reader.readBits(2, NAME);
            int code = (int) reader.readAlignedNumber(8, 0, 255, "RANAP-PDU.procedureCode");
            reader.set(record, kind);
            reader.set(record + HEADER, (long) code << 2 | reader.readNumber(2, 0, 2, "RANAP-PDU.criticality"));
            found = MessageType.of(MessageKind.of(kind), code);
        }
        long message = reader.readOpenType("RANAP-PDU.value");
        reader.set(record + 1, message);
        if (found != MessageType.UNKNOWN) {
            long outer = reader.enter(message);
            reader.set(record + MESSAGE, readMessage(found));
            reader.leave(outer, found.toString());
        }
        reader.end(NAME);
        type = found.ordinal();
        at = record;
    }

    abstract long readMessage(MessageType type);

    abstract Decoder create(MessageType type);

    abstract Decoder message(MessageType type);

    /** Makes the flyweights of a message now. Otherwise they are made when it is first read. */
    public final void prepare(MessageType type) {
        flyweight(type);
    }

    final Decoder flyweight(MessageType type) {
        Decoder message = messages[type.ordinal()];
        if (message == null) {
            message = create(type);
            messages[type.ordinal()] = message;
        }
        return message;
    }

    final long slotOf(MessageType expected) {
        if (type != expected.ordinal()) {
            throw reader.absent(expected.toString());
        }
        return reader.get(at + MESSAGE);
    }

    /**
     * Returns {@link MessageType#UNKNOWN} for an unknown procedure, or for an outcome that the procedure does not have.
     */
    public final MessageType messageType() {
        return MessageType.at(type);
    }

    public final MessageKind kind() {
        header();
        return MessageKind.of(index());
    }

    public final int procedureCode() {
        return header() >>> 2;
    }

    public final Criticality criticality() {
        return Criticality.of(header() & 3);
    }

    public final IeErrors ieErrors() {
        return reader.ieErrors;
    }

    /** Returns the encoded message. */
    public final StringView contents() {
        return contents.select(reader.get(at + 1));
    }

    private int header() {
        if (hasUnknownAddition()) {
            throw reader.absent("RANAP-PDU.procedureCode");
        }
        return (int) reader.get(at + HEADER);
    }

    @Override
    final void appendJer(JerWriter out) {
        out.beginObject();
        if (hasUnknownAddition()) {
            appendUnknownAdditions(out);
        } else {
            out.name(kind().toString()).beginObject();
            out.name("procedureCode").number(procedureCode());
            out.name("criticality").text(criticality()).name("value");
            if (messageType() == MessageType.UNKNOWN) {
                out.octets(contents());
            } else {
                message(messageType()).appendJer(out);
            }
            out.endObject();
        }
        out.endObject();
    }
}
