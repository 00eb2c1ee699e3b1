package io.iuload.wire;

import static java.nio.ByteOrder.BIG_ENDIAN;

import org.agrona.DirectBuffer;

/**
 * Reads the Protocol Data parameter of an M3UA DATA message. Each method takes the index at which the parameter starts.
 *
 * <pre>
 * | tag 0x0210 | length | OPC (4 octets) | DPC (4) | SI | NI | MP | SLS | SCCP message |
 * </pre>
 */
public final class ProtocolData {
    /** This many octets come before the SCCP message. */
    public static final int HEADER = 16;

    public static final int OPC_OFFSET = 4;
    public static final int DPC_OFFSET = 8;
    public static final int SERVICE_INDICATOR_OFFSET = 12;

    private ProtocolData() {}

    /** Returns both point codes from one load, for {@link #opc} and {@link #dpc}. */
    public static long pointCodes(DirectBuffer buffer, int parameter) {
        return buffer.getLong(parameter + OPC_OFFSET, BIG_ENDIAN);
    }

    public static int opc(long pointCodes) {
        return (int) (pointCodes >>> 32);
    }

    public static int dpc(long pointCodes) {
        return (int) pointCodes;
    }

    public static int serviceIndicator(DirectBuffer buffer, int parameter) {
        return buffer.getByte(parameter + SERVICE_INDICATOR_OFFSET);
    }

    public static int payloadLength(DirectBuffer buffer, int parameter) {
        return M3ua.length(buffer, parameter) - HEADER;
    }
}
