package io.iuload.nas;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.ranap.StringView;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Reads one NAS message in place. Whatever the octets, it neither throws nor reads past them: a field that is not there
 * reads as absent. Ask only for what the message's type has.
 */
public final class NasReader {
    public static final int ABSENT = -1;
    /** A UE that has no keys gives this key sequence number. */
    public static final int NO_KEY = 7;
    /** This flag of a transaction identifier says that the message goes to the side that began the transaction. */
    public static final int TO_ORIGINATOR = 8;

    private static final int HEADER = 2;
    private static final int EXTENDED_TRANSACTION = 7;
    private static final int NO_IDENTITY = 0xFFFFFFFF;

    /** Holds where each mandatory field starts, and after those where the optional part starts. */
    private final int[] fieldOffsets = new int[8];

    private DirectBuffer buffer = new UnsafeBuffer(0, 0);
    private int start;
    private int end;
    private NasType type = NasType.MALFORMED;

    public NasType wrap(StringView nas) {
        return wrap(nas.buffer(), nas.offset(), nas.length());
    }

    public NasType wrap(DirectBuffer message, int offset, int length) {
        buffer = message;
        start = offset;
        end = offset + length;
        type = length < HEADER ? NasType.MALFORMED : identify();
        int at = start + HEADER;
        for (int field = 0; field < type.fieldCount(); field++) {
            fieldOffsets[field] = at;
            at += type.fieldLength(field) == NasType.LV ? 1 + octet(at) : type.fieldLength(field);
        }
        fieldOffsets[type.fieldCount()] = at;
        if (at > end) {
            type = NasType.MALFORMED;
        }
        return type;
    }

    private NasType identify() {
        int protocol = octet(start) & 0xF;
        boolean hasTransaction = protocol == Protocol.CC || protocol == Protocol.SM;
        // Elsewhere that half is the skip indicator.
        if (hasTransaction ? (transaction() & 7) == EXTENDED_TRANSACTION : transaction() != 0) {
            return NasType.UNKNOWN;
        }
        return NasType.of(protocol, octet(start + 1) & (Protocol.isSequenced(protocol) ? 0x3F : 0xFF));
    }

    public NasType type() {
        return type;
    }

    /** Returns N(SD) of an uplink message, or {@link #ABSENT} where its protocol has none. */
    public int sequenceNumber() {
        return end - start >= HEADER && Protocol.isSequenced(octet(start) & 0xF) ? octet(start + 1) >>> 6 : ABSENT;
    }

    /** Returns the transaction identifier, with its flag. */
    public int transaction() {
        return octet(start) >>> 4;
    }

    public Identity identity() {
        int at = identityOffset();
        Identity kind = at == ABSENT || octet(at) == 0 ? Identity.NONE : Identity.of(octet(at + 1) & 7);
        return kind == Identity.TMSI && octet(at) != 5 ? Identity.NONE : kind;
    }

    /** Returns the IMSI, packed as {@link Imsi} describes, or {@link Imsi#NONE}. */
    public long imsi() {
        int at = identityOffset();
        return identity() == Identity.IMSI ? Imsi.read(buffer, at + 1, octet(at)) >>> 4 | 0xFL << 60 : Imsi.NONE;
    }

    /** Returns the TMSI or P-TMSI, or {@link Identity#NO_TMSI}. */
    public long tmsi() {
        int tmsi = identity() == Identity.TMSI ? buffer.getInt(identityOffset() + 2, BIG_ENDIAN) : NO_IDENTITY;
        return tmsi == NO_IDENTITY ? Identity.NO_TMSI : Integer.toUnsignedLong(tmsi);
    }

    private int identityOffset() {
        return switch (type) {
            case IDENTITY_RESPONSE, GMM_IDENTITY_RESPONSE, P_TMSI_REALLOCATION_COMMAND -> fieldOffsets[0];
            case IMSI_DETACH_INDICATION, TMSI_REALLOCATION_COMMAND, SERVICE_REQUEST -> fieldOffsets[1];
            case CM_SERVICE_REQUEST, PAGING_RESPONSE -> fieldOffsets[2];
            case LOCATION_UPDATING_REQUEST, ATTACH_REQUEST -> fieldOffsets[3];
            case LOCATION_UPDATING_ACCEPT -> findIe(Iei.MOBILE_IDENTITY);
            case ATTACH_ACCEPT, DETACH_REQUEST, ROUTING_AREA_UPDATE_REQUEST, ROUTING_AREA_UPDATE_ACCEPT ->
                findIe(Iei.P_TMSI);
            default -> ABSENT;
        };
    }

    /** Returns what an Identity Request asks for. */
    public Identity identityWanted() {
        return Identity.of(firstFieldOctet() & 7);
    }

    /** Returns the ciphering key sequence number. */
    public int keySequence() {
        return 7
                & switch (type) {
                    case AUTHENTICATION_REQUEST, PAGING_RESPONSE, SERVICE_REQUEST -> firstFieldOctet();
                    case LOCATION_UPDATING_REQUEST, CM_SERVICE_REQUEST, ROUTING_AREA_UPDATE_REQUEST ->
                        firstFieldOctet() >>> 4;
                    case ATTACH_REQUEST -> octet(fieldOffsets[1]) >>> 4;
                    case AUTHENTICATION_AND_CIPHERING_REQUEST ->
                        findIe(Iei.GMM_CKSN) == ABSENT ? NO_KEY : octet(findIe(Iei.GMM_CKSN) - 1);
                    default -> NO_KEY;
                };
    }

    /** Returns the service type of a CM Service Request or a Service Request. */
    public int serviceType() {
        return type == NasType.CM_SERVICE_REQUEST ? firstFieldOctet() & 0xF : firstFieldOctet() >>> 4 & 7;
    }

    public boolean answersPaging() {
        return type == NasType.PAGING_RESPONSE || (type == NasType.SERVICE_REQUEST && serviceType() == Uplink.PAGED);
    }

    /** Returns whether a UE's Detach Request is for switching off, in which case it takes no answer. */
    public boolean isSwitchingOff() {
        return (firstFieldOctet() & 8) != 0;
    }

    /** Returns whether a UE that registers has more to ask on this connection. */
    public boolean hasFollowOn() {
        return switch (type) {
            case LOCATION_UPDATING_REQUEST, ROUTING_AREA_UPDATE_REQUEST -> (firstFieldOctet() & 8) != 0;
            case ATTACH_REQUEST -> (octet(fieldOffsets[1]) & 8) != 0;
            default -> false;
        };
    }

    public int nsapi() {
        return firstFieldOctet() & 0xF;
    }

    public boolean hasSignal() {
        return findIe(Iei.SIGNAL) != ABSENT;
    }

    /** Returns the cause as {@link NasCauses} numbers it, or {@link #ABSENT}. */
    public int cause() {
        if (type.protocol == Protocol.CC) {
            int at = type == NasType.DISCONNECT ? fieldOffsets[0] : findIe(Iei.CAUSE);
            // The octet with the location may be followed by one with the recommendation.
            int value = at == ABSENT ? 0 : (octet(at + 1) & 0x80) == 0 ? 3 : 2;
            return at == ABSENT || octet(at) < value ? ABSENT : NasCauses.cc(octet(at + value) & 0x7F);
        }
        if (type == NasType.DETACH_REQUEST) {
            return findIe(Iei.GMM_CAUSE) == ABSENT ? ABSENT : NasCauses.mm(octet(findIe(Iei.GMM_CAUSE)));
        }
        return type.protocol == Protocol.SM ? NasCauses.sm(firstFieldOctet()) : NasCauses.mm(firstFieldOctet());
    }

    /** Reads RAND and AUTN. Returns false unless both are there, as in a GSM challenge. */
    public boolean challenge(Aka into) {
        boolean cs = type == NasType.AUTHENTICATION_REQUEST;
        int rand = cs ? fieldOffsets[1] : findValue(Iei.GMM_RAND, into.rand.capacity());
        int autn = findValue(cs ? Iei.AUTN : Iei.GMM_AUTN, into.autn.capacity());
        if (rand == ABSENT || autn == ABSENT) {
            return false;
        }
        into.rand.putBytes(0, buffer, rand, into.rand.capacity());
        into.autn.putBytes(0, buffer, autn, into.autn.capacity());
        return true;
    }

    /** An Authentication and Ciphering Request need not authenticate. */
    public boolean hasRand() {
        return type == NasType.AUTHENTICATION_REQUEST || findIe(Iei.GMM_RAND) != ABSENT;
    }

    public boolean wantsImeisv() {
        return type == NasType.AUTHENTICATION_AND_CIPHERING_REQUEST && (firstFieldOctet() >>> 4 & 7) == 1;
    }

    /** Returns the A&amp;C reference number of a request, which its response repeats. */
    public int reference() {
        return type == NasType.AUTHENTICATION_AND_CIPHERING_REQUEST
                ? octet(fieldOffsets[1]) >>> 4
                : firstFieldOctet() & 0xF;
    }

    /** Returns whether the message carries this RES of 64 bits. */
    public boolean hasResponse(long res) {
        boolean cs = type == NasType.AUTHENTICATION_RESPONSE;
        int high = cs ? fieldOffsets[0] : findValue(Iei.GMM_RES, Integer.BYTES);
        int low = findValue(cs ? Iei.RES_EXTENSION : Iei.GMM_RES_EXTENSION, Integer.BYTES);
        return high != ABSENT
                && low != ABSENT
                && buffer.getInt(high, BIG_ENDIAN) == (int) (res >>> 32)
                && buffer.getInt(low, BIG_ENDIAN) == (int) res;
    }

    /** Reads the AUTS of a failure, and returns whether there is one. */
    public boolean resynchronisation(Aka into) {
        int at = findValue(type == NasType.AUTHENTICATION_FAILURE ? Iei.AUTS : Iei.GMM_AUTS, into.auts.capacity());
        if (at != ABSENT) {
            into.auts.putBytes(0, buffer, at, into.auts.capacity());
        }
        return at != ABSENT;
    }

    /** Returns where an optional IE's value is, if it has this length. An IE's format differs between messages. */
    private int findValue(int iei, int length) {
        int at = findIe(iei);
        if (at != ABSENT && type.ieLength(iei) == NasType.LV) {
            return octet(at) == length ? at + 1 : ABSENT;
        }
        return type.ieLength(iei) == length ? at : ABSENT;
    }

    /** Returns the index after the identifier of the first such optional IE, if that IE is whole. */
    private int findIe(int wanted) {
        for (int at = fieldOffsets[type.fieldCount()]; at < end; ) {
            int iei = octet(at++);
            boolean single = iei >= 0x80;
            int next = single ? at : at + (type.ieLength(iei) == NasType.LV ? 1 + octet(at) : type.ieLength(iei));
            if ((single ? iei & 0xF0 : iei) == wanted && next <= end) {
                return at;
            }
            at = next;
        }
        return ABSENT;
    }

    private int firstFieldOctet() {
        return octet(start + HEADER);
    }

    private int octet(int at) {
        return at < end ? buffer.getByte(at) & 0xFF : 0;
    }
}
