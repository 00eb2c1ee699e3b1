package io.iuload.ranap;

import java.util.Arrays;
import java.util.List;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Encodes RANAP-PDU, which encloses every message. */
public abstract class PduEncoder extends ChoiceEncoder {
    private static final int FROM_TABLE = -1;

    private final int end;
    private final @Nullable Encoder[] messages = new Encoder[MessageType.UNKNOWN.ordinal() + 1];
    private int criticality;

    PduEncoder(int end) {
        super(new PerWriter(), 0);
        this.end = end;
    }

    final void beginPdu() {
        beginChoice(end);
        criticality = FROM_TABLE;
    }

    /** Gives the message that is begun next this criticality instead of its procedure's. */
    public final void nextCriticality(Criticality value) {
        criticality = value.ordinal();
    }

    /** Writes a message that is already encoded, such as one of an unknown procedure. */
    public final void unknownMessage(
            MessageKind kind, int procedureCode, Criticality value, DirectBuffer source, int offset, int length) {
        writer.checkValue(procedureCode, 0, 255, "RANAP-PDU.procedureCode");
        nextCriticality(value);
        beginMessage(end, kind.ordinal(), procedureCode, 0);
        writer.writeUnboundedString(source, offset, length, 8, "RANAP-PDU.value");
    }

    /** Writes an alternative of RANAP-PDU that a later release might add. Such alternatives are numbered from 0. */
    public final void unknownAddition(int number, DirectBuffer source, int offset, int length) {
        writeUnknownAddition(end, 0, number, source, offset, length, PduDecoder.NAME);
    }

    final void beginMessage(int offset, int kind, int procedureCode, int tableCriticality) {
        choose(offset);
        writer.put(kind << 15 | procedureCode << 2 | (criticality == FROM_TABLE ? tableCriticality : criticality), 18);
    }

    abstract Encoder create(MessageType type);

    /** Makes the flyweights of a message now. Otherwise they are made when it is first begun. */
    public final void prepare(MessageType type) {
        flyweight(type);
    }

    final Encoder flyweight(MessageType type) {
        Encoder message = messages[type.ordinal()];
        if (message == null) {
            message = create(type);
            messages[type.ordinal()] = message;
        }
        return message;
    }

    /** Begins a message of a type that is known only at run time, usually for {@link #fromJer}. */
    public abstract Encoder message(MessageType type);

    @Override
    final void readJer(JerValue value) {
        List<String> kinds =
                Arrays.stream(MessageKind.values()).map(MessageKind::toString).toList();
        String alternative = value.alternative(kinds, true);
        JerValue envelope = value.member(alternative);
        if (!kinds.contains(alternative)) {
            DirectBuffer octets = envelope.asOctets();
            unknownAddition(JerValue.additionNumber(alternative), octets, 0, octets.capacity());
            return;
        }
        envelope.requireOnlyMembers(List.of("procedureCode", "criticality", "value"));
        MessageKind kind = MessageKind.of(kinds.indexOf(alternative));
        int code = envelope.member("procedureCode").asInt();
        Criticality given = envelope.member("criticality").asCriticality();
        MessageType type = MessageType.of(kind, code);
        if (type == MessageType.UNKNOWN) {
            DirectBuffer octets = envelope.member("value").asOctets();
            unknownMessage(kind, code, given, octets, 0, octets.capacity());
        } else {
            nextCriticality(given);
            message(type).readJer(envelope.member("value"));
        }
    }
}
