package io.iuload.capture;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;

/** Builds packets and files layer by layer, as hex, with none of the product's code. */
final class Packets {
    static final String COMMON_ID = "000f401000000100174009500001010000000001";
    static final String RELEASE_COMMAND = "00010009000001000400020340";
    static final String RESET = "000900 0d 000002 000440 0142 000300 0100".replace(" ", "");

    private static final HexFormat HEX = HexFormat.of();

    private Packets() {}

    static int length(String hex) {
        return hex.length() / 2;
    }

    static String pad(String hex) {
        return hex + "00".repeat(-length(hex) & 3);
    }

    static String unitData(int subsystem, String data) {
        return "0900030507" + "0242%02x0242%02x%02x".formatted(subsystem, subsystem, length(data)) + data;
    }

    static String dataForm1(int reference, boolean more, String data) {
        return "06%06x%02x01%02x".formatted(reference, more ? 1 : 0, length(data)) + data;
    }

    static String m3ua(String sccp) {
        String data = pad("0210%04x000000010000000203020000".formatted(16 + length(sccp)) + sccp);
        return "01000101%08x".formatted(8 + length(data)) + data;
    }

    /** The flags are 2 for a beginning and 1 for an end. */
    static String chunk(int flags, int tsn, String data) {
        return pad("00%02x%04x%08x0001000000000003".formatted(flags, 16 + length(data), tsn) + data);
    }

    static String sctp(String... chunks) {
        return "0b590b590000000700000000" + String.join("", chunks);
    }

    static String message(int tsn, String sccp) {
        return sctp(chunk(3, tsn, m3ua(sccp)));
    }

    static String ipv4(String sctp) {
        return ipv4(0, false, sctp);
    }

    static String ipv4(int offset, boolean more, String part) {
        return "4500%04x0001%04x40840000c0000201c0000202".formatted(20 + length(part), (more ? 0x2000 : 0) | offset / 8)
                + part;
    }

    static String ipv6(int next, String payload) {
        return "60000000%04x%02x4020010db8%024x20010db8%024x".formatted(length(payload), next, 1, 2) + payload;
    }

    static String ipv6(int offset, boolean more, String part) {
        return ipv6(44, "8400%04x00000009".formatted(offset | (more ? 1 : 0)) + part);
    }

    static String ethernet(String typeAndPayload) {
        return "020000000001020000000002" + typeAndPayload;
    }

    /** Packet i is at the given time plus i times two milliseconds. */
    static byte[] pcap(ByteOrder order, boolean nanos, int linkType, int firstMillis, List<String> packets) {
        ByteBuffer out = ByteBuffer.allocate(1 << 23).order(order);
        out.putInt(nanos ? 0xA1B23C4D : 0xA1B2C3D4).putShort((short) 2).putShort((short) 4);
        out.putLong(0).putInt(1 << 16).putInt(linkType);
        int millis = firstMillis;
        for (String packet : packets) {
            out.putInt(1 + millis / 1000).putInt(millis % 1000 * (nanos ? 1_000_000 : 1000));
            out.putInt(length(packet)).putInt(length(packet)).put(HEX.parseHex(packet));
            millis += 2;
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    static byte[] pcap(int linkType, String... packets) {
        return pcap(LITTLE_ENDIAN, false, linkType, 0, List.of(packets));
    }

    /** A section with an interface for each packet. Packet i is at 1 s and i ms, counted in nanoseconds. */
    static byte[] pcapng(ByteOrder order, List<Map.Entry<Integer, String>> packets) {
        ByteBuffer out = ByteBuffer.allocate(1 << 16).order(order);
        out.putInt(0x0A0D0D0A)
                .putInt(28)
                .putInt(0x1A2B3C4D)
                .putShort((short) 1)
                .putShort((short) 0)
                .putLong(-1)
                .putInt(28);
        for (int i = 0; i < packets.size(); i++) {
            out.putInt(1)
                    .putInt(32)
                    .putShort(packets.get(i).getKey().shortValue())
                    .putShort((short) 0)
                    .putInt(0);
            out.putShort((short) 9)
                    .putShort((short) 1)
                    .put(new byte[] {9, 0, 0, 0})
                    .putInt(0)
                    .putInt(32);
            String packet = packets.get(i).getValue();
            int size = 32 + length(pad(packet));
            out.putInt(6).putInt(size).putInt(i).putInt(0).putInt(1_000_000_000 + i * 1_000_000);
            out.putInt(length(packet))
                    .putInt(length(packet))
                    .put(HEX.parseHex(pad(packet)))
                    .putInt(size);
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    static byte[] gzip(byte[] octets) throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(octets);
        }
        return zipped.toByteArray();
    }
}
