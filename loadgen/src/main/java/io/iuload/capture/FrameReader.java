package io.iuload.capture;

/** Takes the link layer and IP off a packet. */
final class FrameReader {
    private static final int IPV4 = 0x0800;
    private static final int IPV6 = 0x86DD;
    private static final int MPLS = 0x8847;
    private static final int ARP = 0x0806;
    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int SCTP = 132;
    private static final int FRAGMENT_HEADER = 44;
    private static final int AUTHENTICATION_HEADER = 51;
    private static final int SCTP_TUNNEL_PORT = 9899;
    private static final int GTP_U_PORT = 2152;

    private final PacketEndpoints endpoints;
    private final CaptureSummary summary;
    private final SctpReader sctp;
    private final ExportedPduReader exported;
    private final Reassembler fragments;

    FrameReader(PacketEndpoints endpoints, CaptureSummary summary, AdaptationLayers adaptationLayers) {
        this.endpoints = endpoints;
        this.summary = summary;
        sctp = new SctpReader(endpoints, summary, adaptationLayers);
        exported = new ExportedPduReader(endpoints, summary, adaptationLayers, this);
        fragments = new Reassembler(summary, "IP");
    }

    /** The types are those of tcpdump.org's list of link-layer headers. */
    void read(int linkType, Slice packet) {
        switch (linkType) {
            case 1 -> readEthernet(packet);
            case 113 -> readByEtherType(packet.u16(14), packet.skip(16));
            case 276 -> readByEtherType(packet.u16(0), packet.skip(20));
            case 12, 14, 101, 228, 229 -> readIp(packet);
            case 0, 108 -> readIp(packet.skip(4));
            case 248 -> sctp.read(packet);
            case 252 -> exported.read(packet);
            default -> summary.countOtherTraffic("link type " + linkType);
        }
    }

    void readEthernet(Slice frame) {
        readByEtherType(frame.u16(12), frame.skip(14));
    }

    private void readByEtherType(int etherType, Slice packet) {
        int type = etherType;
        while (type == 0x8100 || type == 0x88A8 || type == 0x9100) {
            type = packet.u16(2);
            packet.skip(4);
        }
        for (boolean label = type == MPLS; label; packet.skip(4)) {
            label = (packet.u8(2) & 1) == 0;
        }
        if (type == IPV4 || type == IPV6 || type == MPLS) {
            readIp(packet);
        } else {
            summary.countOtherTraffic(type == ARP ? "ARP" : "frames without IP");
        }
    }

    void readIp(Slice packet) {
        switch (packet.u8(0) >>> 4) {
            case 4 -> readIpv4(packet);
            case 6 -> readIpv6(packet);
            default -> summary.countOtherTraffic("frames without IP");
        }
    }

    private void readIpv4(Slice packet) {
        int protocol = packet.u8(9);
        int id = packet.u16(4);
        int fragment = packet.u16(6);
        endpoints.source = packet.u32(12);
        endpoints.destination = packet.u32(16);
        int header = 4 * (packet.u8(0) & 0xF);
        boolean whole = trimToPayload(packet, packet.u16(2), header);
        if ((fragment & 0x3FFF) == 0
                || reassemble(protocol, id, 8 * (fragment & 0x1FFF), (fragment & 0x2000) != 0, whole, packet)) {
            readTransport(protocol, packet);
        }
    }

    private void readIpv6(Slice packet) {
        int next = packet.u8(6);
        endpoints.source = packet.hash(8, 16);
        endpoints.destination = packet.hash(24, 16);
        boolean whole = trimToPayload(packet, packet.u16(4) == 0 ? 0 : 40 + packet.u16(4), 40);
        while (next == 0 || next == 43 || next == 60 || next == FRAGMENT_HEADER || next == AUTHENTICATION_HEADER) {
            int type = next;
            next = packet.u8(0);
            if (type == FRAGMENT_HEADER) {
                int place = packet.u16(2);
                if (!reassemble(next, packet.i32(4), place & ~7, (place & 1) != 0, whole, packet.skip(8))) {
                    return;
                }
            } else {
                packet.skip(type == AUTHENTICATION_HEADER ? 4 * (packet.u8(1) + 2) : 8 * (packet.u8(1) + 1));
            }
        }
        readTransport(next, packet);
    }

    /** Leaves the payload, and tells whether all of it was captured. A length of 0 comes from offloading. */
    private static boolean trimToPayload(Slice packet, int length, int header) {
        boolean whole = length <= packet.length;
        packet.part(packet, header, (whole && length > 0 ? length : packet.length) - header);
        return whole;
    }

    private boolean reassemble(int protocol, int id, int offset, boolean more, boolean whole, Slice packet) {
        if (protocol == TCP) {
            summary.countOtherTraffic("TCP");
            return false;
        }
        if (!whole || packet.length == 0) {
            throw new Slice.Overrun();
        }
        long datagram = Slice.mix(Slice.mix(endpoints.source, endpoints.destination), (long) id << 8 | protocol);
        byte[] payload =
                fragments.add(datagram, offset, offset + packet.length, offset == 0, !more, endpoints.nanos, packet);
        if (payload != null) {
            packet.wrap(payload);
        }
        return payload != null;
    }

    private void readTransport(int protocol, Slice packet) {
        switch (protocol) {
            case SCTP -> sctp.read(packet);
            case UDP -> readUdp(packet);
            case TCP -> summary.countOtherTraffic("TCP");
            case 1, 58 -> summary.countOtherTraffic("ICMP");
            case 47 -> summary.countOtherTraffic("GRE");
            case 50 -> summary.countOtherTraffic("IPsec");
            default -> summary.countOtherTraffic("IP protocol " + protocol);
        }
    }

    /** SCTP in UDP (RFC 6951) may use any ports, so elsewhere than on its own it is known by its checksum. */
    private void readUdp(Slice packet) {
        endpoints.sourcePort = packet.u16(0);
        endpoints.destinationPort = packet.u16(2);
        packet.skip(8);
        if (endpoints.hasPort(SCTP_TUNNEL_PORT) || sctp.startsWithData(packet)) {
            sctp.read(packet);
        } else {
            summary.countOtherTraffic(endpoints.hasPort(GTP_U_PORT) ? "GTP-U" : "UDP");
        }
    }

    void finish() {
        fragments.expireBefore(Long.MAX_VALUE);
        sctp.finish();
    }
}
