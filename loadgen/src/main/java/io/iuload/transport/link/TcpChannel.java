package io.iuload.transport.link;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;

/** M3UA over TCP. What one duty cycle offers goes out in one write. */
final class TcpChannel extends FramedChannel {
    private final SocketChannel socket;
    private final ByteBuffer out = ByteBuffer.allocateDirect(1 << 16);
    private final ByteBuffer discarded = ByteBuffer.allocateDirect(1 << 12);

    TcpChannel(SocketChannel socket, ClosingChannels closing) {
        super(closing);
        this.socket = socket;
    }

    @Override
    public boolean offer(int stream, DirectBuffer buffer, int offset, int length) {
        if (state != State.OPEN || out.remaining() < length) {
            return false;
        }
        buffer.getBytes(offset, out, length);
        return true;
    }

    @Override
    void connectAndFlush() throws IOException {
        if (state == State.CONNECTING && socket.finishConnect()) {
            state = State.OPEN;
        }
        if (out.position() > 0) {
            socket.write(out.flip());
            out.compact();
        }
    }

    @Override
    boolean read() throws IOException {
        int count = socket.read(in);
        if (count < 0) {
            throw new IOException("closed by the peer");
        }
        return count > 0;
    }

    /** It reads to the end, because closing with unread data resets the connection and discards what is unsent. */
    @Override
    boolean shutDown() {
        try {
            connectAndFlush();
            if (out.position() == 0) {
                socket.shutdownOutput();
            }
            int count = 1;
            for (int i = 0; i < DISCARDS_PER_POLL && count > 0; i++) {
                count = socket.read(discarded.clear());
            }
            return count < 0 && out.position() == 0;
        } catch (IOException e) {
            return true;
        }
    }

    @Override
    void release() {
        CloseHelper.quietClose(socket);
    }
}
