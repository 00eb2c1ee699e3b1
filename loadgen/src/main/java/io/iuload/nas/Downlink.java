package io.iuload.nas;

import io.iuload.profile.Domain;
import org.agrona.DirectBuffer;

/** Writes the NAS messages that the network sends. */
public final class Downlink extends NasWriter {
    private static final int GPRS_ONLY = 1;

    /** This GPRS timer value means 54 minutes, the default of T3312. */
    private static final int PERIODIC_UPDATE = 0x49;

    private static final int LOWEST_RADIO_PRIORITY = 4;
    private static final int LLC_SAPI = 3;
    private static final int LOCAL_NETWORK = 2;
    private static final int IETF_IPV4 = 0x0121;

    /** This bearer capability means speech, of which the network names no version. */
    private static final DirectBuffer SPEECH = hex("a0");
    /** The QoS is interactive with handling priority 2, 384 kbit/s each way, and SDUs of 1,500 octets. */
    private static final DirectBuffer QOS = hex("23621f739668687402ffff");

    public NasWriter identityRequest(Domain domain, Identity wanted) {
        return bare(domain == Domain.CS ? NasType.IDENTITY_REQUEST : NasType.GMM_IDENTITY_REQUEST)
                .octet(wanted.ordinal());
    }

    /** The key sequence number also serves as the A&amp;C reference number. */
    public NasWriter authenticationRequest(Domain domain, int keySequence, Aka challenge) {
        if (domain == Domain.CS) {
            return bare(NasType.AUTHENTICATION_REQUEST)
                    .octet(keySequence)
                    .octets(challenge.rand)
                    .octet(Iei.AUTN)
                    .withLength(challenge.autn);
        }
        return bare(NasType.AUTHENTICATION_AND_CIPHERING_REQUEST)
                .octet(0)
                .octet(keySequence << 4)
                .octet(Iei.GMM_RAND)
                .octets(challenge.rand)
                .octet(Iei.GMM_CKSN | keySequence)
                .octet(Iei.GMM_AUTN)
                .withLength(challenge.autn);
    }

    public NasWriter authenticationReject(Domain domain) {
        return bare(domain == Domain.CS ? NasType.AUTHENTICATION_REJECT : NasType.AUTHENTICATION_AND_CIPHERING_REJECT);
    }

    public NasWriter locationUpdatingAccept(Area area, long tmsi, boolean followOn) {
        bare(NasType.LOCATION_UPDATING_ACCEPT).area(area, Domain.CS).optionalTmsi(Iei.MOBILE_IDENTITY, tmsi);
        return followOn ? octet(Iei.FOLLOW_ON_PROCEED) : this;
    }

    public NasWriter attachAccept(Area area, long tmsi) {
        return bare(NasType.ATTACH_ACCEPT)
                .octet(GPRS_ONLY)
                .octet(PERIODIC_UPDATE)
                .octet(LOWEST_RADIO_PRIORITY << 4 | LOWEST_RADIO_PRIORITY)
                .area(area, Domain.PS)
                .optionalTmsi(Iei.P_TMSI, tmsi);
    }

    public NasWriter routingAreaUpdateAccept(Area area, long tmsi) {
        return bare(NasType.ROUTING_AREA_UPDATE_ACCEPT)
                .octet(0)
                .octet(PERIODIC_UPDATE)
                .area(area, Domain.PS)
                .optionalTmsi(Iei.P_TMSI, tmsi);
    }

    public NasWriter detachAccept() {
        return bare(NasType.DETACH_ACCEPT).octet(0);
    }

    public NasWriter setup(int transaction) {
        return bare(NasType.SETUP, transaction).octet(Iei.BEARER_CAPABILITY).withLength(SPEECH);
    }

    public NasWriter disconnect(int transaction, int cause) {
        return bare(NasType.DISCONNECT, transaction).callCause(LOCAL_NETWORK, cause);
    }

    public NasWriter releaseComplete(int transaction, int cause) {
        return bare(NasType.RELEASE_COMPLETE, transaction).octet(Iei.CAUSE).callCause(LOCAL_NETWORK, cause);
    }

    public NasWriter activatePdpContextAccept(int transaction, int address) {
        return bare(NasType.ACTIVATE_PDP_CONTEXT_ACCEPT, transaction)
                .octet(LLC_SAPI)
                .withLength(QOS)
                .octet(LOWEST_RADIO_PRIORITY)
                .octet(Iei.PDP_ADDRESS)
                .octet(6)
                .octets(2, IETF_IPV4)
                .octets(4, address);
    }
}
