package io.iuload.nas;

import io.iuload.profile.Domain;
import java.util.Arrays;

/**
 * NAS messages that have a size and no meaning: an Information without anything to tell, or an MM Null. What follows
 * the header is unknown IEs of one octet, which a receiver ignores (TS 24.008, 8.6.1).
 */
public final class Filler {
    /** The {@link Cue} of this name asks for an uplink filler, and its flags are the size. */
    public static final String CUE = "uplink";

    public static final int MIN_OCTETS = 2;
    public static final int MAX_OCTETS = 4096;

    private static final int MM_NULL = 0x30;
    private static final byte UNKNOWN_IE = (byte) 0xAF;

    private Filler() {}

    public static byte[] downlink(Domain domain, int size) {
        return domain == Domain.CS
                ? of(Protocol.MM, Cue.MM_INFORMATION, size)
                : of(Protocol.GMM, Cue.GMM_INFORMATION, size);
    }

    /**
     * Returns an MM Null, any beginning of which is a filler too. GMM has no such message, and an SGSN ignores MM's.
     */
    public static byte[] uplink(int size) {
        return of(Protocol.MM, MM_NULL, size);
    }

    private static byte[] of(int protocol, int type, int size) {
        byte[] message = new byte[size];
        Arrays.fill(message, UNKNOWN_IE);
        message[0] = (byte) protocol;
        message[1] = (byte) type;
        return message;
    }
}
