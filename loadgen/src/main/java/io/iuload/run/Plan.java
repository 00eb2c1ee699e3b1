package io.iuload.run;

import io.iuload.capture.Tap;
import io.iuload.cn.CoreNetwork;
import io.iuload.cn.UeOwners;
import io.iuload.flow.CompiledRole;
import io.iuload.flow.FlowPlan;
import io.iuload.flow.ProcedureForecast;
import io.iuload.iu.TableSizes;
import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import io.iuload.profile.Shard;
import io.iuload.profile.Threshold;
import io.iuload.profile.YamlNode;
import io.iuload.transport.WorkerPartition;
import io.iuload.transport.link.Link;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.sccp.SccpNodes;
import io.iuload.ue.UeSimulator;
import io.iuload.userplane.Responder;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.SystemNanoClock;

/** A profile that every part of a run has accepted, and what they made of it. Only a signal ends an endless one. */
public record Plan(
        Side side,
        Profile profile,
        List<FlowPlan> flows,
        ProcedureForecast procedures,
        List<Threshold> thresholds,
        TableSizes tableSizes,
        int workers,
        boolean endless,
        List<String> simulationWarnings) {
    /** Which end of the interface the generator plays. */
    public enum Side {
        CORE,
        RNC;

        /** The steps of a profile's flows tell whose they are. */
        static Side of(Profile profile) {
            return UeSimulator.plays(profile) ? RNC : CORE;
        }

        /** Takes one association for each RNC. */
        public CompiledRole newRole(
                Profile profile, WorkerPartition partition, List<M3uaSendBuffer> associations, NanoClock clock) {
            return this == CORE
                    ? new CoreNetwork(
                            profile,
                            partition,
                            SccpNodes.core(
                                    profile.network(),
                                    associations,
                                    partition,
                                    () -> new UeOwners(profile, partition.count()),
                                    clock),
                            clock)
                    : new UeSimulator(
                            profile,
                            partition,
                            SccpNodes.rncs(
                                    profile.network(),
                                    associations.stream().map(List::of).toList(),
                                    partition,
                                    clock),
                            clock);
        }
    }

    /** Compiles the profile for both roles, sending nothing. Throws {@link ProfileException} at the first mistake. */
    public static Plan check(Profile profile, int workers) {
        List<M3uaSendBuffer> unconnected = profile.network().rncs().stream()
                .map(rnc -> new M3uaSendBuffer(Link.NOWHERE, Tap.NONE))
                .toList();
        Side side = Side.of(profile);
        CompiledRole role = side.newRole(profile, WorkerPartition.ALL, unconnected, SystemNanoClock.INSTANCE);
        if (profile.subscribers().isEmpty()) {
            EmbeddedPeer.simulatedRncs(profile, List.of(unconnected), SystemNanoClock.INSTANCE);
        } else {
            // The first worker has the fewest subscribers.
            Profile ues = side == Side.RNC ? profile : EmbeddedPeer.profileFor(profile, role, 1);
            Side.RNC.newRole(ues, new WorkerPartition(0, workers), unconnected, SystemNanoClock.INSTANCE);
        }
        List<Threshold> thresholds = Threshold.parse(
                profile, role.catalog().procedures(), role.catalog().ruleNames());
        Identities identities = profile.identities();
        if (Stream.of(identities.imsis(), identities.connectionIds(), identities.teids(), identities.rtpEndpoints())
                .anyMatch(range -> range.count() < workers)) {
            throw profile.section("identities").error("each range needs at least one value for each worker");
        }
        if (profile.network().userPlane()) {
            checkUserPlane(profile);
        }
        return new Plan(
                side,
                profile,
                role.plan(),
                role.forecast(),
                thresholds,
                role.sizing(),
                workers,
                false,
                role.simulationWarnings());
    }

    /** Marks a load that stands for one without an end, and so is planned far beyond any run. */
    public Plan withoutEnd() {
        return new Plan(side, profile, flows, procedures, thresholds, tableSizes, workers, true, simulationWarnings);
    }

    public Plan sharded(Shard shard) {
        return shard.equals(Shard.WHOLE) ? this : check(profile.sharded(shard, side == Side.RNC), workers);
    }

    /**
     * Returns sentences about what is likely to spoil the run. Some apply only to a peer at the other end of a link.
     */
    public List<String> warnings(boolean overLink) {
        return PlanWarnings.of(this, overLink);
    }

    /** Describes the nodes that the generator plays, as the peer must know them. */
    public String ownNodes() {
        Network network = profile.network();
        if (side == Side.CORE) {
            return "the MSC at point code " + network.msc().pointCode() + " and the SGSN at "
                    + network.sgsn().pointCode() + ", with cn-id " + network.cnId();
        }
        return network.rncs().stream()
                .map(rnc -> "RNC " + rnc.id() + " at point code " + rnc.node().pointCode() + " with lac " + rnc.lac())
                .collect(Collectors.joining(", "));
    }

    /** The user plane listens, so it takes no address that the user did not give. */
    private static void checkUserPlane(Profile profile) {
        Options given = profile.section("identities").options();
        YamlNode flag = profile.section("network").options().get("user-plane");
        if (given.find("rtp-address").isEmpty() || given.find("gtp-address").isEmpty()) {
            throw flag.error(
                    "the user plane needs rtp-address and gtp-address under identities, with addresses of this host");
        }
        if (profile.identities().rtpEndpoints().count() > Responder.MAX_RTP_ENDPOINTS) {
            throw flag.error(
                    "the user plane opens a socket for each RTP address and even port: narrow rtp-port under identities to "
                            + Responder.MAX_RTP_ENDPOINTS + " of them");
        }
    }

    /** Returns how many UEs are held at once at the highest rate, by Little's law. */
    public long expectedUes() {
        double held = flows.stream()
                        .mapToDouble(flow -> flow.share() * flow.holdNanos())
                        .sum()
                / 1e9;
        return Math.max(
                        Math.round(profile.load().mostFlowsWithin(held * 1e9)),
                        profile.load().population())
                / profile.shard().count();
    }
}
