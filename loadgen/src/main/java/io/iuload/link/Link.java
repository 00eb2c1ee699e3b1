package io.iuload.link;

import org.agrona.DirectBuffer;

/** Carries whole messages, in order, both ways. Never blocks, and belongs to one thread. */
public interface Link {
    /** Always full, and always empty. */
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

    /** Returns how many messages it delivered. */
    int poll(Receiver receiver, int limit);

    /** Whether messages get through to that signalling point now. */
    default boolean reaches(int pointCode) {
        return true;
    }

    /** Whether the message being delivered also goes to another user, who counts and answers it. */
    default boolean isCopy() {
        return false;
    }

    /** Whether other users hear its connectionless messages too. */
    default boolean isShared() {
        return false;
    }
}
