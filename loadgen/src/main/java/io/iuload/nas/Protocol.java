package io.iuload.nas;

/** Protocol discriminators (TS 24.007, 11.2.3.1.1). */
final class Protocol {
    static final int CC = 0x3;
    static final int MM = 0x5;
    static final int RR = 0x6;
    static final int GMM = 0x8;
    static final int SM = 0xA;
    static final int SS = 0xB;

    private Protocol() {}

    /**
     * Returns whether uplink messages have a send sequence number above their type. These three protocols share one.
     */
    static boolean isSequenced(int protocol) {
        return protocol == MM || protocol == CC || protocol == SS;
    }
}
