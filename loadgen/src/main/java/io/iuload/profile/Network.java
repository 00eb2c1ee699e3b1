package io.iuload.profile;

import java.util.List;
import java.util.stream.Stream;

/** Who is who on the Iu interface. The PLMN identity is in the three octets that it has on the wire. */
public record Network(
        int plmn,
        int cnId,
        int indicator,
        Signalling msc,
        Signalling sgsn,
        List<Rnc> rncs,
        M3uaSettings m3ua,
        boolean userPlane) {
    public static final long ABSENT = -1;

    /** A signalling point. A global title is its digits, or empty. */
    public record Signalling(int pointCode, long routingContext, String globalTitle) {}

    /** An RNC and the areas that it serves. */
    public record Rnc(int id, Signalling node, int lac, int rac, int sac) {}

    /** Who brings an association up. By default that is the side that connects. */
    public enum Role {
        AUTO,
        ASP,
        GATEWAY,
        IPSP
    }

    /** Whether routing keys are registered. By default that is tried where the profile gives no routing context. */
    public enum Registration {
        AUTO,
        TRUE,
        FALSE
    }

    /** A number that is {@link #ABSENT} is not sent. */
    public record M3uaSettings(
            Role role,
            Registration register,
            long trafficMode,
            long networkAppearance,
            long aspId,
            long heartbeatNanos) {}

    public Signalling node(Domain domain) {
        return domain == Domain.CS ? msc : sgsn;
    }

    public List<Signalling> nodes() {
        return Stream.concat(Stream.of(msc, sgsn), rncs.stream().map(Rnc::node)).toList();
    }

    public int[] corePointCodes() {
        return new int[] {msc.pointCode, sgsn.pointCode};
    }

    public int[] rncPointCodes() {
        return rncs.stream().mapToInt(rnc -> rnc.node.pointCode).toArray();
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
