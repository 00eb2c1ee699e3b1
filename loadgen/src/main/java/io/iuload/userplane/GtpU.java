package io.iuload.userplane;

import java.nio.ByteBuffer;

/** The Echo procedure of GTP-U (TS 29.281, 7.2). */
public final class GtpU {
    public static final int PORT = 2152;

    /** These flags mean version 1, GTP, and a sequence number. */
    private static final int FLAGS = 0x32;

    private static final int ECHO_REQUEST = 1;
    private static final int ECHO_RESPONSE = 2;
    private static final int RECOVERY = 14;
    private static final int HEADER = 12;

    private GtpU() {}

    /** Replaces the contents of the packet with an Echo Request. */
    public static ByteBuffer echoRequest(ByteBuffer packet, int sequence) {
        return header(packet, ECHO_REQUEST, 4, sequence).flip();
    }

    /** Turns an Echo Request into its response, in place. Returns false for any other packet. */
    public static boolean answer(ByteBuffer packet) {
        if (!hasType(packet, ECHO_REQUEST)) {
            return false;
        }
        header(packet, ECHO_RESPONSE, 6, packet.getChar(8))
                .put((byte) RECOVERY)
                .put((byte) 0)
                .flip();
        return true;
    }

    public static boolean isEchoResponse(ByteBuffer packet) {
        return hasType(packet, ECHO_RESPONSE);
    }

    private static boolean hasType(ByteBuffer packet, int type) {
        return packet.limit() >= HEADER && (packet.get(0) & 0xF2) == FLAGS && packet.get(1) == type;
    }

    private static ByteBuffer header(ByteBuffer packet, int type, int length, int sequence) {
        return packet.clear()
                .put((byte) FLAGS)
                .put((byte) type)
                .putShort((short) length)
                .putInt(0)
                .putShort((short) sequence)
                .putShort((short) 0);
    }
}
