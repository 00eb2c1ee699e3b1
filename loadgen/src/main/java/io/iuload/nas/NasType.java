package io.iuload.nas;

import io.iuload.profile.Domain;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The messages of TS 24.008 that the flows use, each with the layout of its mandatory part: a number is a field of so
 * many octets, and {@code LV} one that has its length before it. Two fields of half an octet count as one.
 */
public enum NasType {
    IMSI_DETACH_INDICATION(Protocol.MM, 0x01, "1 LV"),
    LOCATION_UPDATING_ACCEPT(Protocol.MM, 0x02, "5"),
    LOCATION_UPDATING_REJECT(Protocol.MM, 0x04, "1"),
    LOCATION_UPDATING_REQUEST(Protocol.MM, 0x08, "1 5 1 LV"),
    AUTHENTICATION_REJECT(Protocol.MM, 0x11, ""),
    AUTHENTICATION_REQUEST(Protocol.MM, 0x12, "1 16"),
    AUTHENTICATION_RESPONSE(Protocol.MM, 0x14, "4"),
    IDENTITY_REQUEST(Protocol.MM, 0x18, "1"),
    IDENTITY_RESPONSE(Protocol.MM, 0x19, "LV"),
    TMSI_REALLOCATION_COMMAND(Protocol.MM, 0x1A, "5 LV"),
    TMSI_REALLOCATION_COMPLETE(Protocol.MM, 0x1B, ""),
    AUTHENTICATION_FAILURE(Protocol.MM, 0x1C, "1"),
    CM_SERVICE_ACCEPT(Protocol.MM, 0x21, ""),
    CM_SERVICE_REJECT(Protocol.MM, 0x22, "1"),
    CM_SERVICE_REQUEST(Protocol.MM, 0x24, "1 LV LV"),
    ABORT(Protocol.MM, 0x29, "1"),
    MM_NULL(Protocol.MM, 0x30, ""),
    MM_STATUS(Protocol.MM, 0x31, "1"),
    MM_INFORMATION(Protocol.MM, 0x32, ""),
    PAGING_RESPONSE(Protocol.RR, 0x27, "1 LV LV"),

    ALERTING(Protocol.CC, 0x01, ""),
    CALL_PROCEEDING(Protocol.CC, 0x02, ""),
    PROGRESS(Protocol.CC, 0x03, "LV"),
    SETUP(Protocol.CC, 0x05, "", Iei.SIGNAL, 1),
    CONNECT(Protocol.CC, 0x07, ""),
    CALL_CONFIRMED(Protocol.CC, 0x08, ""),
    EMERGENCY_SETUP(Protocol.CC, 0x0E, ""),
    CONNECT_ACKNOWLEDGE(Protocol.CC, 0x0F, ""),
    DISCONNECT(Protocol.CC, 0x25, "LV"),
    RELEASE_COMPLETE(Protocol.CC, 0x2A, ""),
    RELEASE(Protocol.CC, 0x2D, ""),

    ATTACH_REQUEST(Protocol.GMM, 0x01, "LV 1 2 LV 6 LV", Iei.P_TMSI_SIGNATURE, 3, Iei.READY_TIMER, 1),
    ATTACH_ACCEPT(Protocol.GMM, 0x02, "1 1 1 6", Iei.P_TMSI_SIGNATURE, 3, Iei.READY_TIMER, 1, Iei.GMM_CAUSE, 1),
    ATTACH_COMPLETE(Protocol.GMM, 0x03, ""),
    ATTACH_REJECT(Protocol.GMM, 0x04, "1"),
    DETACH_REQUEST(Protocol.GMM, 0x05, "1", Iei.GMM_CAUSE, 1),
    DETACH_ACCEPT(Protocol.GMM, 0x06, ""),
    ROUTING_AREA_UPDATE_REQUEST(Protocol.GMM, 0x08, "1 6 LV", Iei.P_TMSI_SIGNATURE, 3, Iei.READY_TIMER, 1, Iei.DRX, 2),
    ROUTING_AREA_UPDATE_ACCEPT(
            Protocol.GMM, 0x09, "1 1 6", Iei.P_TMSI_SIGNATURE, 3, Iei.READY_TIMER, 1, Iei.GMM_CAUSE, 1),
    ROUTING_AREA_UPDATE_COMPLETE(Protocol.GMM, 0x0A, ""),
    ROUTING_AREA_UPDATE_REJECT(Protocol.GMM, 0x0B, "1 1"),
    SERVICE_REQUEST(Protocol.GMM, 0x0C, "1 LV"),
    SERVICE_ACCEPT(Protocol.GMM, 0x0D, ""),
    SERVICE_REJECT(Protocol.GMM, 0x0E, "1"),
    P_TMSI_REALLOCATION_COMMAND(Protocol.GMM, 0x10, "LV 6 1", Iei.P_TMSI_SIGNATURE, 3),
    P_TMSI_REALLOCATION_COMPLETE(Protocol.GMM, 0x11, ""),
    AUTHENTICATION_AND_CIPHERING_REQUEST(Protocol.GMM, 0x12, "1 1", Iei.GMM_RAND, 16),
    AUTHENTICATION_AND_CIPHERING_RESPONSE(Protocol.GMM, 0x13, "1", Iei.GMM_RES, 4),
    AUTHENTICATION_AND_CIPHERING_REJECT(Protocol.GMM, 0x14, ""),
    GMM_IDENTITY_REQUEST(Protocol.GMM, 0x15, "1"),
    GMM_IDENTITY_RESPONSE(Protocol.GMM, 0x16, "LV"),
    AUTHENTICATION_AND_CIPHERING_FAILURE(Protocol.GMM, 0x1C, "1"),
    GMM_STATUS(Protocol.GMM, 0x20, "1"),
    GMM_INFORMATION(Protocol.GMM, 0x21, ""),

    ACTIVATE_PDP_CONTEXT_REQUEST(Protocol.SM, 0x41, "1 1 LV LV"),
    ACTIVATE_PDP_CONTEXT_ACCEPT(Protocol.SM, 0x42, "1 LV 1"),
    ACTIVATE_PDP_CONTEXT_REJECT(Protocol.SM, 0x43, "1"),
    DEACTIVATE_PDP_CONTEXT_REQUEST(Protocol.SM, 0x46, "1"),
    DEACTIVATE_PDP_CONTEXT_ACCEPT(Protocol.SM, 0x47, ""),
    SM_STATUS(Protocol.SM, 0x55, "1"),

    /** The protocol or type is not listed here, or the skip indicator is set. */
    UNKNOWN(0, 0, ""),
    /** Its mandatory part is cut short. */
    MALFORMED(0, 0, "");

    public static final int COUNT = values().length;

    static final int LV = 0;

    private static final NasType[] BY_HEADER = new NasType[16 << 8];

    static {
        Arrays.fill(BY_HEADER, UNKNOWN);
        Stream.of(values())
                .filter(type -> type.protocol != 0)
                .forEach(type -> BY_HEADER[type.protocol << 8 | type.code] = type);
    }

    final int protocol;
    final int code;

    @SuppressWarnings("ImmutableEnumChecker")
    private final int[] layout;

    /** Lists the optional IEs that have no length octet, each as its identifier and the length of its value. */
    @SuppressWarnings("ImmutableEnumChecker")
    private final int[] fixedIes;

    NasType(int protocol, int code, String layout, int... fixedIes) {
        this.protocol = protocol;
        this.code = code;
        this.layout = Pattern.compile(" ")
                .splitAsStream(layout)
                .filter(field -> !field.isEmpty())
                .mapToInt(field -> field.equals("LV") ? LV : Integer.parseInt(field))
                .toArray();
        this.fixedIes = fixedIes;
    }

    static NasType of(int protocol, int code) {
        return BY_HEADER[protocol << 8 | code];
    }

    int fieldCount() {
        return layout.length;
    }

    int fieldLength(int field) {
        return layout[field];
    }

    /** Returns the length of that optional IE's value, or {@link #LV}. */
    int ieLength(int iei) {
        for (int i = 0; i < fixedIes.length; i += 2) {
            if (fixedIes[i] == iei) {
                return fixedIes[i + 1];
            }
        }
        return LV;
    }

    public Domain domain() {
        return protocol == Protocol.GMM || protocol == Protocol.SM ? Domain.PS : Domain.CS;
    }
}
