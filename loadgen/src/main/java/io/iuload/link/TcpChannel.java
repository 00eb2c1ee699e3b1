package io.iuload.link;

import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** M3UA over TCP. What one duty cycle offers goes out in one write. */
final class TcpChannel extends FramedChannel {
    private final SocketChannel socket;
    private final ByteBuffer out = ByteBuffer.allocateDirect(1 << 16);

    private TcpChannel(SocketChannel socket) {
        this.socket = socket;
    }

    static Endpoint endpoint(Url url) throws IOException {
        if (!url.listens()) {
            return () -> start(SocketChannel.open(), url);
        }
        ServerSocketChannel server = ServerSocketChannel.open();
        server.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                .bind(url.address())
                .configureBlocking(false);
        // An accept that finds nobody allocates, and asking a selector does not.
        Selector callers = Selector.open();
        server.register(callers, SelectionKey.OP_ACCEPT);
        return new Endpoint() {
            @Override
            public @Nullable Channel open() throws IOException {
                SocketChannel accepted = callers.selectNow(key -> {}) == 0 ? null : server.accept();
                return accepted == null ? null : start(accepted, url);
            }

            @Override
            public void close() {
                CloseHelper.quietCloseAll(callers, server);
            }
        };
    }

    private static Channel start(SocketChannel socket, Url url) {
        TcpChannel channel = new TcpChannel(socket);
        try {
            socket.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
            if (!url.local().isEmpty()) {
                socket.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                        .bind(url.local().get(0));
            }
            if (!url.listens()) {
                socket.connect(url.address());
            }
        } catch (IOException e) {
            channel.fail(e);
        }
        return channel;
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
    void service() throws IOException {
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

    @Override
    void release() {
        CloseHelper.quietClose(socket);
    }
}
