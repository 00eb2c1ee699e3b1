package io.iuload.profile;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Reads the top level of a profile. */
final class ProfileParser {
    static final int MAX_UES = 16_000_000;

    private static final int MAX_FLOWS = 10_000;
    private static final int MAX_STEPS = 300_000;
    private static final int MAX_WEIGHTS = 1_000_000;

    /** A seed that nobody gave has this as its place. */
    static final String RANDOM_SEED_PLACE = "the random seed";

    private static final YamlNode BUILT_IN_BEARERS = resource("bearers.yaml");

    private ProfileParser() {}

    static YamlNode resource(String name) {
        try (InputStream in = requireNonNull(ProfileParser.class.getResourceAsStream(name))) {
            return Yaml.parse("built-in " + name, in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes into the tree all that a later run needs to repeat this one. */
    static YamlNode resolve(YamlNode root, String name, Profile.Overrides overrides) {
        Options given = root.options();
        YamlNode version = given.get("version", Integer.toString(Profile.FORMAT_VERSION));
        if (version.integer(1, Integer.MAX_VALUE) > Profile.FORMAT_VERSION) {
            throw version.error("this profile needs a later iuload; this one reads version " + Profile.FORMAT_VERSION);
        }
        given.only(
                "version",
                "name",
                "seed",
                "flows",
                "bearers",
                "load",
                "drain",
                "thresholds",
                "stop-early",
                "warm-up",
                "interval",
                "flow-records",
                "timers",
                "reactions",
                Checks.SECTION,
                "identities",
                "subscribers",
                "network",
                ShardsParser.SECTION,
                "max-ues",
                "proposals",
                "simulated-rnc");
        YamlNode seed = overrides.seed() != null
                ? YamlNode.scalar("--seed", overrides.seed().toString())
                : given.find("seed")
                        .orElseGet(() -> YamlNode.scalar(
                                RANDOM_SEED_PLACE,
                                Integer.toString(ThreadLocalRandom.current().nextInt(1_000_000_000))));
        if (given.get("name", name).text().isBlank() && given.find("name").isPresent()) {
            throw given.get("name").expected("a name");
        }
        YamlNode resolved = root.with("name", given.get("name", name))
                .with("version", version)
                .with("seed", seed);
        boolean replaced = overrides.rate() != null || overrides.duration() != null;
        return replaced ? resolved.with("load", load(given, overrides)) : resolved;
    }

    /** Either option alone takes the other from the profile: its peak rate, or its whole length. */
    private static YamlNode load(Options given, Profile.Overrides overrides) {
        boolean scheduled = isScheduled(given);
        Load own = LoadParser.parse(given.get("load", ""), scheduled);
        if (!scheduled && own.peakRate() == 0 && overrides.rate() == null) {
            YamlNode length = YamlNode.scalar("--duration", requireNonNull(overrides.duration()));
            return length.with("for", length);
        }
        if (own.isEmpty() && overrides.rate() == null) {
            throw new ProfileException("--duration", "the profile has no load, so give --rate too");
        }
        if (own.peakRate() == 0 && overrides.rate() == null) {
            List<YamlNode> held = given.get("load").items();
            return held.get(held.size() - 1)
                    .with("for", YamlNode.scalar("--duration", requireNonNull(overrides.duration())));
        }
        String length = own.isEmpty() ? "10s" : own.nanos() / 1000 + "us";
        YamlNode rate =
                YamlNode.scalar("--rate", Objects.requireNonNullElse(overrides.rate(), Units.exact(own.peakRate())));
        YamlNode phase = rate.with("rate", rate)
                .with("for", YamlNode.scalar("--duration", Objects.requireNonNullElse(overrides.duration(), length)));

        return YamlNode.list(
                "--rate", List.of(own.isPoisson() ? phase.with("arrivals", rate.derive("poisson")) : phase));
    }

    /** Returns whether the load starts any flow. */
    private static boolean isScheduled(Options root) {
        Collection<YamlNode.Entry> flows = root.get("flows").entries().values();
        return flows.isEmpty()
                || !flows.stream().allMatch(entry -> answers(entry.value().options()));
    }

    private static boolean answers(Options flow) {
        YamlNode first = flow.get("steps").items(1, Integer.MAX_VALUE).get(0);
        return first.isMap()
                ? first.entries().containsKey(Profile.Flow.ANSWER)
                : first.text().equals(Profile.Flow.ANSWER);
    }

    /** Subscribers that are known already are not read again. */
    static Profile parse(
            YamlNode root, long maxHoldNanos, @Nullable ArrivalScript script, @Nullable Subscribers known) {
        Options options = root.options();
        options.find("warm-up").ifPresent(YamlNode::durationNanos);
        List<Profile.Flow> flows = new ArrayList<>();
        List<Options> weighted = new ArrayList<>();
        YamlNode section = options.get("flows");
        section.requireAtMost(section.entries().size(), MAX_FLOWS, "flows");
        section.entries().values().forEach(entry -> {
            Options flow = entry.value().options().only("weight", "domain", "steps", "tolerate");
            YamlNode steps = flow.get("steps");
            boolean answers = answers(flow);
            if (answers && flow.find("weight").isPresent()) {
                throw flow.get("weight").error("the RNC starts this flow, so it has no weight");
            }
            flows.add(new Profile.Flow(
                    entry.key().name(),
                    flow.get("domain", "cs").oneOf(Domain.class),
                    steps,
                    FlowOutline.of(steps, maxHoldNanos),
                    flow.get("tolerate", ""),
                    answers));
            weighted.add(
                    answers ? steps.derive("").with("weight", steps.derive("0")).options() : flow);
        });
        Load load = LoadParser.parse(options.get("load", ""), isScheduled(options));
        section.requireAtMost(
                flows.stream().flatMap(flow -> flow.outline().namedSteps()).count(), MAX_STEPS, "steps");
        long mixes = load.phases().stream()
                .filter(phase -> !phase.weights().isEmpty())
                .count();
        options.get("load", "")
                .requireAtMost(
                        mixes * flows.size(),
                        MAX_WEIGHTS,
                        "weights, one for each flow in each phase that has weights,");
        new ShardsParser(root).check();
        return new Profile(
                root,
                options.get("name").name(),
                seed(options.get("seed")),
                flows,
                isScheduled(options) ? new Weights(options.get("flows"), weighted) : null,
                BearerParser.parse(BUILT_IN_BEARERS, options.get("bearers", "")),
                load,
                options.get("drain", "30s").durationNanos(),
                maxHoldNanos,
                options.find("max-ues").stream()
                        .mapToInt(node -> node.integer(1, MAX_UES))
                        .findFirst(),
                Identities.parse(options.get("identities", "")),
                known != null ? known : SubscriberParser.parse(options.get(SubscriberParser.SECTION, "")),
                NetworkParser.parse(options.get("network", "")),
                Reporting.parse(options, load),
                script,
                Shard.WHOLE);
    }

    private static long seed(YamlNode node) {
        try {
            return Long.parseLong(node.text());
        } catch (NumberFormatException e) {
            throw node.expected("a whole number of at most 64 bits");
        }
    }
}
