package io.iuload.nas;

import io.iuload.profile.Domain;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Writes the NAS messages of a UE, which is a Release 99 terminal for UMTS and GSM with AMR speech. */
public final class Uplink extends NasWriter {
    /** These three are the service types of a Service Request. */
    public static final int SIGNALLING = 0;

    public static final int DATA = 1;
    public static final int PAGED = 2;

    /** These two are the service types of a CM Service Request that lead to a call. */
    public static final int CALL = 1;

    public static final int EMERGENCY_CALL = 2;

    private static final int CLASSMARK_1 = 0x57;
    private static final int FOLLOW_ON = 8;
    private static final int SWITCH_OFF = 8;
    private static final int GPRS_ONLY = 1;
    private static final int LLC_SAPI = 3;
    private static final int USER = 0;
    private static final int IMEI_DIGITS = 15;

    /** The IMEIs begin with the type allocation code of test equipment. */
    private static final long FIRST_IMEI = 1_010_000_000_000L;

    private static final DirectBuffer CLASSMARK_2 = hex("5758a6");
    /** This bearer capability means speech in full rate version 3, which is AMR. */
    private static final DirectBuffer SPEECH = hex("6084");

    private static final DirectBuffer NETWORK_CAPABILITY = hex("e5e0");
    private static final DirectBuffer RADIO_CAPABILITY = hex("12d3430600");
    private static final DirectBuffer SUBSCRIBED_QOS = hex("0000000000000000000000");
    private static final DirectBuffer DYNAMIC_IPV4 = hex("0121");

    /** The types of location updating, in the order of their codes. */
    public enum Updating {
        NORMAL,
        PERIODIC,
        IMSI_ATTACH
    }

    public NasWriter locationUpdatingRequest(Updating type, int keySequence, Area last, long imsi, long tmsi) {
        return bare(NasType.LOCATION_UPDATING_REQUEST)
                .octet(keySequence << 4 | type.ordinal())
                .area(last, Domain.CS)
                .octet(CLASSMARK_1)
                .identity(imsi, tmsi)
                .octet(Iei.CLASSMARK_FOR_UMTS)
                .withLength(CLASSMARK_2);
    }

    public NasWriter cmServiceRequest(int keySequence, long imsi, long tmsi) {
        return bare(NasType.CM_SERVICE_REQUEST)
                .octet(keySequence << 4 | CALL)
                .withLength(CLASSMARK_2)
                .identity(imsi, tmsi);
    }

    public NasWriter pagingResponse(Domain domain, int keySequence, long imsi, long tmsi) {
        return domain == Domain.PS
                ? serviceRequest(PAGED, keySequence, imsi, tmsi)
                : bare(NasType.PAGING_RESPONSE)
                        .octet(keySequence)
                        .withLength(CLASSMARK_2)
                        .identity(imsi, tmsi);
    }

    public NasWriter imsiDetachIndication(long imsi, long tmsi) {
        return bare(NasType.IMSI_DETACH_INDICATION).octet(CLASSMARK_1).identity(imsi, tmsi);
    }

    public NasWriter attachRequest(boolean followOn, int keySequence, Area last, long imsi, long tmsi) {
        return bare(NasType.ATTACH_REQUEST)
                .withLength(NETWORK_CAPABILITY)
                .octet(keySequence << 4 | (followOn ? FOLLOW_ON : 0) | GPRS_ONLY)
                .octets(2, 0)
                .identity(imsi, tmsi)
                .area(last, Domain.PS)
                .withLength(RADIO_CAPABILITY);
    }

    /** The contexts are a bit for each NSAPI that is active. */
    public NasWriter routingAreaUpdateRequest(
            boolean periodic, boolean followOn, int keySequence, Area last, long tmsi, int contexts) {
        return bare(NasType.ROUTING_AREA_UPDATE_REQUEST)
                .octet(keySequence << 4 | (followOn ? FOLLOW_ON : 0) | (periodic ? 3 : 0))
                .area(last, Domain.PS)
                .withLength(RADIO_CAPABILITY)
                .optionalTmsi(Iei.P_TMSI, tmsi)
                .octet(Iei.PDP_CONTEXT_STATUS)
                .octet(2)
                .octet(contexts)
                .octet(contexts >>> 8);
    }

    public NasWriter serviceRequest(int type, int keySequence, long imsi, long tmsi) {
        return bare(NasType.SERVICE_REQUEST).octet(type << 4 | keySequence).identity(imsi, tmsi);
    }

    public NasWriter detachRequest(boolean switchOff, long tmsi) {
        bare(NasType.DETACH_REQUEST).octet((switchOff ? SWITCH_OFF : 0) | GPRS_ONLY);
        return optionalTmsi(Iei.P_TMSI, tmsi);
    }

    /** The serial number is that of the terminal. */
    public NasWriter identityResponse(Domain domain, Identity wanted, long imsi, long tmsi, int serial) {
        bare(domain == Domain.CS ? NasType.IDENTITY_RESPONSE : NasType.GMM_IDENTITY_RESPONSE);
        return switch (wanted) {
            case IMEI, IMEISV -> equipmentIdentity(wanted, serial);
            case TMSI -> tmsi == Identity.NO_TMSI ? octet(1).octet(0xF0) : identity(imsi, tmsi);
            default -> identity(imsi, Identity.NO_TMSI);
        };
    }

    /** An IMEI goes out with 0 for its check digit (TS 23.003, 6.2.1). The software version is 1. */
    private NasWriter equipmentIdentity(Identity kind, int serial) {
        long imei = (FIRST_IMEI / 10 + serial) * 10;
        return kind == Identity.IMEI
                ? identity(kind, Imsi.pack(imei, IMEI_DIGITS), IMEI_DIGITS)
                : identity(kind, Imsi.pack(imei * 10 + 1, IMEI_DIGITS + 1), IMEI_DIGITS + 1);
    }

    /** Without a result, it answers a request that had no RAND. */
    public NasWriter authenticationResponse(NasReader request, @Nullable Aka result, int serial) {
        boolean cs = request.type() == NasType.AUTHENTICATION_REQUEST;
        bare(cs ? NasType.AUTHENTICATION_RESPONSE : NasType.AUTHENTICATION_AND_CIPHERING_RESPONSE);
        if (!cs) {
            octet(request.reference());
        }
        if (result != null) {
            (cs ? this : octet(Iei.GMM_RES)).octets(4, result.res() >>> 32);
        }
        if (request.wantsImeisv()) {
            octet(Iei.IMEISV);
            equipmentIdentity(Identity.IMEISV, serial);
        }
        return result == null
                ? this
                : octet(cs ? Iei.RES_EXTENSION : Iei.GMM_RES_EXTENSION).octet(4).octets(4, result.res());
    }

    public NasWriter authenticationFailure(Domain domain, int cause, Aka result) {
        boolean cs = domain == Domain.CS;
        withCause(cs ? NasType.AUTHENTICATION_FAILURE : NasType.AUTHENTICATION_AND_CIPHERING_FAILURE, 0, cause);
        return cause == NasCauses.SYNCH_FAILURE
                ? octet(cs ? Iei.AUTS : Iei.GMM_AUTS).withLength(result.auts)
                : this;
    }

    public NasWriter setup(int transaction, long called, boolean international) {
        return bare(NasType.SETUP, transaction)
                .octet(Iei.BEARER_CAPABILITY)
                .withLength(SPEECH)
                .octet(Iei.CALLED_NUMBER)
                .partyNumber(called, international);
    }

    public NasWriter callConfirmed(int transaction) {
        return bare(NasType.CALL_CONFIRMED, transaction)
                .octet(Iei.BEARER_CAPABILITY)
                .withLength(SPEECH);
    }

    public NasWriter disconnect(int transaction, int cause) {
        return bare(NasType.DISCONNECT, transaction).callCause(USER, cause);
    }

    public NasWriter releaseComplete(int transaction, int cause) {
        return bare(NasType.RELEASE_COMPLETE, transaction).octet(Iei.CAUSE).callCause(USER, cause);
    }

    /** An access point name that is empty is left out. */
    public NasWriter activatePdpContextRequest(int transaction, int nsapi, DirectBuffer apn) {
        bare(NasType.ACTIVATE_PDP_CONTEXT_REQUEST, transaction)
                .octet(nsapi)
                .octet(LLC_SAPI)
                .withLength(SUBSCRIBED_QOS)
                .withLength(DYNAMIC_IPV4);
        return apn.capacity() == 0 ? this : octet(Iei.APN).withLength(apn);
    }
}
