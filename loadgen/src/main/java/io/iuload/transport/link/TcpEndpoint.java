package io.iuload.transport.link;

import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Connects or accepts over TCP. */
final class TcpEndpoint implements Endpoint {
    private final LinkUrl url;
    private final ClosingChannels closing = new ClosingChannels();
    private @Nullable ServerSocketChannel server;

    /** An accept that finds nobody allocates, and asking a selector does not. */
    private @Nullable Selector acceptSelector;

    TcpEndpoint(LinkUrl url) throws IOException {
        this.url = url;
        if (url.listens()) {
            try {
                server = ServerSocketChannel.open();
                server.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                        .bind(url.address())
                        .configureBlocking(false);
                acceptSelector = Selector.open();
                server.register(acceptSelector, SelectionKey.OP_ACCEPT);
            } catch (IOException e) {
                CloseHelper.quietCloseAll(acceptSelector, server);
                throw e;
            }
        }
    }

    @Override
    public @Nullable Channel open() throws IOException {
        if (server == null || acceptSelector == null) {
            closing.releaseAll();
            return start(SocketChannel.open());
        }
        closing.poll();
        SocketChannel accepted = acceptSelector.selectNow(key -> {}) == 0 ? null : server.accept();
        return accepted == null ? null : start(accepted);
    }

    private Channel start(SocketChannel socket) {
        TcpChannel channel = new TcpChannel(socket, closing);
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
    public void stopListening() {
        CloseHelper.quietCloseAll(acceptSelector, server);
    }

    @Override
    public void close() {
        stopListening();
        closing.await();
    }
}
