package io.iuload.userplane;

import io.iuload.profile.Identities;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.function.Predicate;
import org.agrona.CloseHelper;
import org.agrona.concurrent.Agent;

/** Answers for the core's end of the user plane. It keeps no state and drops all media. Its thread sleeps when idle. */
public final class Responder implements Agent, AutoCloseable {
    /** The number is limited because each endpoint takes a socket. */
    public static final int MAX_RTP_ENDPOINTS = 16384;

    private final Selector selector = Selector.open();
    private final ByteBuffer packet = ByteBuffer.allocateDirect(2048);

    /** Listens on every RTP address and port of the ranges, and on the GTP address. */
    public Responder(Identities identities) throws IOException {
        try {
            listen(address(identities.gtpAddress(), GtpU.PORT), GtpU::answer);
            for (long i = 0; i < identities.rtpEndpoints().count(); i++) {
                listen(address(identities.rtpAddress(i), identities.rtpPort(i)), IuUp::answer);
            }
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    public static InetSocketAddress address(int ipv4, int port) throws IOException {
        return new InetSocketAddress(
                InetAddress.getByAddress(ByteBuffer.allocate(4).putInt(ipv4).array()), port);
    }

    private record Service(DatagramChannel channel, Predicate<ByteBuffer> answer) {}

    private void listen(InetSocketAddress address, Predicate<ByteBuffer> answer) throws IOException {
        DatagramChannel channel = DatagramChannel.open();
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, new Service(channel, answer));
        try {
            channel.bind(address);
        } catch (IOException e) {
            throw new IOException(
                    "the user plane cannot listen on " + address.getHostString() + ":" + address.getPort()
                            + " (see identities): " + e.getMessage(),
                    e);
        }
    }

    @Override
    public int doWork() throws IOException {
        selector.select(key -> serve((Service) key.attachment()), 100);
        return 1;
    }

    private void serve(Service service) {
        try {
            for (SocketAddress from = service.channel().receive(packet.clear());
                    from != null;
                    from = service.channel().receive(packet.clear())) {
                if (service.answer().test(packet.flip())) {
                    service.channel().send(packet, from);
                }
            }
        } catch (IOException e) {
            // The RNC repeats what goes unanswered, and in the end fails the RAB with a cause that the run counts.
            packet.clear();
        }
    }

    @Override
    public String roleName() {
        return "iuload-user-plane";
    }

    @Override
    public void close() {
        if (selector.isOpen()) {
            selector.keys().forEach(key -> CloseHelper.quietClose(key.channel()));
            CloseHelper.quietClose(selector);
        }
    }
}
