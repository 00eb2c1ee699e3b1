package io.iuload.transport.link;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** What TCP and SCTP have in common: a state, and M3UA messages found in the incoming octets by their length. */
abstract class FramedChannel implements Channel {
    /** One call of {@link #shutDown()} reads at most this often, so that a peer that floods us cannot hold it. */
    static final int DISCARDS_PER_POLL = 256;

    /** This is far above any SCCP message. A greater length is garbage, after which nothing can be trusted. */
    private static final int MAX_MESSAGE_BYTES = 8192;

    private static final int HEADER_BYTES = 8;

    /** New octets go to its position. */
    final ByteBuffer in = ByteBuffer.allocateDirect(1 << 16);

    final UnsafeBuffer view = new UnsafeBuffer(in);
    State state = State.CONNECTING;

    private final ClosingChannels closing;
    private String reason = "";
    private int consumed;

    FramedChannel(ClosingChannels closing) {
        this.closing = closing;
    }

    /** Moves on a connection attempt, and anything that waits to be sent. */
    abstract void connectAndFlush() throws IOException;

    /** Returns whether it read anything. */
    abstract boolean read() throws IOException;

    /**
     * Moves the orderly end on without blocking: what was offered goes out, and what arrives is discarded. Returns
     * whether the connection has ended.
     */
    abstract boolean shutDown();

    /** Frees the socket at once, whether or not the connection has ended. */
    abstract void release();

    /** Returns how many of the octets that are left after a message belong to it. */
    int padding(int left) {
        return 0;
    }

    @Override
    public final int poll(Link.Receiver receiver, int limit) {
        int count = 0;
        try {
            if (state != State.CLOSED) {
                connectAndFlush();
            }
            while (count < limit && state == State.OPEN) {
                int length = nextLength();
                if (length > 0) {
                    int start = consumed;
                    consumed += length + padding(in.position() - consumed - length);
                    count++;
                    receiver.onMessage(view, start, length);
                } else if (!refill()) {
                    break;
                }
            }
        } catch (IOException e) {
            fail(e);
        }
        return count;
    }

    private int nextLength() throws IOException {
        int available = in.position() - consumed;
        if (available < HEADER_BYTES) {
            return 0;
        }
        int length = view.getInt(consumed + 4, BIG_ENDIAN);
        if (length < HEADER_BYTES || length > MAX_MESSAGE_BYTES) {
            throw new IOException("the peer sent what is not M3UA: a length of " + Integer.toUnsignedString(length));
        }
        return length <= available ? length : 0;
    }

    private boolean refill() throws IOException {
        if (consumed > 0) {
            in.flip().position(consumed);
            in.compact();
            consumed = 0;
        }
        return read();
    }

    final void fail(IOException cause) {
        reason = String.valueOf(cause.getMessage());
        close();
    }

    @Override
    public final State state() {
        return state;
    }

    @Override
    public final String closeReason() {
        return reason;
    }

    @Override
    public final void close() {
        State before = state;
        state = State.CLOSED;
        if (before == State.OPEN) {
            closing.add(this);
        } else if (before == State.CONNECTING) {
            release();
        }
    }
}
