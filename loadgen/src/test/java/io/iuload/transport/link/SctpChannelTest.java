package io.iuload.transport.link;

import static io.iuload.transport.link.ScriptedSctpPeer.ABORT;
import static io.iuload.transport.link.ScriptedSctpPeer.DATA;
import static io.iuload.transport.link.ScriptedSctpPeer.SHUTDOWN;
import static io.iuload.transport.link.ScriptedSctpPeer.SHUTDOWN_COMPLETE;
import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.Needs;
import java.io.IOException;
import java.net.DatagramSocket;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A listening channel against a scripted peer: here with libusrsctp, and through {@link #main} with the kernel. */
public class SctpChannelTest {
    private static final byte[] ASP_UP = HexFormat.of().parseHex("0100030100000008");
    private static final byte[] BEAT = HexFormat.of().parseHex("0100030300000008");

    private static boolean kernel;
    private static int udpPort;
    private static int nextPort = 29050;

    @BeforeAll
    static void chooseTheUdpPort() throws IOException {
        Needs.libusrsctp();
        try (DatagramSocket probe = new DatagramSocket(0)) {
            udpPort = probe.getLocalPort();
        }
    }

    /** For a guest whose kernel takes SCTP in UDP on that port, which is its setting {@code net.sctp.udp_port}. */
    public static void main(String[] arguments) throws Exception {
        kernel = true;
        udpPort = Integer.parseInt(arguments[0]);
        SctpChannelTest test = new SctpChannelTest();
        test.aRestartIsCountedBeforeTheMessagesThatFollowIt();
        test.closingSendsWhatWasOfferedAndThenShutdownAlthoughAMessageIsUnread();
        test.aShutdownByThePeerIsCompleted();
        test.aDeadPeerIsAbortedInTheEnd();
        System.out.println("passed");
    }

    @Test
    void aRestartIsCountedBeforeTheMessagesThatFollowIt() throws Exception {
        try (Pair pair = new Pair()) {
            pair.peer.data(BEAT);
            pair.until(() -> pair.poll() == 1);
            assertEquals(10, pair.channel().streams());

            pair.peer.connect(4);
            pair.until(pair.peer::isEstablished);
            pair.peer.data(ASP_UP);
            pair.until(() -> pair.poll() == 2);

            assertEquals(List.of("0303 after 0 restarts", "0301 after 1 restarts"), pair.received);
            assertEquals(Channel.State.OPEN, pair.channel().state());
            // Linux keeps the number of streams that the association had before.
            assertEquals(kernel ? 10 : 4, pair.channel().streams());
        }
    }

    @Test
    void closingSendsWhatWasOfferedAndThenShutdownAlthoughAMessageIsUnread() throws Exception {
        try (Pair pair = new Pair()) {
            pair.peer.data(BEAT);
            assertTrue(pair.channel().offer(0, new UnsafeBuffer(BEAT), 0, BEAT.length));
            pair.end(true);

            assertEquals(List.of(DATA, SHUTDOWN, SHUTDOWN_COMPLETE), pair.seen());
        }
    }

    @Test
    void aShutdownByThePeerIsCompleted() throws Exception {
        try (Pair pair = new Pair()) {
            pair.peer.shutDown();
            pair.until(() -> pair.poll() == 0 && pair.channel().state() == Channel.State.CLOSED);
            pair.end(true);

            assertEquals("closed by the peer", pair.channel().closeReason());
            assertFalse(pair.peer.isEstablished());
            assertEquals(List.of(), pair.seen());
        }
    }

    @Test
    void aDeadPeerIsAbortedInTheEnd() throws Exception {
        try (Pair pair = new Pair()) {
            pair.end(false);
            pair.until(() -> pair.seen().contains(ABORT));

            assertEquals(List.of(SHUTDOWN, ABORT), pair.seen());
        }
    }

    /** Our channel and the peer, connected. */
    private static final class Pair implements AutoCloseable {
        final ScriptedSctpPeer peer;
        final List<String> received = new ArrayList<>();

        private final Endpoint endpoint;
        private @Nullable Channel accepted;
        private boolean alive = true;
        private boolean ended;

        Pair() throws Exception {
            int port = nextPort++;
            String url = kernel ? "sctp://127.0.0.1:" + port : "sctp+udp://127.0.0.1:" + port + "?udp-port=" + udpPort;
            endpoint = LinkUrl.parse(url, true).endpoint();
            peer = new ScriptedSctpPeer(udpPort, port);
            peer.connect(10);
            until(() -> {
                accepted = accepted == null ? endpoint.open() : accepted;
                return accepted != null && poll() == 0 && accepted.state() == Channel.State.OPEN;
            });
            until(peer::isEstablished);
        }

        Channel channel() {
            return requireNonNull(accepted);
        }

        /** Returns how many messages have been delivered so far. */
        int poll() {
            channel()
                    .poll(
                            (buffer, offset, length) -> received.add("%02x%02x after %d restarts"
                                    .formatted(
                                            buffer.getByte(offset + 2),
                                            buffer.getByte(offset + 3),
                                            channel().restarts())),
                            10);
            return received.size();
        }

        /** The chunks that carry data or end an association, without repetitions. */
        List<Integer> seen() {
            return peer.seen.stream()
                    .filter(List.of(DATA, ABORT, SHUTDOWN, SHUTDOWN_COMPLETE)::contains)
                    .distinct()
                    .toList();
        }

        void end(boolean peerIsAlive) throws Exception {
            alive = peerIsAlive;
            ended = true;
            channel().close();
            CompletableFuture<Void> closing = CompletableFuture.runAsync(endpoint::close);
            until(closing::isDone);
            closing.join();
            peer.poll(alive);
        }

        void until(Callable<Boolean> condition) throws Exception {
            long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
            for (peer.poll(alive); !condition.call(); peer.poll(alive)) {
                assertTrue(System.nanoTime() < deadline, "the peer saw " + peer.seen + ", and we " + received);
                Thread.sleep(1);
            }
        }

        @Override
        public void close() throws IOException {
            try (peer) {
                if (!ended) {
                    end(true);
                }
            } catch (Exception e) {
                throw new IOException(e);
            }
        }
    }
}
