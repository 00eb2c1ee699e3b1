package io.iuload.cli;

import static java.util.Objects.requireNonNull;

import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.profile.YamlNode;
import io.iuload.run.HotThreads;
import io.iuload.run.Plan;
import io.iuload.run.RncServer;
import io.iuload.run.Taps;
import io.iuload.transport.link.LinkUrl;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code iuload rnc}. */
@Command(
        name = "rnc",
        sortOptions = false,
        description = {
            "Play the RNC. With a profile of UEs, put their load on an MSC and an SGSN, and print the latency. Without --connect or --listen, the peer is a core network simulated in this process.",
            "With any other profile, or none, answer a core until stopped or until the profile's callers are done."
        },
        footer = "  iuload rnc profiles/osmocom-core.yaml --connect sctp://198.51.100.2:2905")
final class RncCommand implements Callable<Integer> {
    /** An RNC that only answers has a use for these options and no others. */
    private static final Set<String> OPTIONS_FOR_ANSWERING =
            Set.of("--connect", "--listen", "--pcap", "--print", "--idle", "--pin", "--seed", "--warm-up", "--shards");

    /** The links keep the state of 64 point codes, and each shard has two. */
    private static final int MAX_CORE_SHARDS = 32;

    @Parameters(
            arity = "0..1",
            paramLabel = "PROFILE",
            description =
                    "A YAML profile. If its flows are not those of UEs, only its sections network and simulated-rnc are used.")
    private @Nullable Path profile;

    @Mixin
    private final SingleRunOptions options = new SingleRunOptions();

    @CommandLine.Option(
            names = "--shards",
            paramLabel = "N",
            description = "Answer a core that runs as N shards, each at its own point codes.")
    private @Nullable String coreShards;

    @CommandLine.Spec
    private CommandLine.Model.@Nullable CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        Plan plan = Plan.check(
                profile == null
                        ? Profile.builtIn(options.load.overrides())
                        : Profile.readForRnc(profile, options.load.overrides()),
                options.load.workers());
        if (coreShards != null) {
            YamlNode count = YamlNode.scalar("--shards", coreShards);
            if (plan.side() == Plan.Side.RNC) {
                throw count.error(
                        "this is for an RNC that only answers; to share the load of these UEs, give --shard I/N");
            }
            plan = Plan.check(plan.profile().answeringShards(count.integer(1, MAX_CORE_SHARDS)), 1);
        }
        return plan.side() == Plan.Side.RNC
                ? options.execute(plan, profile).judgement().verdict().exitCode()
                : answer(plan, options.run.links);
    }

    private int answer(Plan plan, LinkOptions links) throws IOException {
        for (CommandLine.Model.OptionSpec given :
                requireNonNull(spec).commandLine().getParseResult().matchedOptions()) {
            if (!OPTIONS_FOR_ANSWERING.contains(given.longestName())) {
                throw new ProfileException(
                        given.longestName(),
                        "this is for a profile whose flows are those of UEs; without them the RNC only answers, and measures nothing");
            }
        }
        List<LinkUrl> urls = links.urls();
        if (urls.isEmpty()) {
            throw new ProfileException(
                    "iuload rnc", "give --listen or --connect, such as --listen tcp://127.0.0.1:2905");
        }
        HotThreads threads = links.threads(1);
        long warmUpNanos = options.run.warmUpNanos(plan.profile(), "0");
        RncServer server = new RncServer(plan);
        Signals.onInterrupt(server::stop);
        Taps taps = links.openTaps(profile);
        try {
            server.serve(urls, threads, warmUpNanos, taps, System.err::println);
        } finally {
            links.close(taps);
        }
        return 0;
    }
}
