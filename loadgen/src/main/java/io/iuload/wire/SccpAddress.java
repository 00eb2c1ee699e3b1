package io.iuload.wire;

import org.agrona.DirectBuffer;

/**
 * Reads the subsystem number of a called or calling party address (Q.713, 3.4). The three layouts differ in the two low
 * bits of the address indicator, and in what follows it:
 *
 * <pre>
 * ITU     bit 0: point code, bit 1: subsystem    | point code (2 octets) | subsystem | global title |
 * China   the same                               | point code (3)        | subsystem | global title |
 * ANSI    bit 0: subsystem, bit 1: point code    | subsystem | point code (3)        | global title |
 * </pre>
 *
 * <p>An ANSI address has the national bit set. Each method takes the index of the address's length.
 */
public final class SccpAddress {
    public static final int NO_SSN = 0;
    public static final int MANAGEMENT_SSN = 1;
    public static final int RANAP_SSN = 142;

    /** The message ends before the part of the address that is needed. */
    public static final int TRUNCATED = -2;

    private static final int DOES_NOT_FIT = -1;
    private static final int NATIONAL = 0x80;
    private static final int GLOBAL_TITLE = 0x3C;

    /** The layout that a network uses. */
    public enum Layout {
        ITU,
        CHINA,
        ANSI;

        private int pointCodeOctets() {
            return this == ITU ? 2 : 3;
        }

        private boolean hasPointCode(int indicator) {
            return (indicator & (this == ANSI ? 2 : 1)) != 0;
        }

        private boolean hasSubsystem(int indicator) {
            return (indicator & (this == ANSI ? 1 : 2)) != 0;
        }

        /** Counts from the address's length. */
        private int subsystemOffset(int indicator) {
            return 2 + (this != ANSI && hasPointCode(indicator) ? pointCodeOctets() : 0);
        }
    }

    private SccpAddress() {}

    /** Reads an address that lies within its message. Returns {@link #NO_SSN} if it names no subsystem. */
    public static int subsystem(Layout ofNetwork, DirectBuffer buffer, int at) {
        int indicator = buffer.getByte(at + 1) & 0xFF;
        // An ANSI network carries international addresses as ITU has them.
        Layout layout = ofNetwork == Layout.ANSI && indicator < NATIONAL ? Layout.ITU : ofNetwork;
        int offset = layout.subsystemOffset(indicator);
        boolean present = layout.hasSubsystem(indicator) && offset <= (buffer.getByte(at) & 0xFF);
        return present ? buffer.getByte(at + offset) & 0xFF : NO_SSN;
    }

    /**
     * Reads an address whose layout is not known. Without a global title, its length leaves little doubt. Where one layout
     * that fits says RANAP and another does not, the answer is {@link #NO_SSN}, which leaves it to the data to decide.
     * The answer is {@link #TRUNCATED} if a layout that fits would have to read at or beyond {@code end}.
     */
    public static int guessSubsystem(DirectBuffer buffer, int at, int end) {
        if (at + 1 >= end) {
            return TRUNCATED;
        }
        int length = buffer.getByte(at) & 0xFF;
        int indicator = buffer.getByte(at + 1) & 0xFF;
        int ansi = indicator < NATIONAL ? DOES_NOT_FIT : tryLayout(Layout.ANSI, length, indicator, buffer, at, end);
        int itu = tryLayout(Layout.ITU, length, indicator, buffer, at, end);
        int china = tryLayout(Layout.CHINA, length, indicator, buffer, at, end);
        if (ansi == TRUNCATED || itu == TRUNCATED || china == TRUNCATED) {
            return TRUNCATED;
        }
        return Math.max(NO_SSN, agreed(agreed(ansi, itu), china));
    }

    private static int tryLayout(Layout layout, int length, int indicator, DirectBuffer buffer, int at, int end) {
        boolean hasSubsystem = layout.hasSubsystem(indicator);
        int needed = 1 + (hasSubsystem ? 1 : 0) + (layout.hasPointCode(indicator) ? layout.pointCodeOctets() : 0);
        if ((indicator & GLOBAL_TITLE) != 0 ? length < needed : length != needed) {
            return DOES_NOT_FIT;
        }
        if (!hasSubsystem) {
            return NO_SSN;
        }
        int subsystemAt = at + layout.subsystemOffset(indicator);
        return subsystemAt < end ? buffer.getByte(subsystemAt) & 0xFF : TRUNCATED;
    }

    private static int agreed(int likelier, int other) {
        if (likelier == DOES_NOT_FIT || other == DOES_NOT_FIT) {
            return Math.max(likelier, other);
        }
        return (likelier == RANAP_SSN) == (other == RANAP_SSN) ? likelier : NO_SSN;
    }
}
