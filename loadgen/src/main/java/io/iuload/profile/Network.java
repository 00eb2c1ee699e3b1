package io.iuload.profile;

import java.util.List;

/** Who is who on the Iu interface. The PLMN identity is in the three octets that it has on the wire. */
public record Network(int plmn, int cnId, int mscPointCode, int sgsnPointCode, List<Rnc> rncs) {
    /** The test PLMN 001-01, with Osmocom's default point codes. */
    static final Network DEFAULT =
            new Network(0x00F110, 1, 185, 188, List.of(new Rnc(1, 187, 1, 1, 1), new Rnc(2, 189, 2, 2, 2)));

    /** An RNC and the areas that it serves. */
    public record Rnc(int id, int pointCode, int lac, int rac, int sac) {}

    public int pointCode(Domain domain) {
        return domain == Domain.CS ? mscPointCode : sgsnPointCode;
    }

    /** The index of the RNC with that id, or -1. */
    public int indexOf(int rncId) {
        for (int i = 0; i < rncs.size(); i++) {
            if (rncs.get(i).id() == rncId) {
                return i;
            }
        }
        return -1;
    }
}
