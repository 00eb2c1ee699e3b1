package io.iuload.capture;

/**
 * Finds the subsystem in an SCCP address of any of three layouts, without being told which the network uses. The
 * layouts differ in the two low bits of the address indicator, and in what follows it:
 *
 * <pre>
 * ITU     bit 0: point code, bit 1: subsystem    | point code (2 octets) | subsystem | global title |
 * China   the same                               | point code (3)        | subsystem | global title |
 * ANSI    bit 0: subsystem, bit 1: point code    | subsystem | point code (3)        | global title |
 * </pre>
 *
 * An ANSI address has the national bit set. Without a global title, the length leaves little doubt.
 */
final class SccpAddresses {
    static final int UNKNOWN = 0;

    private static final int NATIONAL = 0x80;
    private static final int GLOBAL_TITLE = 0x3C;
    private static final int DOES_NOT_FIT = -1;

    private SccpAddresses() {}

    /**
     * Takes the place of the address's length. Where one layout that fits says RANAP and another does not, the answer is
     * {@link #UNKNOWN}, which leaves it to the data to decide.
     */
    static int subsystem(Slice message, int at) {
        int indicator = message.u8(at + 1);
        int low = indicator & 1;
        int high = indicator >>> 1 & 1;
        int ansi = (indicator & NATIONAL) == 0 ? DOES_NOT_FIT : read(message, at, low, 0, 3 * high);
        int itu = read(message, at, high, 2 * low, 0);
        int china = read(message, at, high, 3 * low, 0);
        return Math.max(UNKNOWN, agreed(agreed(ansi, itu), china));
    }

    /** By the layout that has so many octets of subsystem, and of point code before and after that. */
    private static int read(Slice message, int at, int subsystemOctets, int before, int after) {
        int needed = 1 + before + subsystemOctets + after;
        boolean hasTitle = (message.u8(at + 1) & GLOBAL_TITLE) != 0;
        if (hasTitle ? message.u8(at) < needed : message.u8(at) != needed) {
            return DOES_NOT_FIT;
        }
        return subsystemOctets == 0 ? UNKNOWN : message.u8(at + 2 + before);
    }

    private static int agreed(int likelier, int other) {
        if (likelier == DOES_NOT_FIT || other == DOES_NOT_FIT) {
            return Math.max(likelier, other);
        }
        return (likelier == OpenConnections.RANAP_SUBSYSTEM) == (other == OpenConnections.RANAP_SUBSYSTEM)
                ? likelier
                : UNKNOWN;
    }
}
