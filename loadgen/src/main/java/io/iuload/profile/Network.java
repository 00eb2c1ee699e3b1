package io.iuload.profile;

import java.util.List;
import java.util.stream.Stream;

/**
 * Who is who on the Iu interface. The PLMN identity is in the three octets that it has on the wire. The cores are an MSC
 * and an SGSN; only an RNC that answers several shards knows more such pairs.
 */
public record Network(
        int plmn,
        int cnId,
        int indicator,
        List<Signalling> cores,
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

    public Signalling msc() {
        return node(Domain.CS);
    }

    public Signalling sgsn() {
        return node(Domain.PS);
    }

    public Signalling node(Domain domain) {
        return cores.get(domain.ordinal());
    }

    public List<Signalling> nodes() {
        return Stream.concat(cores.stream(), rncs.stream().map(Rnc::node)).toList();
    }

    public int[] corePointCodes() {
        return cores.stream().mapToInt(Signalling::pointCode).toArray();
    }

    public int[] rncPointCodes() {
        return rncs.stream().mapToInt(rnc -> rnc.node.pointCode).toArray();
    }

    Network withCores(List<Signalling> others) {
        return new Network(plmn, cnId, indicator, others, rncs, m3ua, userPlane);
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
