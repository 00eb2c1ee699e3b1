package io.iuload.transport.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.util.List;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;

/** The messages and parameters of RFC 4666. A message is known by its class and type together. */
final class M3ua {
    static final int ERR = 0x0000;
    static final int NTFY = 0x0001;
    static final int DATA = 0x0101;
    static final int DUNA = 0x0201;
    static final int DAVA = 0x0202;
    static final int DAUD = 0x0203;
    static final int SCON = 0x0204;
    static final int DUPU = 0x0205;
    static final int DRST = 0x0206;
    static final int ASPUP = 0x0301;
    static final int ASPDN = 0x0302;
    static final int BEAT = 0x0303;
    static final int ASPUP_ACK = 0x0304;
    static final int ASPDN_ACK = 0x0305;
    static final int BEAT_ACK = 0x0306;
    static final int ASPAC = 0x0401;
    static final int ASPIA = 0x0402;
    static final int ASPAC_ACK = 0x0403;
    static final int ASPIA_ACK = 0x0404;
    static final int REG_REQ = 0x0901;
    static final int REG_RSP = 0x0902;
    static final int DEREG_REQ = 0x0903;
    static final int DEREG_RSP = 0x0904;

    static final int ROUTING_CONTEXT = 0x0006;
    static final int HEARTBEAT_DATA = 0x0009;
    static final int TRAFFIC_MODE = 0x000B;
    static final int ERROR_CODE = 0x000C;
    static final int STATUS = 0x000D;
    static final int ASP_IDENTIFIER = 0x0011;
    static final int AFFECTED_POINT_CODE = 0x0012;
    static final int NETWORK_APPEARANCE = 0x0200;
    static final int USER_AND_CAUSE = 0x0204;
    static final int CONGESTION = 0x0205;
    static final int ROUTING_KEY = 0x0207;
    static final int REGISTRATION_RESULT = 0x0208;
    static final int DEREGISTRATION_RESULT = 0x0209;
    static final int KEY_IDENTIFIER = 0x020A;
    static final int DESTINATION_POINT_CODE = 0x020B;
    static final int PROTOCOL_DATA = 0x0210;
    static final int REGISTRATION_STATUS = 0x0212;
    static final int DEREGISTRATION_STATUS = 0x0213;

    static final int AS_INACTIVE = 0x00010002;
    static final int AS_ACTIVE = 0x00010003;
    static final int AS_PENDING = 0x00010004;
    static final int ALTERNATE_ASP_ACTIVE = 0x00020002;

    static final int INVALID_VERSION = 0x01;
    static final int UNSUPPORTED_CLASS = 0x03;
    static final int UNSUPPORTED_TYPE = 0x04;
    static final int UNEXPECTED_MESSAGE = 0x06;
    static final int MISSING_PARAMETER = 0x16;
    static final int INVALID_ROUTING_CONTEXT = 0x19;

    static final int SCCP = 3;
    static final int HEADER = 8;
    static final long ABSENT = -1;

    private M3ua() {}

    /** Where the first such parameter starts among those in a range, or -1. One that overruns the range ends it. */
    static int find(DirectBuffer buffer, int from, int end, int tag) {
        for (int at = from; at + 4 <= end; ) {
            int header = buffer.getInt(at, BIG_ENDIAN);
            int length = header & 0xFFFF;
            if (length < 4 || at + length > end) {
                break;
            }
            if (header >>> 16 == tag) {
                return at;
            }
            at += BitUtil.align(length, 4);
        }
        return -1;
    }

    /** With its tag and length. */
    static int length(DirectBuffer buffer, int parameter) {
        return buffer.getChar(parameter + 2, BIG_ENDIAN);
    }

    /** The first word of a parameter, or {@link #ABSENT}. */
    static long word(DirectBuffer buffer, int from, int end, int tag) {
        int at = find(buffer, from, end, tag);
        return at < 0 || length(buffer, at) < 8 ? ABSENT : Integer.toUnsignedLong(buffer.getInt(at + 4, BIG_ENDIAN));
    }

    static String nameOf(int kind) {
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
