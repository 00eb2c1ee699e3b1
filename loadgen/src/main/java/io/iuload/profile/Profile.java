package io.iuload.profile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A traffic profile. Steps, timers, reactions and the simulated RNC's settings stay {@link YamlNode}s, because each
 * procedure reads its own. There are no weights if the RNC starts every flow. A shard has its own identities and
 * network, while its source and load are those of the whole run.
 */
public record Profile(
        YamlNode source,
        String name,
        long seed,
        List<Flow> flows,
        @Nullable Weights weights,
        Map<String, Bearer> bearers,
        Load load,
        long drainNanos,
        long maxHoldNanos,
        OptionalInt maxUes,
        Identities identities,
        Subscribers subscribers,
        Network network,
        Reporting reporting,
        @Nullable ArrivalScript script,
        Shard shard) {
    public static final int FORMAT_VERSION = 1;
    /** The embedded UEs call at this rate where the load has none. */
    private static final double DEFAULT_CALLERS_PER_SECOND = 100;

    /** What one UE does. A flow that answers is started by the RNC, and not by the load. */
    public record Flow(
            String name, Domain domain, YamlNode steps, FlowOutline outline, YamlNode tolerate, boolean answers) {
        public static final String ANSWER = "initial-ue";
    }

    /** What the command line puts in place of the profile's own values. */
    public record Overrides(
            @Nullable String rate,
            @Nullable String duration,
            @Nullable Long seed) {
        public static final Overrides NONE = new Overrides(null, null, null);
    }

    public static Profile builtIn(Overrides overrides) {
        return parse(ProfileParser.resource("default.yaml"), "default", overrides);
    }

    public static Profile read(Path file, Overrides overrides) throws IOException {
        return parse(tree(file), nameOf(file), overrides);
    }

    /** An RNC has no use for flows, so its profile need not have any. */
    public static Profile readForRnc(Path file, Overrides overrides) throws IOException {
        YamlNode root = tree(file);
        YamlNode flows = root.options()
                .find("flows")
                .orElseGet(
                        () -> ProfileParser.resource("default.yaml").options().get("flows"));
        return parse(root.with("flows", flows), nameOf(file), overrides);
    }

    static YamlNode tree(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return SubscriberParser.withAbsolutePaths(Yaml.parse(file.toString(), in), file);
        } catch (ProfileException e) {
            throw e.hiding(SubscriberParser.KEY_LIKE);
        }
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    }

    public static Profile of(String name, String yaml) {
        return parse(Yaml.parse(name, yaml), name, Overrides.NONE);
    }

    private static Profile parse(YamlNode root, String name, Overrides overrides) {
        return ProfileParser.parse(ProfileParser.resolve(root, name, overrides), Long.MAX_VALUE, null, null);
    }

    /** Returns a top-level section, which is empty where the profile has none. */
    public YamlNode section(String key) {
        return source.options().get(key, "");
    }

    public long loadNanos() {
        return load.nanos();
    }

    public double plannedFlows() {
        return load.flows();
    }

    public double peakRate() {
        return load.peakRate();
    }

    /** Returns the same flows at another rate, with short holds and an RNC that hardly waits. */
    public Profile forWarmUp(double rate, long nanos) {
        YamlNode rnc = section("simulated-rnc");
        for (Map.Entry<String, String> quick : Map.of(
                        "service-time", "100us", "capacity", "1000000/s", "queuing-time", "1ms", "stall", "")
                .entrySet()) {
            if (rnc.entries().containsKey(quick.getKey())) {
                rnc = rnc.with(quick.getKey(), rnc.derive(quick.getValue()));
            }
        }
        YamlNode root = source.with("simulated-rnc", rnc.without("user-plane")).with("max-ues", source.derive("4096"));
        YamlNode resolved = ProfileParser.resolve(root, name, new Overrides(Units.number(rate), nanos + "ns", seed));
        if (load.population() > 0) {
            resolved = resolved.with(
                    "load",
                    Yaml.parse(
                            name,
                            "[{rate: %s, for: %2$dns}, {population: 512, fill: unlimited, for: %2$dns}]"
                                    .formatted(Units.number(rate), nanos / 2)));
        }
        return ProfileParser.parse(
                resolved,
                TimeUnit.MILLISECONDS.toNanos(2),
                null,
                subscribers.isEmpty() ? subscribers : Subscribers.madeUp(identities.imsiDigits()));
    }

    /** Describes UEs that send this core what it answers, at its highest rate and for as long as its load lasts. */
    public Profile forEmbeddedUes(List<String> answered) {
        YamlNode flows = ProfileParser.resource("callers.yaml");
        for (String name : List.copyOf(flows.entries().keySet())) {
            flows = answered.contains(name) ? flows : flows.without(name);
        }
        if (flows.entries().isEmpty()) {
            throw section("flows")
                    .error(
                            "subscribers must register before they can be paged: add a flow that starts with \"initial-ue: location-update\" or \"initial-ue: attach\"");
        }
        String rate = Units.number(peakRate() > 0 ? peakRate() : DEFAULT_CALLERS_PER_SECOND);
        return forEmbeddedPeer(
                source.with("flows", flows), new Overrides(rate, load.isEmpty() ? null : loadNanos() + "ns", seed));
    }

    /** Describes a core that does whatever so many of these UEs ask. */
    public Profile forEmbeddedCore(long ues) {
        // It is still releasing a UE when that is back with its next connection, and sees each domain as a UE.
        long room = Math.min(3 * ues + 64, ProfileParser.MAX_UES);
        return forEmbeddedPeer(
                source.with("flows", ProfileParser.resource("answers.yaml"))
                        .with("max-ues", source.derive(Long.toString(room))),
                new Overrides(null, null, seed));
    }

    private Profile forEmbeddedPeer(YamlNode root, Overrides overrides) {
        YamlNode bare = root;
        for (String key : List.of("load", "thresholds", "timers", "reactions", Checks.SECTION, "flow-records")) {
            bare = bare.without(key);
        }
        return keepingShard(
                ProfileParser.parse(ProfileParser.resolve(bare, name, overrides), maxHoldNanos, null, subscribers));
    }

    /** Gives a core that listens more time by default, as someone has to go and start the peer. */
    public Profile withLongLinkUpTimer() {
        YamlNode timers = section("timers");
        return with("timers", timers.with("link-up", timers.options().get("link-up", "60s")));
    }

    /** Returns the same profile with one top-level key set. */
    public Profile with(String key, YamlNode value) {
        return keepingShard(ProfileParser.parse(
                source.with(key, value),
                maxHoldNanos,
                script,
                key.equals(SubscriberParser.SECTION) ? null : subscribers));
    }

    /** The load must still say how long the run is, and how many UEs it holds. */
    public Profile withScript(ArrivalScript arrivals) {
        return keepingShard(ProfileParser.parse(source, maxHoldNanos, arrivals, subscribers));
    }

    /** Returns one shard's part of a load that comes from the RNCs, or else from the core. */
    public Profile sharded(Shard part, boolean ofRncs) {
        // Shards cannot agree on a random seed.
        Profile whole = section("seed").place().equals(ProfileParser.RANDOM_SEED_PLACE)
                ? with("seed", source.derive("1"))
                : this;
        ShardsParser shards = new ShardsParser(source);
        Network own = shards.networks(part.count(), ofRncs).get(part.index());
        return whole.withShard(part, shards.identities(part), own);
    }

    /** Returns the profile for RNCs that answer so many shards of a core. */
    public Profile answeringShards(int shards) {
        List<Network> networks = new ShardsParser(source).networks(shards, false);
        Network all = network.withCores(
                networks.stream().flatMap(each -> each.cores().stream()).toList());
        if (all.nodes().stream().map(Network.Signalling::pointCode).distinct().count()
                < all.nodes().size()) {
            throw section(ShardsParser.SECTION).error("shards that share an RNC need point codes of their own");
        }
        return withShard(shard, identities, all);
    }

    private Profile keepingShard(Profile whole) {
        return shard.equals(Shard.WHOLE) ? whole : whole.withShard(shard, identities, network);
    }

    private Profile withShard(Shard part, Identities ownIdentities, Network ownNetwork) {
        return new Profile(
                source,
                name,
                seed,
                flows,
                weights,
                bearers,
                load,
                drainNanos,
                maxHoldNanos,
                maxUes,
                ownIdentities,
                subscribers,
                ownNetwork,
                reporting,
                script,
                part);
    }

    /** Returns a text that differs between profiles whose shards would not add up to one load. */
    public String fingerprint() {
        String plan = Stream.of("seed", "flows", "bearers", "load", "identities")
                        .map(this::section)
                        .toList() + " " + subscribers.count() + " " + (script == null ? 0 : script.size());
        return UUID.nameUUIDFromBytes(plan.getBytes(UTF_8)).toString();
    }

    /** Writes a profile that repeats this run's plan. In place of long-term keys it says where they came from. */
    public String toYaml() {
        return Yaml.format(SubscriberParser.withoutKeys(source));
    }

    /** Returns the weights that a phase gives, in which a flow that is not named has none, or else the flows' own. */
    public @Nullable Weights weights(Phase phase) {
        if (phase.weights().isEmpty()) {
            return weights;
        }
        List<String> scheduled =
                flows.stream().filter(flow -> !flow.answers()).map(Flow::name).toList();
        Map<String, YamlNode> given = new HashMap<>();
        for (YamlNode.Entry entry : phase.weights().entries().values()) {
            String flow = entry.key().word("flow", scheduled);
            if (given.put(flow, entry.value()) != null) {
                throw entry.key().error(Suggestions.quoted(flow) + " is given twice");
            }
        }
        YamlNode blank = phase.weights().derive("");
        return new Weights(
                phase.weights(),
                flows.stream()
                        .map(flow -> blank.with("weight", given.getOrDefault(flow.name(), blank.derive("0")))
                                .options())
                        .toList());
    }
}
