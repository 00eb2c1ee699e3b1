package io.iuload.wire;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.util.List;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;

/**
 * The messages and parameters of RFC 4666, and how to find them in a buffer. SUA (RFC 3868) has the same layout.
 *
 * <pre>
 * message:   | version | reserved | class | type | length (4 octets) | parameters |
 * parameter: | tag (2) | length (2) | value, padded to 4 octets |
 * </pre>
 *
 * <p>A message's <i>kind</i> is its class and type together.
 */
public final class M3ua {
    public static final int ERR = 0x0000;
    public static final int NTFY = 0x0001;
    public static final int DATA = 0x0101;
    public static final int DUNA = 0x0201;
    public static final int DAVA = 0x0202;
    public static final int DAUD = 0x0203;
    public static final int SCON = 0x0204;
    public static final int DUPU = 0x0205;
    public static final int DRST = 0x0206;
    public static final int ASPUP = 0x0301;
    public static final int ASPDN = 0x0302;
    public static final int BEAT = 0x0303;
    public static final int ASPUP_ACK = 0x0304;
    public static final int ASPDN_ACK = 0x0305;
    public static final int BEAT_ACK = 0x0306;
    public static final int ASPAC = 0x0401;
    public static final int ASPIA = 0x0402;
    public static final int ASPAC_ACK = 0x0403;
    public static final int ASPIA_ACK = 0x0404;
    public static final int REG_REQ = 0x0901;
    public static final int REG_RSP = 0x0902;
    public static final int DEREG_REQ = 0x0903;
    public static final int DEREG_RSP = 0x0904;

    public static final int ROUTING_CONTEXT = 0x0006;
    public static final int HEARTBEAT_DATA = 0x0009;
    public static final int TRAFFIC_MODE = 0x000B;
    public static final int ERROR_CODE = 0x000C;
    public static final int STATUS = 0x000D;
    public static final int ASP_IDENTIFIER = 0x0011;
    public static final int AFFECTED_POINT_CODE = 0x0012;
    public static final int NETWORK_APPEARANCE = 0x0200;
    public static final int USER_AND_CAUSE = 0x0204;
    public static final int CONGESTION = 0x0205;
    public static final int ROUTING_KEY = 0x0207;
    public static final int REGISTRATION_RESULT = 0x0208;
    public static final int DEREGISTRATION_RESULT = 0x0209;
    public static final int KEY_IDENTIFIER = 0x020A;
    public static final int DESTINATION_POINT_CODE = 0x020B;
    public static final int PROTOCOL_DATA = 0x0210;
    public static final int REGISTRATION_STATUS = 0x0212;
    public static final int DEREGISTRATION_STATUS = 0x0213;

    public static final int AS_INACTIVE = 0x00010002;
    public static final int AS_ACTIVE = 0x00010003;
    public static final int AS_PENDING = 0x00010004;
    public static final int ALTERNATE_ASP_ACTIVE = 0x00020002;

    public static final int INVALID_VERSION = 0x01;
    public static final int UNSUPPORTED_CLASS = 0x03;
    public static final int UNSUPPORTED_TYPE = 0x04;
    public static final int UNEXPECTED_MESSAGE = 0x06;
    public static final int MISSING_PARAMETER = 0x16;
    public static final int INVALID_ROUTING_CONTEXT = 0x19;

    public static final int SCCP = 3;
    public static final int HEADER = 8;
    public static final int PARAMETER_HEADER = 4;
    public static final long ABSENT = -1;

    private M3ua() {}

    public static int kind(DirectBuffer buffer, int message) {
        return buffer.getChar(message + 2, BIG_ENDIAN);
    }

    /** Returns where the first such parameter starts in a range, or -1. A wrong length ends the search. */
    public static int find(DirectBuffer buffer, int from, int end, int tag) {
        return find(buffer, from, end, tag, false);
    }

    /** Searches on past a length that is too small. The parameter that it finds may reach beyond the range. */
    public static int findLeniently(DirectBuffer buffer, int from, int end, int tag) {
        return find(buffer, from, end, tag, true);
    }

    private static int find(DirectBuffer buffer, int from, int end, int tag, boolean lenient) {
        for (int at = from; at + PARAMETER_HEADER <= end; ) {
            int header = buffer.getInt(at, BIG_ENDIAN);
            int length = header & 0xFFFF;
            if ((length < PARAMETER_HEADER || at + length > end) && !lenient) {
                break;
            }
            if (header >>> 16 == tag) {
                return at;
            }
            at += length < PARAMETER_HEADER ? PARAMETER_HEADER : BitUtil.align(length, 4);
        }
        return -1;
    }

    /** Returns the length of a parameter, with its header and without its padding. */
    public static int length(DirectBuffer buffer, int parameter) {
        return buffer.getChar(parameter + 2, BIG_ENDIAN);
    }

    /** Returns the first word of a parameter, or {@link #ABSENT}. */
    public static long word(DirectBuffer buffer, int from, int end, int tag) {
        int at = find(buffer, from, end, tag);
        return at < 0 || length(buffer, at) < 8 ? ABSENT : Integer.toUnsignedLong(buffer.getInt(at + 4, BIG_ENDIAN));
    }

    public static String nameOf(int kind) {
        List<String> classes = List.of(
                "ERR NTFY",
                "- DATA",
                "- DUNA DAVA DAUD SCON DUPU DRST",
                "- ASPUP ASPDN BEAT ASPUP-ACK ASPDN-ACK BEAT-ACK",
                "- ASPAC ASPIA ASPAC-ACK ASPIA-ACK",
                "",
                "",
                "",
                "",
                "- REG-REQ REG-RSP DEREG-REQ DEREG-RSP");
        String[] types = kind >>> 8 < classes.size() ? classes.get(kind >>> 8).split(" ", -1) : new String[0];
        return (kind & 0xFF) < types.length ? types[kind & 0xFF] : "of an unknown type";
    }
}
