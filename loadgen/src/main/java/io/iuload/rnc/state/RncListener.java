package io.iuload.rnc.state;

import io.iuload.iu.Causes;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.SecurityModeCommandIesDecoder;
import io.iuload.ranap.StringView;
import org.agrona.DirectBuffer;

/**
 * What an RNC tells the simulated UEs behind it, and asks of them. With {@link #NO_UES} the RNC answers in their place.
 * Buffers are valid only during the call.
 */
public interface RncListener {
    RncListener NO_UES = new RncListener() {};

    /** Why a message from the core was not acted on. */
    enum ProtocolError {
        MALFORMED_SCCP,
        TRANSFER_SYNTAX,
        ABSTRACT_SYNTAX,
        MISDIRECTED,
        UNKNOWN_PROCEDURE
    }

    /** Returns whether UEs are simulated, so that the RNC must not answer for them. */
    default boolean hasUes() {
        return false;
    }

    default void onPaged(int route, long imsi) {}

    default void onNas(int connection, StringView nas) {}
    /** Returns whether the UE has the keys of this command. */
    default boolean hasKeys(int connection, SecurityModeCommandIesDecoder command) {
        return true;
    }
    /** The RNC has done what the core asked if the cause is {@link Causes#NONE}, and has otherwise refused. */
    default void onProcedureEnded(MessageType request, int connection, int cause) {}
    /** The connection is ending, by Iu Release Command or otherwise. This may be called more than once for it. */
    default void onReleased(int connection, int cause, boolean commanded) {}

    default void onUnreachable(int route) {}
    /** The core has sent Reset. */
    default void onReset(int route) {}

    default void onResetAcknowledge(int route) {}

    default void onStrayData(boolean isBeingReleased, DirectBuffer buffer, int offset, int length) {}

    default void onProtocolError(ProtocolError error) {}
    /** A PDU is about to be handled. The calls that follow are about this PDU. */
    default void onMessage(int connection, DirectBuffer buffer, int offset, int length) {}
}
