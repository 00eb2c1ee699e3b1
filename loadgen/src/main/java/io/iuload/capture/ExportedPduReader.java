package io.iuload.capture;

import java.nio.charset.StandardCharsets;

/** Reads what Wireshark's "Export PDUs to File" writes: tags that name the protocol and the addresses, then the PDU. */
final class ExportedPduReader {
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

    private final PacketEndpoints endpoints;
    private final CaptureSummary summary;
    private final AdaptationLayers adaptationLayers;
    private final FrameReader frames;

    ExportedPduReader(
            PacketEndpoints endpoints, CaptureSummary summary, AdaptationLayers adaptationLayers, FrameReader frames) {
        this.endpoints = endpoints;
        this.summary = summary;
        this.adaptationLayers = adaptationLayers;
        this.frames = frames;
    }

    void read(Slice packet) {
        String protocol = "";
        int payloadProtocol = 0;
        endpoints.source = 0;
        endpoints.destination = 0;
        endpoints.sourcePort = 0;
        endpoints.destinationPort = 0;
        for (int tag = -1; tag != END; packet.skip(4 + packet.u16(2))) {
            tag = packet.u16(0);
            int length = packet.u16(2);
            switch (tag) {
                case DISSECTOR, HEURISTIC_DISSECTOR -> protocol = name(new Slice().part(packet, 4, length));
                case IPV4_SOURCE, IPV6_SOURCE, OPC -> endpoints.source = packet.hash(4, length);
                case IPV4_DESTINATION, IPV6_DESTINATION, DPC -> endpoints.destination = packet.hash(4, length);
                case SOURCE_PORT -> endpoints.sourcePort = packet.i32(4);
                case DESTINATION_PORT -> endpoints.destinationPort = packet.i32(4);
                case TABLE_VALUE -> payloadProtocol = packet.i32(4);
                default -> {}
            }
        }
        switch (protocol) {
            case "" -> adaptationLayers.read(payloadProtocol, packet);
            case "m3ua" -> adaptationLayers.read(AdaptationLayers.M3UA, packet);
            case "sua" -> adaptationLayers.read(AdaptationLayers.SUA, packet);
            case "rua" -> adaptationLayers.read(AdaptationLayers.RUA, packet);
            case "sccp" -> adaptationLayers.readSccp(packet);
            case "ranap" -> adaptationLayers.readRanap(packet);
            case "ip", "ipv6" -> frames.readIp(packet);
            case "eth", "eth_withoutfcs", "eth_withfcs", "eth_maybefcs" -> frames.readEthernet(packet);
            default -> summary.countOtherTraffic("exported " + (protocol.matches("[\\w.-]{1,16}") ? protocol : "PDUs"));
        }
    }

    private static String name(Slice text) {
        return new String(text.octets, text.start, text.length, StandardCharsets.US_ASCII).trim();
    }
}
