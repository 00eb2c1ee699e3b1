package io.iuload.capture;

import java.util.Map;
import org.agrona.BitUtil;

/** What carries RANAP over SCTP: M3UA (RFC 4666) with SCCP, SUA (RFC 3868), and RUA (TS 25.468). */
final class Adaptations {
    static final int M3UA = 3;
    static final int SUA = 4;
    static final int RUA = 19;

    private static final int UNSPECIFIED = 0;
    private static final int HEADER = 8;
    private static final int M3UA_DATA = 0x0101;
    private static final int PROTOCOL_DATA = 0x0210;
    private static final int SCCP_SERVICE = 3;

    /** An STP shows at once, so only so many messages are compared after a new route or the last relayed one. */
    private static final int WATCHED = 1 << 17;

    private static final Map<Integer, String> OTHERS = Map.of(
            2,
            "M2UA",
            5,
            "M2PA",
            18,
            "S1AP",
            20,
            "HNBAP",
            24,
            "SBc-AP",
            25,
            "NBAP",
            27,
            "X2AP",
            46,
            "Diameter",
            60,
            "NGAP");

    private final Hop hop;
    private final Findings findings;
    private final OpenConnections connections;
    private final SccpMessages sccp;
    private final SuaMessages sua;
    private final RuaMessages rua;
    private final Sightings relays = new Sightings(1 << 14, PacketFile.SECOND / 2);
    private final Sightings routes = new Sightings(1 << 12, 0);
    private int watched;

    Adaptations(Hop hop, Findings findings, OpenConnections connections) {
        this.hop = hop;
        this.findings = findings;
        this.connections = connections;
        sccp = new SccpMessages(hop, findings, connections);
        sua = new SuaMessages(hop, findings, connections);
        rua = new RuaMessages(hop, findings, connections);
    }

    void read(int payloadProtocol, Slice message) {
        // Some stacks forget to put the identifier in network order.
        int protocol = (payloadProtocol & 0xFFFFFF) == 0 ? payloadProtocol >>> 24 : payloadProtocol;
        if (protocol == UNSPECIFIED) {
            protocol = hop.hasPort(29169) ? RUA : hop.hasPort(14001) ? SUA : byClass(message);
        }
        try {
            switch (protocol) {
                case M3UA -> m3ua(message);
                case SUA -> sua.read(message);
                case RUA -> rua.read(message);
                default -> findings.other(OTHERS.getOrDefault(protocol, "other protocols over SCTP"));
            }
        } catch (Slice.Overrun e) {
            findings.lose("malformed messages below RANAP");
        }
    }

    private static int byClass(Slice message) {
        if (message.length < HEADER || message.u16(0) != 0x0100 || message.i32(4) != message.length) {
            return UNSPECIFIED;
        }
        return SuaMessages.carriesData(message) ? SUA : M3UA;
    }

    /** Where a parameter of M3UA or SUA is, searching from there; -1 if there is none. */
    static int parameter(Slice message, int from, int tag) {
        for (int at = from; at + 4 <= message.length; at += BitUtil.align(Math.max(4, message.u16(at + 2)), 4)) {
            if (message.u16(at) == tag) {
                return at;
            }
        }
        return -1;
    }

    private void m3ua(Slice message) {
        if (message.u16(2) != M3UA_DATA) {
            findings.other("M3UA management");
            return;
        }
        int at = parameter(message, HEADER, PROTOCOL_DATA);
        message.part(message, at + 4, message.u16(at + 2) - 4);
        if (message.u8(8) != SCCP_SERVICE) {
            findings.other(message.u8(8) == 5 ? "ISUP" : "M3UA without SCCP");
        } else if (isRelayed(message)) {
            findings.relayed++;
        } else {
            sccp.read(message.u32(0), message.u32(4), message.skip(12));
        }
    }

    /** Whether the sender has just received this very message, as an STP has. */
    private boolean isRelayed(Slice data) {
        long label = data.hash(0, 8);
        long path = Slice.mix(hop.sender(), hop.receiver());
        if (!routes.has((int) (label + path), label + path, 0)) {
            routes.put((int) (label + path), label + path, 0);
            watched = WATCHED;
        }
        if (watched == 0) {
            return false;
        }
        watched--;
        long message = Slice.mix(label, data.hash(12, data.length - 12));
        int slot = (int) message;
        // On loopback every sender has the receiver's address, so a repetition on the same path must not pass for one.
        if (relays.has(slot, message + hop.source, hop.nanos) && !relays.has(slot + 1, message + path, hop.nanos)) {
            watched = WATCHED;
            return true;
        }
        relays.put(slot, message + hop.destination, hop.nanos);
        relays.put(slot + 1, message + path, hop.nanos);
        return false;
    }

    /** Without the layers below it. */
    void sccp(Slice message) {
        sccp.read(hop.source, hop.destination, message);
    }

    void ranap(Slice pdu) {
        connections.connectionless(OpenConnections.RANAP, pdu);
    }

    void finish() {
        sccp.finish();
    }
}
