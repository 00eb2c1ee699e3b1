package io.iuload.transport.link;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;

/** The client of an SCTP association on loopback, written chunk by chunk from RFC 4960 and carried in UDP (RFC 6951). */
final class ScriptedSctpPeer implements AutoCloseable {
    static final int DATA = 0;
    static final int ABORT = 6;
    static final int SHUTDOWN = 7;
    static final int SHUTDOWN_COMPLETE = 14;

    private static final int INIT = 1;
    private static final int INIT_ACK = 2;
    private static final int SACK = 3;
    private static final int SHUTDOWN_ACK = 8;
    private static final int COOKIE_ECHO = 10;
    private static final int COOKIE_ACK = 11;
    private static final int STATE_COOKIE = 7;
    private static final int WINDOW = 1 << 16;
    private static final int OWN_PORT = 2906;

    /** The type of each chunk that has arrived. */
    final List<Integer> seen = new ArrayList<>();

    private final DatagramChannel socket = DatagramChannel.open();
    private final int port;
    private int ownTag = 1000;
    private int peerTag;
    private int nextTsn;
    private int lastTsnReceived;
    private short streamSequence;
    private boolean established;

    ScriptedSctpPeer(int udpPort, int port) throws IOException {
        this.port = port;
        InetAddress loopback = InetAddress.getLoopbackAddress();
        socket.bind(new InetSocketAddress(loopback, 0))
                .connect(new InetSocketAddress(loopback, udpPort))
                .configureBlocking(false);
    }

    /** Called again, it is a peer that has forgotten the association and comes back from the same port (5.2.4.1). */
    void connect(int inboundStreams) throws IOException {
        established = false;
        peerTag = 0;
        streamSequence = 0;
        nextTsn = ++ownTag * 1000;
        send(
                INIT,
                0,
                ByteBuffer.allocate(16)
                        .putInt(ownTag)
                        .putInt(WINDOW)
                        .putShort((short) 2)
                        .putShort((short) inboundStreams)
                        .putInt(nextTsn));
    }

    boolean isEstablished() {
        return established;
    }

    /** One whole message on stream 0, with M3UA's payload protocol. */
    void data(byte[] message) throws IOException {
        send(
                DATA,
                3,
                ByteBuffer.allocate(12 + message.length)
                        .putInt(nextTsn++)
                        .putShort((short) 0)
                        .putShort(streamSequence++)
                        .putInt(3)
                        .put(message));
    }

    void shutDown() throws IOException {
        send(SHUTDOWN, 0, ByteBuffer.allocate(4).putInt(lastTsnReceived));
    }

    /** Reads what has arrived. A peer that is not alive only takes note of it. */
    void poll(boolean alive) throws IOException {
        ByteBuffer packet = ByteBuffer.allocate(4096);
        while (socket.read(packet.clear()) > 0) {
            for (int at = 12; at < packet.position(); at += (packet.getChar(at + 2) + 3) & ~3) {
                seen.add(packet.get(at) & 0xFF);
                if (alive) {
                    answer(packet, at);
                }
            }
        }
    }

    private void answer(ByteBuffer packet, int at) throws IOException {
        switch (packet.get(at)) {
            case INIT_ACK -> {
                peerTag = packet.getInt(at + 4);
                lastTsnReceived = packet.getInt(at + 16) - 1;
                int cookie = at + 20;
                while (packet.getChar(cookie) != STATE_COOKIE) {
                    cookie += (packet.getChar(cookie + 2) + 3) & ~3;
                }
                int end = cookie + packet.getChar(cookie + 2);
                send(COOKIE_ECHO, 0, ByteBuffer.wrap(Arrays.copyOfRange(packet.array(), cookie + 4, end)));
            }
            case COOKIE_ACK -> established = true;
            case DATA -> {
                lastTsnReceived = packet.getInt(at + 4);
                send(SACK, 0, ByteBuffer.allocate(12).putInt(lastTsnReceived).putInt(WINDOW));
            }
            case SHUTDOWN -> send(SHUTDOWN_ACK, 0, ByteBuffer.allocate(0));
            case SHUTDOWN_ACK -> {
                send(SHUTDOWN_COMPLETE, 0, ByteBuffer.allocate(0));
                established = false;
            }
            default -> {}
        }
    }

    private void send(int type, int flags, ByteBuffer value) throws IOException {
        ByteBuffer packet = ByteBuffer.allocate((16 + value.capacity() + 3) & ~3)
                .putShort((short) OWN_PORT)
                .putShort((short) port)
                .putInt(peerTag)
                .putInt(0)
                .put((byte) type)
                .put((byte) flags)
                .putShort((short) (4 + value.capacity()))
                .put(value.array());
        CRC32C checksum = new CRC32C();
        checksum.update(packet.array());
        socket.write(
                packet.order(LITTLE_ENDIAN).putInt(8, (int) checksum.getValue()).clear());
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
