package io.iuload.sccp;

import org.agrona.DirectBuffer;

/** RANAP, as SCCP sees it. Buffers are only valid during the call. */
public interface SccpUser {
    void onUnitData(int route, DirectBuffer buffer, int offset, int length);

    /** Asked at each inactivity test, which would otherwise keep a connection that no one uses alive for ever. */
    default boolean isInUse(int connection) {
        return true;
    }

    void onData(int connection, DirectBuffer buffer, int offset, int length);

    /** The peer refused or released the connection, or fell silent. Its row is freed after this call. */
    void onDisconnected(int connection, boolean refused);

    /** Data for a connection that is gone. */
    default void onStrayData() {}

    /** Not SCCP in M3UA, or not for any of our point codes. */
    default void onMalformed(DirectBuffer buffer, int offset, int length) {}

    /** The network has sent our unit data back. */
    default void onReturned(int route, int cause) {}
}
