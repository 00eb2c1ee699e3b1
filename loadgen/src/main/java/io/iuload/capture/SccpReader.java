package io.iuload.capture;

import static io.iuload.capture.SccpAddresses.subsystem;

/** Reads SCCP (ITU-T Q.713), also with ANSI and Chinese addresses. */
final class SccpReader {
    private static final int CR = 1;
    private static final int CC = 2;
    private static final int CREF = 3;
    private static final int RLSD = 4;
    private static final int DT1 = 6;
    private static final int UDT = 9;
    private static final int IT = 0x10;
    private static final int XUDT = 0x11;
    private static final int LUDT = 0x13;
    private static final int DATA = 0x0F;
    private static final int SEGMENTATION = 0x10;

    private final PacketEndpoints endpoints;
    private final CaptureSummary summary;
    private final OpenConnections connections;
    private final Reassembler segments;
    private final Slice data = new Slice();

    SccpReader(PacketEndpoints endpoints, CaptureSummary summary, OpenConnections connections) {
        this.endpoints = endpoints;
        this.summary = summary;
        this.connections = connections;
        segments = new Reassembler(summary, "SCCP");
    }

    /** Point codes tell the nodes apart, since a connection's messages may take any association. */
    void read(long opc, long dpc, Slice message) {
        connections.setDirection(opc, dpc, false);
        switch (message.u8(0)) {
            case CR ->
                connections.request(message.u24(1), subsystem(message, 5 + message.u8(5)), optional(message, 6, DATA));
            case CC -> connections.confirm(message.u24(1), message.u24(4), optional(message, 8, DATA));
            case CREF -> connections.release(message.u24(1), OpenConnections.NO_REFERENCE, optional(message, 5, DATA));
            case RLSD -> connections.release(message.u24(1), message.u24(4), optional(message, 8, DATA));
            case DT1 -> connections.data(message.u24(1), variable(message, 5), (message.u8(4) & 1) != 0);
            case IT -> connections.keepAlive(message.u24(1));
            case UDT -> connections.connectionless(subsystem(message, 2 + message.u8(2)), variable(message, 4));
            case XUDT -> extended(opc, message);
            case LUDT -> longUnitData(message);
            default -> summary.countOtherTraffic("SCCP without data");
        }
    }

    private void extended(long opc, Slice message) {
        int subsystem = subsystem(message, 3 + message.u8(3));
        Slice segmentation = optional(message, 6, SEGMENTATION);
        if (segmentation.length == 0) {
            connections.connectionless(subsystem, variable(message, 5));
            return;
        }
        int left = segmentation.u8(0) & 0xF;
        boolean first = segmentation.u8(0) >= 0x80;
        long key = Slice.mix(opc, segmentation.u24(1));
        byte[] whole = segments.add(key, -left, 1 - left, first, left == 0, endpoints.nanos, variable(message, 5));
        if (whole != null) {
            connections.connectionless(subsystem, data.wrap(whole));
        }
    }

    /** Its pointers and its length have two octets, the low one first, and a pointer counts from its second. */
    private void longUnitData(Slice message) {
        int at = 8 + swapped(message, 7);
        connections.connectionless(
                subsystem(message, 4 + swapped(message, 3)), data.part(message, at + 2, swapped(message, at)));
    }

    private static int swapped(Slice message, int at) {
        return message.u8(at) | message.u8(at + 1) << 8;
    }

    private Slice variable(Slice message, int pointer) {
        int at = pointer + message.u8(pointer);
        return data.part(message, at + 1, message.u8(at));
    }

    /** Empty if it is absent. */
    private Slice optional(Slice message, int pointer, int name) {
        int at = message.u8(pointer) == 0 ? message.length : pointer + message.u8(pointer);
        for (; at < message.length && message.u8(at) != 0; at += 2 + message.u8(at + 1)) {
            if (message.u8(at) == name) {
                return data.part(message, at + 2, message.u8(at + 1));
            }
        }
        return data.part(message, 0, 0);
    }

    void finish() {
        segments.expireBefore(Long.MAX_VALUE);
    }
}
