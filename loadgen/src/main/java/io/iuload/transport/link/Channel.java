package io.iuload.transport.link;

import org.agrona.DirectBuffer;

/** One transport connection. It never blocks and never throws: what goes wrong closes it, with a reason. */
public interface Channel extends AutoCloseable {
    /** Where a channel is in its life. It only moves forward. */
    enum State {
        CONNECTING,
        OPEN,
        CLOSED
    }

    State state();

    /** Says why the channel closed. */
    String closeReason();

    /** Returns how many streams it has towards the peer. */
    default int streams() {
        return 1;
    }

    /**
     * How many times the peer has restarted this association, which only SCTP can show. The count has gone up before
     * any message that came after the restart is delivered.
     */
    default int restarts() {
        return 0;
    }

    /** Returns false, and sends nothing, when it is full or not open. */
    boolean offer(int stream, DirectBuffer buffer, int offset, int length);

    /** Also moves a connection attempt on. Returns how many messages it delivered. */
    int poll(Link.Receiver receiver, int limit);

    /** Starts an orderly end, after what has been offered. Closing its {@link Endpoint} waits for that. */
    @Override
    void close();
}
