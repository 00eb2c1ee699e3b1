package io.iuload.userplane;

import java.nio.ByteBuffer;

/** As much of RTP (RFC 3550, 5.1) as it takes to carry control frames. */
final class Rtp {
    private static final int HEADER = 12;
    private static final int VERSION_2 = 0x80;
    private static final int PADDING = 0x20;
    private static final int EXTENSION = 0x10;
    private static final int SSRC_OFFSET = 8;
    private static final int PAYLOAD_TYPE = 96;

    private Rtp() {}

    /** Starts a packet, and leaves the position at its payload. */
    static ByteBuffer begin(ByteBuffer packet, int source) {
        return packet.clear()
                .put((byte) VERSION_2)
                .put((byte) PAYLOAD_TYPE)
                .putShort((short) 0)
                .putInt(0)
                .putInt(source);
    }

    /** Starts an answer in place, keeping the payload type, sequence number and time of the packet that is there. */
    static ByteBuffer beginAnswer(ByteBuffer packet) {
        return packet.clear()
                .put(0, (byte) VERSION_2)
                .putInt(SSRC_OFFSET, ~packet.getInt(SSRC_OFFSET))
                .position(HEADER);
    }

    /** Returns a copy of the payload, which is empty if this is not a valid RTP packet. */
    static byte[] payload(ByteBuffer packet) {
        if (packet.limit() < HEADER || (packet.get(0) & 0xC0) != VERSION_2) {
            return new byte[0];
        }
        int flags = packet.get(0);
        int start = HEADER + 4 * (flags & 0x0F);
        if ((flags & EXTENSION) != 0) {
            start += 4 + (start + 4 <= packet.limit() ? 4 * packet.getChar(start + 2) : 0);
        }
        int end = packet.limit() - ((flags & PADDING) == 0 ? 0 : packet.get(packet.limit() - 1) & 0xFF);
        byte[] payload = new byte[Math.max(0, end - start)];
        packet.get(Math.min(start, packet.limit()), payload);
        return payload;
    }
}
