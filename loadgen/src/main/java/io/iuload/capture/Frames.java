package io.iuload.capture;

/** Takes the link layer and IP off a packet. */
final class Frames {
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

    private final Hop hop;
    private final Findings findings;
    private final SctpPackets sctp;
    private final ExportedPdus exported;
    private final Fragments fragments;

    Frames(Hop hop, Findings findings, Adaptations adaptations) {
        this.hop = hop;
        this.findings = findings;
        sctp = new SctpPackets(hop, findings, adaptations);
        exported = new ExportedPdus(hop, findings, adaptations, this);
        fragments = new Fragments(findings, "IP");
    }

    /** The types are those of tcpdump.org's list of link-layer headers. */
    void read(int linkType, Slice packet) {
        switch (linkType) {
            case 1 -> ethernet(packet);
            case 113 -> network(packet.u16(14), packet.skip(16));
            case 276 -> network(packet.u16(0), packet.skip(20));
            case 12, 14, 101, 228, 229 -> ip(packet);
            case 0, 108 -> ip(packet.skip(4));
            case 248 -> sctp.read(packet);
            case 252 -> exported.read(packet);
            default -> findings.other("link type " + linkType);
        }
    }

    void ethernet(Slice frame) {
        network(frame.u16(12), frame.skip(14));
    }

    private void network(int etherType, Slice packet) {
        int type = etherType;
        while (type == 0x8100 || type == 0x88A8 || type == 0x9100) {
            type = packet.u16(2);
            packet.skip(4);
        }
        for (boolean label = type == MPLS; label; packet.skip(4)) {
            label = (packet.u8(2) & 1) == 0;
        }
        if (type == IPV4 || type == IPV6 || type == MPLS) {
            ip(packet);
        } else {
            findings.other(type == ARP ? "ARP" : "frames without IP");
        }
    }

    void ip(Slice packet) {
        switch (packet.u8(0) >>> 4) {
            case 4 -> ipv4(packet);
            case 6 -> ipv6(packet);
            default -> findings.other("frames without IP");
        }
    }

    private void ipv4(Slice packet) {
        int protocol = packet.u8(9);
        int id = packet.u16(4);
        int fragment = packet.u16(6);
        hop.source = packet.u32(12);
        hop.destination = packet.u32(16);
        int header = 4 * (packet.u8(0) & 0xF);
        boolean whole = trim(packet, packet.u16(2), header);
        if ((fragment & 0x3FFF) == 0
                || reassemble(protocol, id, 8 * (fragment & 0x1FFF), (fragment & 0x2000) != 0, whole, packet)) {
            transport(protocol, packet);
        }
    }

    private void ipv6(Slice packet) {
        int next = packet.u8(6);
        hop.source = packet.hash(8, 16);
        hop.destination = packet.hash(24, 16);
        boolean whole = trim(packet, packet.u16(4) == 0 ? 0 : 40 + packet.u16(4), 40);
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
        transport(next, packet);
    }

    /** Leaves the payload, and tells whether all of it was captured. A length of 0 comes from offloading. */
    private static boolean trim(Slice packet, int length, int header) {
        boolean whole = length <= packet.length;
        packet.part(packet, header, (whole && length > 0 ? length : packet.length) - header);
        return whole;
    }

    private boolean reassemble(int protocol, int id, int offset, boolean more, boolean whole, Slice packet) {
        if (protocol == TCP) {
            findings.other("TCP");
            return false;
        }
        if (!whole || packet.length == 0) {
            throw new Slice.Overrun();
        }
        long datagram = Slice.mix(Slice.mix(hop.source, hop.destination), (long) id << 8 | protocol);
        byte[] payload = fragments.add(datagram, offset, offset + packet.length, offset == 0, !more, hop.nanos, packet);
        if (payload != null) {
            packet.wrap(payload);
        }
        return payload != null;
    }

    private void transport(int protocol, Slice packet) {
        switch (protocol) {
            case SCTP -> sctp.read(packet);
            case UDP -> udp(packet);
            case TCP -> findings.other("TCP");
            case 1, 58 -> findings.other("ICMP");
            case 47 -> findings.other("GRE");
            case 50 -> findings.other("IPsec");
            default -> findings.other("IP protocol " + protocol);
        }
    }

    /** SCTP in UDP (RFC 6951) may use any ports, so elsewhere than on its own it is known by its checksum. */
    private void udp(Slice packet) {
        hop.sourcePort = packet.u16(0);
        hop.destinationPort = packet.u16(2);
        packet.skip(8);
        if (hop.hasPort(SCTP_TUNNEL_PORT) || sctp.startsWithData(packet)) {
            sctp.read(packet);
        } else {
            findings.other(hop.hasPort(GTP_U_PORT) ? "GTP-U" : "UDP");
        }
    }

    void finish() {
        fragments.expire(Long.MAX_VALUE);
        sctp.finish();
    }
}
