package io.iuload.transport.link;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class TcpChannelTest {
    private static final byte[] BEAT = HexFormat.of().parseHex("0100030300000008");

    @Test
    void allThatWasOfferedArrivesAlthoughTheChannelIsFullAndHasUnreadData() throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Endpoint endpoint = LinkUrl.parse("tcp://127.0.0.1:" + server.getLocalPort(), false)
                    .endpoint();
            Channel channel = requireNonNull(endpoint.open());
            CompletableFuture<Void> closing;
            try (Socket peer = server.accept()) {
                peer.getOutputStream().write(BEAT);
                long offered = fill(channel);

                channel.close();
                closing = CompletableFuture.runAsync(endpoint::close);

                assertEquals(offered, peer.getInputStream().readAllBytes().length);
            }
            closing.join();
        }
    }

    /** Until the kernel's buffers and the channel's own are full. */
    private static long fill(Channel channel) {
        UnsafeBuffer message = new UnsafeBuffer(new byte[1000]);
        long offered = 0;
        for (long before = -1; offered == 0 || offered > before; ) {
            before = offered;
            channel.poll((buffer, offset, length) -> {}, 0);
            while (channel.offer(0, message, 0, message.capacity())) {
                offered += message.capacity();
            }
        }
        return offered;
    }
}
