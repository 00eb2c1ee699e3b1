package io.iuload.rnc;

import io.iuload.ranap.MessageType;
import io.iuload.ranap.SecurityModeCommandIesDecoder;
import io.iuload.ranap.StringView;
import org.agrona.DirectBuffer;

/** What an RNC asks of the UEs behind it, and tells them. By default there are none, and the RNC stands in for them. */
interface Observer {
    Observer NOBODY = new Observer() {};

    /** Why a message of the core's was not acted on. */
    enum Fault {
        MALFORMED_SCCP,
        TRANSFER_SYNTAX,
        ABSTRACT_SYNTAX,
        MISDIRECTED,
        UNKNOWN_PROCEDURE
    }

    /** Whether there are UEs, so that the RNC is not to answer for them. */
    default boolean hasUes() {
        return false;
    }

    default void onPaged(int route, long imsi) {}

    default void onNas(int connection, StringView nas) {}

    /** Whether the UE has the keys of this command. */
    default boolean hasKeys(int connection, SecurityModeCommandIesDecoder command) {
        return true;
    }

    /** The RNC has done what the core asked, or has refused for that cause. */
    default void onServed(MessageType request, int connection, int cause) {}

    /** It may be told again as the connection goes. */
    default void onReleased(int connection, int cause, boolean commanded) {}

    default void onUnreachable(int route) {}

    /** The core has sent Reset. */
    default void onReset(int route) {}

    default void onResetAcknowledge(int route) {}

    default void onStrayData(boolean isBeingReleased, DirectBuffer buffer, int offset, int length) {}

    default void onFault(Fault fault) {}

    /** The PDU that what follows is about. */
    default void onMessage(int connection, DirectBuffer buffer, int offset, int length) {}
}
