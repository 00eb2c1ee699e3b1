package io.iuload.transport;

import org.agrona.DirectBuffer;

/** RANAP, as the transport sees it. Buffers are only valid during the call. None of these is called while the user sends. */
public interface TransportUser {
    /** Where workers share a link, exactly one gets each of these. That one counts it and answers it. */
    void onConnectionless(int route, DirectBuffer pdu, int offset, int length);

    /** A connectionless message that another worker has got. It may concern this worker's UEs too, as a Reset does. */
    default void onOverheard(int route, DirectBuffer pdu, int offset, int length) {}

    void onData(int connection, DirectBuffer pdu, int offset, int length);

    /** The connection has ended, and not by the user's release. The user must forget it. */
    void onDisconnected(int connection, Disconnection cause);

    /** One that is not in use is not kept alive, and its release by the peer is no event. */
    default boolean isInUse(int connection) {
        return true;
    }

    /** PDUs that had to wait for the connection's confirmation have now gone out. */
    default void onWaitingDataSent(int connection) {}

    /** The route's connections have ended just before this, and the peer may have lost all that it knew. */
    default void onUnreachable(int route) {}

    /** Data for a connection that is gone, or whose release by us the peer has yet to complete. */
    default void onStrayData(boolean isBeingReleased, DirectBuffer pdu, int offset, int length) {}

    /** The peer has sent what the transport cannot read. */
    default void onMalformed(DirectBuffer message, int offset, int length) {}
}
