package io.iuload.profile;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gives each shard its network and identities. A shard is a node of its own, because a peer may answer a point code on
 * any association that leads there. The profile's {@code shards} says which; without that they count up from {@code
 * network}.
 */
final class ShardsParser {
    static final String SECTION = "shards";

    /** This step leads to the next cluster, in ITU's 3-8-3. */
    private static final int POINT_CODE_STEP = 8;

    private static final int HIGHEST_ID = 4095;

    private final Options root;
    private final List<YamlNode> listed;

    ShardsParser(YamlNode source) {
        root = source.options();
        listed = root.get(SECTION, "").items(0, Shard.MAX_COUNT);
    }

    /** Also a run that is not sharded refuses a mistake in the list. */
    void check() {
        for (int index = 0; index < listed.size(); index++) {
            listed.get(index).options().only("network", "identities");
            listed.get(index).options().get("identities", "").options().only("gtp-address", "rtp-address");
            NetworkParser.parse(section("network", index));
            Identities.parse(section("identities", index));
        }
    }

    private YamlNode section(String key, int index) {
        return listed.isEmpty()
                ? root.get(key, "")
                : listed.get(index).options().get(key, "").withDefaults(root.get(key, ""));
    }

    Identities identities(Shard shard) {
        YamlNode section = section("identities", shard.index());
        Identities all = Identities.parse(section);
        if (Stream.of(all.imsis(), all.connectionIds(), all.teids(), all.rtpPorts())
                .anyMatch(range -> range.count() < shard.count())) {
            throw section.error("each range needs at least one value for each of the " + shard.count() + " shards");
        }
        return all.share(shard);
    }

    /** Returns the network of each shard. The load comes from the RNCs, or else from the core. */
    List<Network> networks(int count, boolean ofRncs) {
        if (listed.isEmpty()) {
            return countedUp(count, ofRncs);
        }
        if (listed.size() != count) {
            throw root.get(SECTION).error("this lists " + listed.size() + " shards, but the run has " + count);
        }
        return IntStream.range(0, count)
                .mapToObj(index -> NetworkParser.parse(section("network", index), count > 1 && !ofRncs))
                .toList();
    }

    private List<Network> countedUp(int count, boolean ofRncs) {
        Network first = NetworkParser.parse(root.get("network", ""), count > 1 && !ofRncs);
        Set<Integer> pointCodes = new HashSet<>();
        IntStream.of(ofRncs ? first.corePointCodes() : first.rncPointCodes()).forEach(pointCodes::add);
        Set<Integer> ids = new HashSet<>();
        List<Network> networks = IntStream.range(0, count)
                .mapToObj(index -> ofRncs ? withOwnRncs(first, index) : withOwnCore(first, index))
                .toList();
        for (Network network : networks) {
            for (int pointCode : ofRncs ? network.rncPointCodes() : network.corePointCodes()) {
                if (pointCode > first.sccp().format().highest() || !pointCodes.add(pointCode)) {
                    throw cannotCountUp("the point code " + pointCode + " is taken or too high");
                }
            }
            for (int id : ofRncs ? network.rncs().stream().map(Network.Rnc::id).toList() : List.of(network.cnId())) {
                if (id > HIGHEST_ID || !ids.add(id)) {
                    throw cannotCountUp("the id " + id + " is taken or too high");
                }
            }
        }
        return networks;
    }

    private Network withOwnCore(Network first, int index) {
        return own(
                first,
                index,
                first.cnId() + index,
                List.of(own(first.msc(), index), own(first.sgsn(), index)),
                first.rncs());
    }

    /** A core pages by area, so those are the shard's own too. */
    private Network withOwnRncs(Network first, int index) {
        int step = index * first.rncs().size();
        List<Network.Rnc> rncs = first.rncs().stream()
                .map(rnc -> new Network.Rnc(
                        rnc.id() + step,
                        own(rnc.node(), index),
                        (rnc.lac() + step) & 0xFFFF,
                        (rnc.rac() + step) & 0xFF,
                        (rnc.sac() + step) & 0xFFFF,
                        rnc.cells()))
                .toList();
        return own(first, index, first.cnId(), first.cores(), rncs);
    }

    private static Network own(
            Network first, int index, int cnId, List<Network.Signalling> cores, List<Network.Rnc> rncs) {
        Network.M3uaSettings m3ua = first.m3ua();
        return first.withNodes(
                cnId,
                first.sendsGlobalCnId(),
                cores,
                rncs,
                new Network.M3uaSettings(
                        m3ua.role(),
                        m3ua.register(),
                        m3ua.trafficMode(),
                        m3ua.networkAppearance(),
                        m3ua.aspId() == Network.ABSENT ? Network.ABSENT : (m3ua.aspId() + index) & 0xFFFFFFFFL,
                        m3ua.heartbeatNanos()));
    }

    private Network.Signalling own(Network.Signalling first, int index) {
        if (index > 0
                && (first.routingContext() != Network.ABSENT
                        || !first.globalTitle().isEmpty())) {
            throw cannotCountUp("a routing context or global title must be agreed with the peer");
        }
        return new Network.Signalling(
                first.pointCode() + POINT_CODE_STEP * index, first.routingContext(), first.globalTitle());
    }

    private ProfileException cannotCountUp(String why) {
        return root.get("network", "")
                .error("the shards' addresses cannot be derived from this network, because " + why
                        + ": list the addresses of each shard under \"shards\"");
    }
}
