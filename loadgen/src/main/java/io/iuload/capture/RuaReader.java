package io.iuload.capture;

import io.iuload.wire.SccpAddress;

/** Reads RUA (TS 25.468), which carries RANAP between a home NodeB and its gateway. It is in aligned PER. */
final class RuaReader {
    private static final int CONNECT = 1;
    private static final int DIRECT_TRANSFER = 2;
    private static final int DISCONNECT = 3;
    private static final int CONNECTIONLESS_TRANSFER = 4;
    private static final int CONTEXT_ID = 3;
    private static final int RANAP_MESSAGE = 4;
    private static final int CN_DOMAIN_INDICATOR = 7;

    private final PacketEndpoints endpoints;
    private final CaptureSummary summary;
    private final OpenConnections connections;
    private final Slice value = new Slice();
    private final Slice pdu = new Slice();

    RuaReader(PacketEndpoints endpoints, CaptureSummary summary, OpenConnections connections) {
        this.endpoints = endpoints;
        this.summary = summary;
        this.connections = connections;
    }

    void read(Slice message) {
        int procedure = message.u16(0);
        if (procedure < CONNECT || procedure > CONNECTIONLESS_TRANSFER) {
            summary.countOtherTraffic("RUA without RANAP");
            return;
        }
        wrapContents(message, 3, message);
        // A UE has one context, and in it a connection to each domain. Both ends use the same number.
        int reference = 0;
        pdu.part(message, 0, 0);
        for (int left = message.u16(1), at = 3; left > 0; left--) {
            wrapContents(message, at + 3, value);
            switch (message.u16(at)) {
                case CONTEXT_ID -> reference |= value.u24(0) << 1;
                case CN_DOMAIN_INDICATOR -> reference |= value.u8(0) >>> 7;
                case RANAP_MESSAGE -> wrapContents(value, 0, pdu);
                default -> {}
            }
            at = value.start + value.length - message.start;
        }
        connections.setDirection(endpoints.sender(), endpoints.receiver(), true);
        switch (procedure) {
            case CONNECT -> connections.connect(reference, pdu);
            case DIRECT_TRANSFER -> connections.data(reference, pdu, false);
            case DISCONNECT -> connections.release(reference, reference, pdu);
            default -> connections.connectionless(SccpAddress.RANAP_SSN, pdu);
        }
    }

    /** Wraps the octets that follow the length determinant at that index. */
    private static void wrapContents(Slice whole, int at, Slice into) {
        int first = whole.u8(at);
        if (first < 0x80) {
            into.part(whole, at + 1, first);
        } else {
            into.part(whole, at + 2, whole.u16(at) & 0x7FFF);
        }
    }
}
