package io.iuload.profile;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Who is who on the Iu interface. The cores are an MSC and an SGSN; only an RNC that answers several shards knows more
 * such pairs.
 *
 * @param plmn the three octets of the PLMN identity as RANAP has them
 * @param nasPlmn the same as NAS has them, which differs for an MNC of three digits
 * @param sendsGlobalCnId whether the core names itself, as every core node must that is not the RNC's default one
 * @param transportAddresses the form of a user-plane address in each domain
 */
public record Network(
        int plmn,
        int nasPlmn,
        int cnId,
        boolean sendsGlobalCnId,
        int indicator,
        List<Signalling> cores,
        List<Rnc> rncs,
        M3uaSettings m3ua,
        SccpSettings sccp,
        List<TransportAddress> transportAddresses,
        boolean userPlane) {
    public static final long ABSENT = -1;

    /** A signalling point. A global title is its digits, or empty. */
    public record Signalling(int pointCode, long routingContext, String globalTitle) {}

    /** An RNC, the areas that it serves, and the C-IDs of its cells. Without any, it has one that is named by the SAC. */
    public record Rnc(int id, Signalling node, int lac, int rac, int sac, List<Integer> cells) {
        public int cellCount() {
            return Math.max(1, cells.size());
        }

        /** The Target Cell ID of its cell with that index (9.2.1.28). */
        public int targetCellId(int index) {
            return id << 16 | (cells.isEmpty() ? sac : cells.get(index));
        }
    }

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

    /** An idle connection is tested after T(ias), and released when the peer has been silent on it for T(iar). */
    public record SccpSettings(PointCodeFormat format, long tiasNanos, long tiarNanos) {
        public static final SccpSettings DEFAULT =
                new SccpSettings(PointCodeFormat.ITU, TimeUnit.MINUTES.toNanos(7), TimeUnit.MINUTES.toNanos(14));
    }

    /** How an IPv4 address is written as a Transport Layer Address (TS 25.414). */
    public enum TransportAddress {
        /** An NSAP of 160 bits. */
        NSAP,
        /** The same without its padding, in 56 bits. */
        SHORT_NSAP,
        IP
    }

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
        return withNodes(cnId, sendsGlobalCnId, others, rncs, m3ua);
    }

    Network withNodes(
            int ownCnId, boolean sendsIt, List<Signalling> ownCores, List<Rnc> ownRncs, M3uaSettings ownM3ua) {
        return new Network(
                plmn,
                nasPlmn,
                ownCnId,
                sendsIt,
                indicator,
                ownCores,
                ownRncs,
                ownM3ua,
                sccp,
                transportAddresses,
                userPlane);
    }

    /** Returns the index of the RNC with that id, or -1. */
    public int indexOf(int rncId) {
        for (int i = 0; i < rncs.size(); i++) {
            if (rncs.get(i).id() == rncId) {
                return i;
            }
        }
        return -1;
    }
}
