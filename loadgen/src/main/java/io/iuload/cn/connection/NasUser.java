package io.iuload.cn.connection;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.nas.NasReader;
import io.iuload.ranap.StringView;

/** The layer above RANAP, as the procedures that carry its messages see it. By default there is none. */
public interface NasUser extends CoreProcedure {
    /** A flow has taken the connection that began with this message. */
    default void onOpened(int connection, NasReader message) {}

    /** Returns whether the message has been dealt with. */
    default boolean onNas(int connection, StringView octets) {
        return false;
    }

    /** Whether the UE's flow is in the step {@code serve}. */
    default boolean isServing(int ue) {
        return false;
    }

    /** Whether an Iu Release Request with that cause is how a UE leaves that has nothing going on. */
    default boolean isOrderlyRelease(int ue, int cause) {
        return false;
    }
}
