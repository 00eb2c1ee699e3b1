package io.iuload.rnc.rab;

import io.iuload.ranap.AltRabParameterMaxBitrateType;

/** The values that the core allows in place of one bit rate (9.2.1.43). */
final class AlternativeRates {
    private static final int NOT_ALLOWED = -1;
    private static final int MAX_VALUES = 16;

    private final int[] downlinks = new int[MAX_VALUES];
    private final int[] uplinks = new int[MAX_VALUES];
    private int type = NOT_ALLOWED;
    private int count;

    void clear() {
        type = NOT_ALLOWED;
        count = 0;
    }

    void allow(int typeIndex) {
        type = typeIndex;
    }

    void add(int downlink, int uplink) {
        downlinks[count] = downlink;
        uplinks[count++] = uplink;
    }

    /** Lowers a pair of rates to the best that is allowed within the limits. Returns false if there is none. */
    boolean lower(int[] rates, int at, long maxDown, long maxUp, boolean asymmetric) {
        int down = (int) Math.min(rates[at], asymmetric ? maxDown : Math.min(maxDown, maxUp));
        int up = asymmetric ? (int) Math.min(rates[at + 1], maxUp) : down;
        if (type == AltRabParameterMaxBitrateType.DISCRETE_VALUES.ordinal()) {
            int best = -1;
            for (int i = 0; i < count; i++) {
                boolean fits = downlinks[i] <= down && uplinks[i] <= up;
                best = fits && (best < 0 || downlinks[i] > downlinks[best]) ? i : best;
            }
            return best >= 0 && take(rates, at, downlinks[best], uplinks[best]);
        }
        if (type == AltRabParameterMaxBitrateType.VALUE_RANGE.ordinal() && count > 0) {
            return down >= Math.min(downlinks[0], rates[at])
                    && up >= Math.min(uplinks[0], rates[at + 1])
                    && take(rates, at, down, up);
        }
        return type == AltRabParameterMaxBitrateType.UNSPECIFIED.ordinal()
                && down > 0
                && up > 0
                && take(rates, at, down, up);
    }

    private static boolean take(int[] rates, int at, int down, int up) {
        rates[at] = down;
        rates[at + 1] = up;
        return true;
    }
}
