package io.iuload.rnc.state;

import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.ranap.GlobalRncIdEncoder;
import io.iuload.ranap.LaiEncoder;

/** The names and the address by which the core knows one RNC. */
public final class RncIdentity {
    /** This is 198.19.1.0, in the range that is reserved for benchmarks. */
    private static final int FIRST_MADE_UP_ADDRESS = 0xC6130100;

    private final Network.Rnc rnc;
    private final int plmn;
    private final int userPlaneAddress;

    public RncIdentity(Network network, int rncIndex, RncSettings settings) {
        rnc = network.rncs().get(rncIndex);
        plmn = network.plmn();
        userPlaneAddress = settings.options()
                .find("user-plane")
                .map(node -> (int) Identities.address(node))
                .orElse(FIRST_MADE_UP_ADDRESS + (rnc.id() & 0xFF));
    }

    public int plmn() {
        return plmn;
    }

    public int id() {
        return rnc.id();
    }

    public int lac() {
        return rnc.lac();
    }

    public int rac() {
        return rnc.rac();
    }

    public int sac() {
        return rnc.sac();
    }
    /** Returns the IPv4 address of the RNC's socket if it has one, and otherwise a made-up one. */
    public int userPlaneAddress() {
        return userPlaneAddress;
    }

    public void write(GlobalRncIdEncoder id) {
        id.plmnIdentity(plmn).rncId(rnc.id());
    }

    public void write(LaiEncoder lai) {
        lai.plmnIdentity(plmn).lac(rnc.lac());
    }
}
