package io.iuload.nas;

/** The types of mobile identity (TS 24.008, 10.5.1.4), in the order of their codes. */
public enum Identity {
    NONE,
    IMSI,
    IMEI,
    IMEISV,
    TMSI;

    public static final long NO_TMSI = -1;

    private static final Identity[] VALUES = values();

    static Identity of(int code) {
        return code < VALUES.length ? VALUES[code] : NONE;
    }
}
