package io.iuload.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.CRC32C;
import org.agrona.DirectBuffer;

/**
 * Writes M3UA messages as the Ethernet, IPv4 and SCTP packets that would carry them, so that Wireshark needs no
 * settings. The addresses are made up: the core is 192.0.2.1 and the RNCs follow from 192.0.2.101.
 */
final class PcapWriter implements AutoCloseable {
    private static final int NANOSECOND_MAGIC = 0xA1B23C4D;
    private static final int CORE_ADDRESS = 0xC0000201;
    private static final int FIRST_RNC_ADDRESS = 0xC0000265;
    private static final int M3UA_PORT = 2905;
    private static final int M3UA_PAYLOAD = 3;
    private static final int SCTP_PROTOCOL = 132;
    private static final int ETHERNET = 14;
    private static final int IP = 20;
    private static final int SCTP = 12;
    private static final int DATA_CHUNK = 16;
    private static final int RECORD = 16;

    /** One direction of an association. */
    private static final class Direction {
        private final int address;
        private final int port;
        private int sequence;

        Direction(int address, int port) {
            this.address = address;
            this.port = port;
        }
    }

    /** As in SCTP itself the verification tags are random, which keeps the associations of two captures apart. */
    private final int firstTag = ThreadLocalRandom.current().nextInt(1, 1 << 30);

    private final FileChannel file;
    private final ByteBuffer out = ByteBuffer.allocate(1 << 20);
    private final CRC32C checksum = new CRC32C();
    private final List<Direction> directions = new ArrayList<>();

    PcapWriter(Path path) throws IOException {
        file = FileChannel.open(
                path, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
        out.putInt(NANOSECOND_MAGIC)
                .putInt(0x0002_0004)
                .putLong(0)
                .putInt(1 << 18)
                .putInt(1);
    }

    void addLink(int worker, int rnc) {
        directions.add(new Direction(CORE_ADDRESS, M3UA_PORT + worker));
        directions.add(new Direction(FIRST_RNC_ADDRESS + rnc, M3UA_PORT));
    }

    void write(long epochNanos, int link, boolean sent, DirectBuffer message, int offset, int length)
            throws IOException {
        int side = 2 * link + (sent ? 0 : 1);
        Direction from = directions.get(side);
        Direction to = directions.get(side ^ 1);
        int padding = -length & 3;
        int ipLength = IP + SCTP + DATA_CHUNK + length + padding;
        if (out.remaining() < RECORD + ETHERNET + ipLength) {
            flush();
        }
        out.putInt((int) (epochNanos / 1_000_000_000)).putInt((int) (epochNanos % 1_000_000_000));
        out.putInt(ETHERNET + ipLength).putInt(ETHERNET + ipLength);
        out.putShort((short) 0x0200).putInt(to.address).putShort((short) 0x0200).putInt(from.address);
        out.putShort((short) 0x0800);
        putIpHeader(from, to, ipLength);

        int sctp = out.position();
        out.putShort((short) from.port)
                .putShort((short) to.port)
                .putInt(firstTag + side)
                .putInt(0);
        // One unfragmented DATA chunk on stream 1.
        out.putShort((short) 0x0003).putShort((short) (DATA_CHUNK + length)).putInt(from.sequence);
        out.putShort((short) 1).putShort((short) from.sequence++).putInt(M3UA_PAYLOAD);
        message.getBytes(offset, out, length);
        for (int i = 0; i < padding; i++) {
            out.put((byte) 0);
        }
        checksum.reset();
        checksum.update(out.array(), sctp, out.position() - sctp);
        out.putInt(sctp + 8, Integer.reverseBytes((int) checksum.getValue()));
    }

    private void putIpHeader(Direction from, Direction to, int length) {
        int start = out.position();
        out.putShort((short) 0x4500).putShort((short) length).putInt(0x4000);
        out.put((byte) 64)
                .put((byte) SCTP_PROTOCOL)
                .putShort((short) 0)
                .putInt(from.address)
                .putInt(to.address);
        int sum = 0;
        for (int i = 0; i < IP; i += 2) {
            sum += out.getChar(start + i);
        }
        sum = (sum & 0xFFFF) + (sum >>> 16);
        out.putShort(start + 10, (short) ~(sum + (sum >>> 16)));
    }

    private void flush() throws IOException {
        out.flip();
        while (out.hasRemaining()) {
            file.write(out);
        }
        out.clear();
    }

    @Override
    public void close() throws IOException {
        try (file) {
            flush();
        }
    }
}
