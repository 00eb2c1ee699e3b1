package io.iuload.capture;

import io.iuload.wire.M3ua;

/** Reads SUA (RFC 3868), which has the services of SCCP in the layout of M3UA. */
final class SuaReader {
    private static final int CLDT = 0x0701;
    private static final int CORE = 0x0801;
    private static final int COAK = 0x0802;
    private static final int COREF = 0x0803;
    private static final int RELRE = 0x0804;
    private static final int CODT = 0x0808;
    private static final int COIT = 0x080B;
    private static final int DESTINATION_ADDRESS = 0x0103;
    private static final int SOURCE_REFERENCE = 0x0104;
    private static final int DESTINATION_REFERENCE = 0x0105;
    private static final int SEQUENCE_NUMBER = 0x0107;
    private static final int DATA = 0x010B;
    private static final int SUBSYSTEM = 0x8003;

    private final PacketEndpoints endpoints;
    private final CaptureSummary summary;
    private final OpenConnections connections;
    private final Slice data = new Slice();
    private final Slice address = new Slice();

    SuaReader(PacketEndpoints endpoints, CaptureSummary summary, OpenConnections connections) {
        this.endpoints = endpoints;
        this.summary = summary;
        this.connections = connections;
    }

    static boolean carriesData(Slice message) {
        return message.u8(2) == CLDT >>> 8 || message.u8(2) == CORE >>> 8;
    }

    void read(Slice message) {
        connections.setDirection(endpoints.sender(), endpoints.receiver(), false);
        long source = numberParameter(message, M3ua.HEADER, SOURCE_REFERENCE, OpenConnections.NO_REFERENCE);
        long destination = numberParameter(message, M3ua.HEADER, DESTINATION_REFERENCE, OpenConnections.NO_REFERENCE);
        wrapParameter(message, DATA, data);
        switch (message.u16(2)) {
            case CLDT -> connections.connectionless(subsystem(message), data);
            case CORE -> connections.request(source, subsystem(message), data);
            case COAK -> connections.confirm(destination, source, data);
            case COREF, RELRE -> connections.release(destination, source, data);
            case CODT ->
                connections.data(
                        destination, data, (numberParameter(message, M3ua.HEADER, SEQUENCE_NUMBER, 0) & 0x100) != 0);
            case COIT -> connections.keepAlive(destination);
            default -> summary.countOtherTraffic("SUA management");
        }
    }

    private int subsystem(Slice message) {
        return (int) numberParameter(wrapParameter(message, DESTINATION_ADDRESS, address), 4, SUBSYSTEM, 0) & 0xFF;
    }

    private static long numberParameter(Slice parameters, int from, int tag, long orElse) {
        int at = findParameter(parameters, from, tag);
        return at < 0 ? orElse : parameters.u32(at + M3ua.PARAMETER_HEADER);
    }

    private static Slice wrapParameter(Slice message, int tag, Slice into) {
        int at = findParameter(message, M3ua.HEADER, tag);
        return at < 0
                ? into.part(message, 0, 0)
                : into.part(message, at + M3ua.PARAMETER_HEADER, message.u16(at + 2) - M3ua.PARAMETER_HEADER);
    }

    /** Returns the index of a parameter within the slice, or -1. */
    private static int findParameter(Slice parameters, int from, int tag) {
        int at = M3ua.findLeniently(parameters.buffer(), parameters.start + from, parameters.end(), tag);
        return at < 0 ? at : at - parameters.start;
    }
}
