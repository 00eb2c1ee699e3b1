package io.iuload.transport.link;

import java.io.IOException;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** One SCTP association. */
final class SctpChannel extends FramedChannel {
    private static final int STATUS_LENGTH = 256;
    private static final int OUTBOUND_STREAMS_OFFSET = 18;

    private final SctpStack stack;
    private final long socket;
    private final UnsafeBuffer out = LibC.allocate(1 << 14);
    private int streams = 1;
    private int restarts;
    private boolean shuttingDown;

    SctpChannel(SctpStack stack, long socket, ClosingChannels closing) {
        super(closing);
        this.stack = stack;
        this.socket = socket;
    }

    @Override
    public int streams() {
        return streams;
    }

    @Override
    public int restarts() {
        return restarts;
    }

    @Override
    public boolean offer(int stream, DirectBuffer buffer, int offset, int length) {
        if (state != State.OPEN) {
            return false;
        }
        out.putBytes(0, buffer, offset, length);
        if (stack.send(socket, stream, out.addressOffset(), length) >= 0) {
            return true;
        }
        if (stack.error() != SctpStack.EAGAIN) {
            fail(new IOException(LibC.strerror(stack.error())));
        }
        return false;
    }

    @Override
    void connectAndFlush() throws IOException {
        int progress = state == State.CONNECTING ? stack.connectProgress(socket) : 0;
        if (progress < 0) {
            throw new IOException(LibC.strerror(-progress));
        }
        if (progress > 0) {
            readStatus();
            state = State.OPEN;
        }
    }

    /** The peer may have granted fewer streams than we asked for. Returns false if there is no association. */
    private boolean readStatus() {
        out.putLong(0, 0);
        out.putInt(STATUS_LENGTH, STATUS_LENGTH);
        if (stack.get(socket, SctpStack.Setting.STATUS, out.addressOffset(), out.addressOffset() + STATUS_LENGTH) < 0) {
            return false;
        }
        streams = out.getChar(OUTBOUND_STREAMS_OFFSET);
        return true;
    }

    @Override
    boolean read() throws IOException {
        long count = stack.receive(socket, view.addressOffset() + in.position(), in.remaining());
        if (count == 0 || (count < 0 && stack.error() != SctpStack.EAGAIN)) {
            throw new IOException(count == 0 ? "closed by the peer" : LibC.strerror(stack.error()));
        }
        if (count < 0) {
            return false;
        }
        if (!stack.wasNotification()) {
            in.position(in.position() + (int) count);
        } else if (stack.isRestart(view, in.position())) {
            restarts++;
            // Whole messages have been delivered before this read, and the rest of a partial one will never come.
            in.clear();
            readStatus();
        }
        return true;
    }

    /** Each read is one message, and RFC 4666 lets its length leave the last padding out. */
    @Override
    int padding(int left) {
        return left < 4 ? left : 0;
    }

    /** It goes on reading, because the peer must deliver all its data before it may acknowledge the SHUTDOWN. */
    @Override
    boolean shutDown() {
        if (!shuttingDown) {
            shuttingDown = true;
            stack.shutDown(socket);
        }
        long count = 1;
        for (int i = 0; i < DISCARDS_PER_POLL && count > 0; i++) {
            count = stack.receive(socket, out.addressOffset(), out.capacity());
        }
        return !readStatus();
    }

    @Override
    void release() {
        stack.close(socket);
    }
}
