package io.iuload.sccp;

/** The release and refusal causes that we send (Q.713, 3.11 and 3.15). */
final class Reasons {
    static final int USER_ORIGINATED = 0x03;
    static final int INCONSISTENT_DATA = 0x05;
    static final int INACTIVITY = 0x0D;
    static final int NO_RESOURCES = 0x07;

    private Reasons() {}
}
