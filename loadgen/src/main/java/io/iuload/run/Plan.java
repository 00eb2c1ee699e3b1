package io.iuload.run;

import io.iuload.capture.Tap;
import io.iuload.core.Core;
import io.iuload.core.FlowPlan;
import io.iuload.iu.Sizing;
import io.iuload.link.Link;
import io.iuload.m3ua.Association;
import io.iuload.profile.Identities;
import io.iuload.profile.Node;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import io.iuload.profile.Threshold;
import io.iuload.rnc.SimulatedRncs;
import io.iuload.userplane.Responder;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.concurrent.SystemNanoClock;

/** A profile that every part of a run has accepted, and what they made of it. */
public record Plan(
        Side side, Profile profile, List<FlowPlan> flows, List<Threshold> thresholds, Sizing sizing, int workers) {
    /** Which end of the interface the generator plays. */
    public enum Side {
        CORE,
        RNC
    }

    /** Compiles the profile for both roles, sending nothing. Throws {@link ProfileException} at the first mistake. */
    public static Plan check(Profile profile, int workers) {
        List<Association> unconnected = profile.network().rncs().stream()
                .map(rnc -> new Association(Link.NOWHERE, Tap.NONE))
                .toList();
        Core core = new Core(profile, Core.Share.ALL, unconnected, SystemNanoClock.INSTANCE);
        new SimulatedRncs(profile, List.of(unconnected), SystemNanoClock.INSTANCE);
        List<Threshold> thresholds = Threshold.parse(
                profile, core.catalog().procedures(), core.catalog().ruleNames());
        Identities identities = profile.identities();
        if (Stream.of(identities.imsis(), identities.connectionIds(), identities.teids(), identities.rtpEndpoints())
                .anyMatch(range -> range.count() < workers)) {
            throw profile.section("identities").error("each range needs at least one value for each worker");
        }
        if (profile.network().userPlane()) {
            checkUserPlane(profile);
        }
        return new Plan(Side.CORE, profile, core.plan(), thresholds, core.sizing(), workers);
    }

    /** It listens, so it takes no address that the user did not give. */
    private static void checkUserPlane(Profile profile) {
        Options given = profile.section("identities").options();
        Node flag = profile.section("network").options().get("user-plane");
        if (given.find("rtp-address").isEmpty() || given.find("gtp-address").isEmpty()) {
            throw flag.error(
                    "the user plane needs rtp-address and gtp-address under identities, with addresses of this host");
        }
        if (profile.identities().rtpEndpoints().count() > Responder.MOST_RTP_ENDPOINTS) {
            throw flag.error(
                    "the user plane opens a socket for each RTP address and even port: narrow rtp-port under identities to "
                            + Responder.MOST_RTP_ENDPOINTS + " of them");
        }
    }

    /** How many UEs are held at once at the highest rate, by Little's law. */
    public long expectedUes() {
        double held = flows.stream()
                        .mapToDouble(flow -> flow.share() * flow.holdNanos())
                        .sum()
                / 1e9;
        return Math.max(
                Math.round(profile.load().mostFlowsWithin(held * 1e9)),
                profile.load().population());
    }
}
