package io.iuload.nas;

import io.iuload.profile.Network;

/** A routing area, and so its location area. The PLMN identity is in the three octets that it has in NAS. */
public record Area(int plmn, int lac, int rac) {
    /** Returns the area of each RNC, in the order of the RNCs. */
    public static Area[] of(Network network) {
        return network.rncs().stream()
                .map(rnc -> new Area(network.nasPlmn(), rnc.lac(), rnc.rac()))
                .toArray(Area[]::new);
    }

    /** Returns what a UE names as its last area when it has none (TS 23.003, 4.1). */
    public Area deleted() {
        return new Area(plmn, 0xFFFE, 0xFF);
    }
}
