package io.iuload.transport.link;

import java.nio.ByteOrder;
import java.util.Optional;
import org.agrona.DirectBuffer;

/** Carries whole messages, in order, both ways. Never blocks, and belongs to one thread. */
public interface Link {
    /** This link is always full, and always empty. */
    Link NOWHERE = new Link() {
        @Override
        public boolean offer(DirectBuffer buffer, int offset, int length) {
            return false;
        }

        @Override
        public int poll(Receiver receiver, int limit) {
            return 0;
        }
    };

    /** The buffer is only valid during the call. */
    interface Receiver {
        void onMessage(DirectBuffer buffer, int offset, int length);
    }

    /** Returns false, and sends nothing, when the link is full. */
    boolean offer(DirectBuffer buffer, int offset, int length);

    /** Takes M3UA messages that lie one behind the other, and returns the length of those that it had room for. */
    default int offerAll(DirectBuffer buffer, int offset, int length) {
        int taken = 0;
        while (taken < length) {
            int next = lengthAt(buffer, offset + taken);
            if (!offer(buffer, offset + taken, next)) {
                break;
            }
            taken += next;
        }
        return taken;
    }

    /** Returns the length that an M3UA message gives itself. */
    static int lengthAt(DirectBuffer buffer, int offset) {
        return buffer.getInt(offset + 4, ByteOrder.BIG_ENDIAN);
    }

    /** Delivers about so many messages at most, and returns 0 only if there were none. */
    int poll(Receiver receiver, int limit);

    /**
     * Whether it tells, among the messages that it delivers, when a route becomes available or unavailable. All its
     * routes then begin as unavailable. On any other link they are always available.
     */
    default boolean reportsRoutes() {
        return false;
    }

    /**
     * Returns how many messages it has taken so far for routes that were unavailable. Only one of its users is told.
     */
    default long discarded() {
        return 0;
    }

    /** The layer at which the way to the peer fails, and the setting to look at; or nothing if it does not. */
    default Optional<String> diagnosis(int localPointCode, int remotePointCode) {
        return Optional.empty();
    }

    /** Adds a sentence to the record of what happened on the links. It may allocate, so say each thing once. */
    default void report(String event) {}

    /** Returns whether the message being delivered also goes to another user, who counts and answers it. */
    default boolean isCopy() {
        return false;
    }

    /** Returns whether other users hear its connectionless messages too. */
    default boolean isShared() {
        return false;
    }
}
