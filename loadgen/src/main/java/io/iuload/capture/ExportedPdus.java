package io.iuload.capture;

import java.nio.charset.StandardCharsets;

/** What Wireshark's "Export PDUs to File" writes: tags that name the protocol and the addresses, and then the PDU. */
final class ExportedPdus {
    private static final int END = 0;
    private static final int DISSECTOR = 12;
    private static final int HEURISTIC_DISSECTOR = 13;
    private static final int IPV4_SOURCE = 20;
    private static final int IPV4_DESTINATION = 21;
    private static final int IPV6_SOURCE = 22;
    private static final int IPV6_DESTINATION = 23;
    private static final int SOURCE_PORT = 25;
    private static final int DESTINATION_PORT = 26;
    private static final int OPC = 28;
    private static final int DPC = 29;
    private static final int TABLE_VALUE = 32;

    private final Hop hop;
    private final Findings findings;
    private final Adaptations adaptations;
    private final Frames frames;

    ExportedPdus(Hop hop, Findings findings, Adaptations adaptations, Frames frames) {
        this.hop = hop;
        this.findings = findings;
        this.adaptations = adaptations;
        this.frames = frames;
    }

    void read(Slice packet) {
        String protocol = "";
        int payloadProtocol = 0;
        hop.source = 0;
        hop.destination = 0;
        hop.sourcePort = 0;
        hop.destinationPort = 0;
        for (int tag = -1; tag != END; packet.skip(4 + packet.u16(2))) {
            tag = packet.u16(0);
            int length = packet.u16(2);
            switch (tag) {
                case DISSECTOR, HEURISTIC_DISSECTOR -> protocol = name(new Slice().part(packet, 4, length));
                case IPV4_SOURCE, IPV6_SOURCE, OPC -> hop.source = packet.hash(4, length);
                case IPV4_DESTINATION, IPV6_DESTINATION, DPC -> hop.destination = packet.hash(4, length);
                case SOURCE_PORT -> hop.sourcePort = packet.i32(4);
                case DESTINATION_PORT -> hop.destinationPort = packet.i32(4);
                case TABLE_VALUE -> payloadProtocol = packet.i32(4);
                default -> {}
            }
        }
        switch (protocol) {
            case "" -> adaptations.read(payloadProtocol, packet);
            case "m3ua" -> adaptations.read(Adaptations.M3UA, packet);
            case "sua" -> adaptations.read(Adaptations.SUA, packet);
            case "rua" -> adaptations.read(Adaptations.RUA, packet);
            case "sccp" -> adaptations.sccp(packet);
            case "ranap" -> adaptations.ranap(packet);
            case "ip", "ipv6" -> frames.ip(packet);
            case "eth", "eth_withoutfcs", "eth_withfcs", "eth_maybefcs" -> frames.ethernet(packet);
            default -> findings.other("exported " + (protocol.matches("[\\w.-]{1,16}") ? protocol : "PDUs"));
        }
    }

    private static String name(Slice text) {
        return new String(text.octets, text.start, text.length, StandardCharsets.US_ASCII).trim();
    }
}
