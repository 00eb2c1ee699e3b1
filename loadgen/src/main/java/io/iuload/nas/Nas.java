package io.iuload.nas;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.iuload.profile.Domain;
import io.iuload.ranap.StringView;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Builds NAS messages in a buffer of its own, and finds the mobile identity in those of a UE. */
public final class Nas {
    public static final long NO_TMSI = -1;

    static final int MM = 0x05;
    static final int GMM = 0x08;

    private static final int PAGING_RESPONSE = 0x0627;
    private static final int CM_SERVICE_REQUEST = 0x0524;
    private static final int LOCATION_UPDATING_REQUEST = 0x0508;
    private static final int SERVICE_REQUEST = 0x080C;
    private static final int IDENTITY_REQUEST = 0x0518;
    private static final int GMM_IDENTITY_REQUEST = 0x0815;

    /** With its length: a Release 99 terminal of the lowest power class. */
    private static final int CLASSMARK_2 = 0x035758A6;

    private static final int IMSI_TYPE = 1;
    private static final int TMSI_TYPE = 4;

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[32]);

    public DirectBuffer buffer() {
        return buffer;
    }

    /** The first message of a UE, paged or not. Like the others here, it returns the length. */
    public int initial(Domain domain, boolean paged, long imsi, long tmsi) {
        if (domain == Domain.PS) {
            return identity(header(SERVICE_REQUEST, paged ? 0x20 : 0x10), imsi, tmsi);
        }
        int at = header(paged ? PAGING_RESPONSE : CM_SERVICE_REQUEST, paged ? 0 : 1);
        buffer.putInt(at, CLASSMARK_2, BIG_ENDIAN);
        return identity(at + Integer.BYTES, imsi, tmsi);
    }

    public int identityRequest(Domain domain) {
        return header(domain == Domain.CS ? IDENTITY_REQUEST : GMM_IDENTITY_REQUEST, IMSI_TYPE);
    }

    public int identityResponse(Domain domain, long imsi) {
        header((domain == Domain.CS ? IDENTITY_REQUEST : GMM_IDENTITY_REQUEST) + 1, 0);
        return identity(2, imsi, NO_TMSI);
    }

    public static boolean answersPaging(StringView nas) {
        return type(nas) == PAGING_RESPONSE
                || (type(nas) == SERVICE_REQUEST && nas.length() > 2 && nas.octet(2) >>> 4 == 2);
    }

    public static boolean isIdentityRequest(StringView nas) {
        return type(nas) == IDENTITY_REQUEST || type(nas) == GMM_IDENTITY_REQUEST;
    }

    public static long imsi(StringView nas) {
        int at = identityAt(nas, IMSI_TYPE);
        return at < 0 ? Imsi.NONE : Imsi.read(nas.buffer(), nas.offset() + at + 1, nas.octet(at)) >>> 4 | 0xFL << 60;
    }

    public static long tmsi(StringView nas) {
        int at = identityAt(nas, TMSI_TYPE);
        boolean whole = at >= 0 && nas.octet(at) == 5;
        return whole ? Integer.toUnsignedLong(nas.buffer().getInt(nas.offset() + at + 2, BIG_ENDIAN)) : NO_TMSI;
    }

    /** Where the length of a mobile identity of that type is, or -1. */
    private static int identityAt(StringView nas, int identityType) {
        int at = switch (type(nas)) {
            case PAGING_RESPONSE, CM_SERVICE_REQUEST -> 4 + nas.octet(Math.min(3, nas.length() - 1));
            case LOCATION_UPDATING_REQUEST -> 9;
            case SERVICE_REQUEST -> 3;
            default -> nas.length();
        };
        boolean fits = at + 1 < nas.length() && nas.octet(at) > 0 && at + nas.octet(at) < nas.length();
        return fits && (nas.octet(at + 1) & 7) == identityType ? at : -1;
    }

    /** The protocol and the message type, less the send sequence number. */
    private static int type(StringView nas) {
        return nas.length() < 2 ? 0 : nas.octet(0) << 8 | (nas.octet(1) & 0x3F);
    }

    private int header(int type, int third) {
        buffer.putInt(0, type << 16 | third << 8, BIG_ENDIAN);
        return 3;
    }

    private int identity(int at, long imsi, long tmsi) {
        if (tmsi != NO_TMSI) {
            buffer.putShort(at, (short) (0x05F0 | TMSI_TYPE), BIG_ENDIAN);
            buffer.putInt(at + 2, (int) tmsi, BIG_ENDIAN);
            return at + 6;
        }
        int digits = Imsi.digits(imsi);
        int length = Math.min(digits / 2 + 1, Long.BYTES);
        buffer.putByte(at, (byte) length);
        buffer.putLong(at + 1, imsi << 4 | (digits & 1) << 3 | IMSI_TYPE, LITTLE_ENDIAN);
        return at + 1 + length;
    }
}
