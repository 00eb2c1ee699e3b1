package io.iuload.rnc.state;

import io.iuload.ranap.PriorityLevel;

/** The priority level of a RAB and the flags that describe it, which are packed into one int. */
public final class RabTraits {
    /** This mask gives the level, which runs from 1, the highest, to {@link #NO_PRIORITY}. */
    public static final int LEVEL = 0xF;

    public static final int MAY_PRE_EMPT = 0x10;
    public static final int PRE_EMPTABLE = 0x20;
    public static final int QUEUING = 0x40;
    public static final int REAL_TIME = 0x80;
    public static final int ASYMMETRIC = 0x100;
    public static final int SUPPORT_MODE = 0x200;
    public static final int SHOULD_GO_TO_GSM = 0x400;
    public static final int SHALL_NOT_GO_TO_GSM = 0x800;

    public static final int LOWEST = PriorityLevel.LOWEST;
    public static final int NO_PRIORITY = PriorityLevel.NO_PRIORITY;

    private RabTraits() {}

    public static int level(int traits) {
        return traits & LEVEL;
    }

    public static boolean has(int traits, int flag) {
        return (traits & flag) != 0;
    }
}
