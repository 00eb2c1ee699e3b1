package io.iuload.capture;

import io.iuload.wire.SccpAddress;
import io.iuload.wire.SccpMessage;

/** Tells {@link OpenConnections} what the SCCP messages of a capture do, and joins segmented unit data. */
final class SccpReader {
    private final PacketEndpoints endpoints;
    private final CaptureSummary summary;
    private final OpenConnections connections;
    private final Reassembler segments;
    private final SccpMessage sccp = SccpMessage.lenient();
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
            case SccpMessage.CR -> {
                parse(message);
                connections.request(sccp.source(), calledSubsystem(), data);
            }
            case SccpMessage.CC -> {
                parse(message);
                connections.confirm(sccp.destination(), sccp.source(), data);
            }
            case SccpMessage.CREF -> {
                parse(message);
                connections.release(sccp.destination(), OpenConnections.NO_REFERENCE, data);
            }
            case SccpMessage.RLSD -> {
                parse(message);
                connections.release(sccp.destination(), sccp.source(), data);
            }
            case SccpMessage.DT1 -> {
                parse(message);
                connections.data(sccp.destination(), data, sccp.hasMore());
            }
            case SccpMessage.IT -> {
                parse(message);
                connections.keepAlive(sccp.destination());
            }
            case SccpMessage.UDT, SccpMessage.XUDT, SccpMessage.LUDT -> {
                parse(message);
                onUnitData(opc);
            }
            default -> summary.countOtherTraffic("SCCP without data");
        }
    }

    private void parse(Slice message) {
        if (!sccp.wrap(message.buffer(), message.start, message.length)) {
            throw new Slice.Overrun();
        }
        data.wrap(message.octets, sccp.dataOffset(), sccp.dataLength());
    }

    private int calledSubsystem() {
        int subsystem = SccpAddress.guessSubsystem(sccp.buffer(), sccp.calledAt(), sccp.start() + sccp.length());
        if (subsystem == SccpAddress.TRUNCATED) {
            throw new Slice.Overrun();
        }
        return subsystem;
    }

    private void onUnitData(long opc) {
        int subsystem = calledSubsystem();
        if (!sccp.isSegmented()) {
            connections.connectionless(subsystem, data);
            return;
        }
        int left = sccp.remainingSegments();
        long key = Slice.mix(opc, sccp.segmentationReference());
        byte[] whole = segments.add(key, -left, 1 - left, sccp.isFirstSegment(), left == 0, endpoints.nanos, data);
        if (whole != null) {
            connections.connectionless(subsystem, data.wrap(whole));
        }
    }

    void finish() {
        segments.expireBefore(Long.MAX_VALUE);
    }
}
