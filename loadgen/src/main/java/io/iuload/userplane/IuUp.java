package io.iuload.userplane;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * The Initialisation procedure of Iu UP (TS 25.415, 6.5.2) in RTP, in PDUs of type 14.
 *
 * <pre>
 * | RTP header | 14, ack, frame number | mode version, procedure | header CRC, payload CRC | payload |
 * </pre>
 */
public final class IuUp {
    private static final int RTP_HEADER = 12;
    private static final int RTP_VERSION_2 = 0x80;
    private static final int PAYLOAD_TYPE = 96;
    private static final int CONTROL = 0xE0;
    private static final int ACK = 0x04;
    private static final int HEADER_POLYNOMIAL = 0x2F;
    private static final int PAYLOAD_POLYNOMIAL = 0x233;

    /** AMR 12.2: three subflows in the combinations for speech, SID and no data; mode versions 1 and 2; PDU type 0. */
    private static final byte[] COMBINATIONS =
            HexFormat.of().parseHex("06" + "0051673c" + "01270000" + "82000000" + "0003" + "00");

    private IuUp() {}

    /** Replaces the contents of the packet. */
    public static ByteBuffer initialisation(ByteBuffer packet, int source) {
        packet.clear()
                .put((byte) RTP_VERSION_2)
                .put((byte) PAYLOAD_TYPE)
                .putShort((short) 0)
                .putInt(0)
                .putInt(source);
        header(packet, CONTROL, 0, crc(COMBINATIONS, 10, PAYLOAD_POLYNOMIAL));
        return packet.put(COMBINATIONS).flip();
    }

    /** Turns an Initialisation into its acknowledge, in place. Returns false for any other packet. */
    public static boolean acknowledge(ByteBuffer packet) {
        int at = control(packet);
        if (at < 0 || (packet.get(at) & 0x0C) != 0) {
            return false;
        }
        int first = (packet.get(at) & 0xFF) | ACK;
        // The versions that RANAP allowed come before the last octet. Any will do, as we have no media.
        int versions = packet.limit() < at + 7 ? 0 : packet.getChar(packet.limit() - 3);
        int second = versions == 0 ? packet.get(at + 1) & 0xF0 : Integer.numberOfTrailingZeros(versions) << 4;
        packet.clear().put(0, (byte) RTP_VERSION_2).putInt(8, ~packet.getInt(8)).position(RTP_HEADER);
        header(packet, first, second, 0);
        packet.flip();
        return true;
    }

    public static boolean isAcknowledge(ByteBuffer packet) {
        return control(packet) >= 0 && (packet.get(control(packet)) & 0x0C) == ACK;
    }

    /** Where a sound header of the Initialisation procedure starts, or -1. */
    private static int control(ByteBuffer packet) {
        if (packet.limit() < RTP_HEADER || (packet.get(0) & 0xD0) != RTP_VERSION_2) {
            return -1;
        }
        int at = RTP_HEADER + 4 * (packet.get(0) & 0x0F);
        boolean sound = packet.limit() >= at + 4
                && (packet.get(at) & 0xF0) == CONTROL
                && (packet.get(at + 1) & 0x0F) == 0
                && (packet.get(at + 2) & 0xFF) >>> 2
                        == crc(new byte[] {packet.get(at), packet.get(at + 1)}, 6, HEADER_POLYNOMIAL);
        return sound ? at : -1;
    }

    private static void header(ByteBuffer packet, int first, int second, int payloadCrc) {
        byte[] octets = {(byte) first, (byte) second};
        packet.put(octets).putShort((short) (crc(octets, 6, HEADER_POLYNOMIAL) << 10 | payloadCrc));
    }

    private static int crc(byte[] octets, int width, int polynomial) {
        int crc = 0;
        for (int bit = 0; bit < 8 * octets.length; bit++) {
            int feedback = (crc >>> (width - 1) ^ octets[bit / 8] >>> (7 - bit % 8)) & 1;
            crc = (crc << 1 ^ (feedback == 0 ? 0 : polynomial)) & ((1 << width) - 1);
        }
        return crc;
    }
}
