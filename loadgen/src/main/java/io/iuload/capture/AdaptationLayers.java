package io.iuload.capture;

import io.iuload.wire.M3ua;
import io.iuload.wire.ProtocolData;
import io.iuload.wire.SccpAddress;
import java.util.Map;
import org.agrona.DirectBuffer;

/** Reads the layers that carry RANAP over SCTP: M3UA (RFC 4666) with SCCP, SUA (RFC 3868), and RUA (TS 25.468). */
final class AdaptationLayers {
    static final int M3UA = 3;
    static final int SUA = 4;
    static final int RUA = 19;

    private static final int UNSPECIFIED = 0;
    private static final int ISUP = 5;

    /** An STP shows itself at once, so only this many messages are compared after a new route or a relayed one. */
    private static final int RELAY_CHECK_MESSAGES = 1 << 17;

    private static final Map<Integer, String> OTHER_PROTOCOLS = Map.of(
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

    private final PacketEndpoints endpoints;
    private final CaptureSummary summary;
    private final OpenConnections connections;
    private final SccpReader sccp;
    private final SuaReader sua;
    private final RuaReader rua;
    private final DuplicateFilter recentMessages = new DuplicateFilter(1 << 14, PacketFile.NANOS_PER_SECOND / 2);
    private final DuplicateFilter knownRoutes = new DuplicateFilter(1 << 12, 0);
    private int relayChecksLeft;

    AdaptationLayers(PacketEndpoints endpoints, CaptureSummary summary, OpenConnections connections) {
        this.endpoints = endpoints;
        this.summary = summary;
        this.connections = connections;
        sccp = new SccpReader(endpoints, summary, connections);
        sua = new SuaReader(endpoints, summary, connections);
        rua = new RuaReader(endpoints, summary, connections);
    }

    void read(int payloadProtocol, Slice message) {
        // Some stacks forget to put the identifier in network order.
        int protocol = (payloadProtocol & 0xFFFFFF) == 0 ? payloadProtocol >>> 24 : payloadProtocol;
        if (protocol == UNSPECIFIED) {
            protocol = endpoints.hasPort(29169) ? RUA : endpoints.hasPort(14001) ? SUA : guessProtocol(message);
        }
        try {
            switch (protocol) {
                case M3UA -> readM3ua(message);
                case SUA -> sua.read(message);
                case RUA -> rua.read(message);
                default ->
                    summary.countOtherTraffic(OTHER_PROTOCOLS.getOrDefault(protocol, "other protocols over SCTP"));
            }
        } catch (Slice.Overrun e) {
            summary.countUnreadable("malformed messages below RANAP");
        }
    }

    private static int guessProtocol(Slice message) {
        if (message.length < M3ua.HEADER || message.u16(0) != 0x0100 || message.i32(4) != message.length) {
            return UNSPECIFIED;
        }
        return SuaReader.carriesData(message) ? SUA : M3UA;
    }

    private void readM3ua(Slice message) {
        if (message.u16(2) != M3ua.DATA) {
            summary.countOtherTraffic("M3UA management");
            return;
        }
        DirectBuffer buffer = message.buffer();
        int at = M3ua.findLeniently(buffer, message.start + M3ua.HEADER, message.end(), M3ua.PROTOCOL_DATA);
        if (at < 0) {
            throw new Slice.Overrun();
        }
        Slice parameter = message.part(message, at - message.start, M3ua.length(buffer, at));
        int service = parameter.u8(ProtocolData.SERVICE_INDICATOR_OFFSET);
        if (service != M3ua.SCCP) {
            summary.countOtherTraffic(service == ISUP ? "ISUP" : "M3UA without SCCP");
        } else if (isRelayed(parameter)) {
            summary.relayedMessages++;
        } else {
            long pointCodes = ProtocolData.pointCodes(buffer, at);
            sccp.read(
                    Integer.toUnsignedLong(ProtocolData.opc(pointCodes)),
                    Integer.toUnsignedLong(ProtocolData.dpc(pointCodes)),
                    parameter.skip(ProtocolData.HEADER));
        }
    }

    /** Returns whether the sender has just received this very message, as an STP has. */
    private boolean isRelayed(Slice protocolData) {
        long label = protocolData.hash(ProtocolData.OPC_OFFSET, Long.BYTES);
        long path = Slice.mix(endpoints.sender(), endpoints.receiver());
        if (!knownRoutes.hasSeen((int) (label + path), label + path, 0)) {
            knownRoutes.remember((int) (label + path), label + path, 0);
            relayChecksLeft = RELAY_CHECK_MESSAGES;
        }
        if (relayChecksLeft == 0) {
            return false;
        }
        relayChecksLeft--;
        long message =
                Slice.mix(label, protocolData.hash(ProtocolData.HEADER, protocolData.length - ProtocolData.HEADER));
        int slot = (int) message;
        // On loopback every sender has the receiver's address, so a repetition on the same path must not pass for one.
        if (recentMessages.hasSeen(slot, message + endpoints.source, endpoints.nanos)
                && !recentMessages.hasSeen(slot + 1, message + path, endpoints.nanos)) {
            relayChecksLeft = RELAY_CHECK_MESSAGES;
            return true;
        }
        recentMessages.remember(slot, message + endpoints.destination, endpoints.nanos);
        recentMessages.remember(slot + 1, message + path, endpoints.nanos);
        return false;
    }

    /** Reads an SCCP message that was exported without the layers below it. */
    void readSccp(Slice message) {
        sccp.read(endpoints.source, endpoints.destination, message);
    }

    void readRanap(Slice pdu) {
        connections.connectionless(SccpAddress.RANAP_SSN, pdu);
    }

    void finish() {
        sccp.finish();
    }
}
