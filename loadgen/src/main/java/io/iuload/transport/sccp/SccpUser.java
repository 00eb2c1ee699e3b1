package io.iuload.transport.sccp;

import org.agrona.DirectBuffer;

/** RANAP, as SCCP sees it. Buffers are only valid during the call. None of these is called while the user is sending. */
public interface SccpUser {
    void onUnitData(int route, DirectBuffer buffer, int offset, int length);

    /** One that is not in use is not kept alive by inactivity tests, and its release by the peer is no event. */
    default boolean isInUse(int connection) {
        return true;
    }

    /** PDUs that were too long for the Connection Request have only now gone out. */
    default void onWaitingDataSent(int connection) {}

    void onData(int connection, DirectBuffer buffer, int offset, int length);

    /** The connection has ended, and not by the user's release. The user must forget it. */
    void onDisconnected(int connection, SccpEvent cause);

    /** The route's connections have ended just before this, and the peer may have lost all that it knew. */
    default void onUnreachable(int route) {}

    /** Data for a connection that is gone, or whose release by us the peer has yet to complete. */
    default void onStrayData(boolean isBeingReleased, DirectBuffer buffer, int offset, int length) {}

    /** Not SCCP in M3UA. */
    default void onMalformed(DirectBuffer buffer, int offset, int length) {}
}
