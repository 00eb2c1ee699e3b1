package io.iuload.transport.sccp;

import io.iuload.profile.PointCodeFormat;
import io.iuload.wire.SccpMessage;
import java.util.List;

/** SCCP messages in words, for a user who watches them go by. It allocates. */
public final class SccpText {
    private static final List<String> MANAGEMENT = List.of("-", "SSA", "SSP", "SST", "SOR", "SOG", "SSC");

    private SccpText() {}

    /** The message's name, with its cause or its management message if it has one. */
    public static String describe(SccpMessage message, PointCodeFormat format) {
        if (message.isReturned()) {
            return message.name() + " " + SccpEvent.returned(message.cause()).name();
        }
        if (!carriesRanap(message, format)) {
            return message.name() + " " + management(message, format);
        }
        return switch (message.type()) {
            case SccpMessage.CREF ->
                "CREF " + SccpEvent.refusal(message.cause()).name();
            case SccpMessage.ERR -> "ERR " + SccpEvent.error(message.cause()).name();
            default -> message.name();
        };
    }

    /** Whether its data, if it has any, is for RANAP. */
    public static boolean carriesRanap(SccpMessage message, PointCodeFormat format) {
        int subsystem =
                message.isConnectionless() ? Addresses.subsystem(format, message.buffer(), message.calledAt()) : 0;
        return subsystem == 0 || subsystem == Addresses.RANAP_SSN;
    }

    private static String management(SccpMessage message, PointCodeFormat format) {
        int subsystem = Addresses.subsystem(format, message.buffer(), message.calledAt());
        int kind = message.octet(message.dataOffset());
        return subsystem == Addresses.MANAGEMENT_SSN && message.dataLength() > 1 && kind > 0 && kind < MANAGEMENT.size()
                ? MANAGEMENT.get(kind) + " of subsystem " + message.octet(message.dataOffset() + 1)
                : "for subsystem " + subsystem;
    }
}
