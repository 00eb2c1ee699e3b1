package io.iuload.link;

import java.io.IOException;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** One SCTP association. */
final class SctpChannel extends FramedChannel {
    private static final int STATUS_LENGTH = 256;
    private static final int OUTBOUND_STREAMS = 18;

    private final SctpStack stack;
    private final long socket;
    private final UnsafeBuffer out = LibC.memory(1 << 14);
    private final long inAddress = new UnsafeBuffer(in).addressOffset();
    private int streams = 1;

    SctpChannel(SctpStack stack, long socket) {
        this.stack = stack;
        this.socket = socket;
    }

    @Override
    public int streams() {
        return streams;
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
    void service() throws IOException {
        int progress = state == State.CONNECTING ? stack.progress(socket) : 0;
        if (progress < 0) {
            throw new IOException(LibC.strerror(-progress));
        }
        if (progress > 0) {
            // The peer may have granted fewer streams than we asked for.
            out.putInt(STATUS_LENGTH, STATUS_LENGTH);
            if (stack.get(socket, SctpStack.Setting.STATUS, out.addressOffset(), out.addressOffset() + STATUS_LENGTH)
                    == 0) {
                streams = out.getChar(OUTBOUND_STREAMS);
            }
            state = State.OPEN;
        }
    }

    @Override
    boolean read() throws IOException {
        long count = stack.receive(socket, inAddress + in.position(), in.remaining());
        if (count > 0) {
            in.position(in.position() + (int) count);
        } else if (count == 0 || stack.error() != SctpStack.EAGAIN) {
            throw new IOException(count == 0 ? "closed by the peer" : LibC.strerror(stack.error()));
        }
        return count > 0;
    }

    /** Each read is one message, and RFC 4666 lets its length leave the last padding out. */
    @Override
    int padding(int left) {
        return left < 4 ? left : 0;
    }

    @Override
    void release() {
        stack.close(socket);
    }
}
