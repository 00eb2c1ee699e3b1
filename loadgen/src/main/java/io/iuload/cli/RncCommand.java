package io.iuload.cli;

import io.iuload.link.Url;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.run.Plan;
import io.iuload.run.RncServer;
import io.iuload.run.Taps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code iuload rnc}. */
@Command(
        name = "rnc",
        sortOptions = false,
        description = "Play the RNC, until stopped or until its own callers are done.")
final class RncCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "PROFILE",
            description = "A YAML profile, of which network and simulated-rnc count here.")
    private @Nullable Path profile;

    @Mixin
    private final LinkOptions links = new LinkOptions();

    @Option(names = "--seed", paramLabel = "N", description = "For what the RNC does in a share of the cases.")
    private @Nullable Long seed;

    @Override
    public Integer call() throws IOException {
        List<Url> urls = links.urls();
        if (urls.isEmpty()) {
            throw new ProfileException(
                    "iuload rnc", "give --listen or --connect, such as --listen tcp://127.0.0.1:2905");
        }
        Profile.Overrides overrides = new Profile.Overrides(null, null, seed);
        RncServer server = new RncServer(
                Plan.check(profile == null ? Profile.builtIn(overrides) : Profile.readForRnc(profile, overrides), 1));
        Signals.onInterrupt(server::stop);
        Taps taps = links.openTaps(profile);
        try {
            server.serve(urls, links.idle(1), taps, System.err::println);
        } finally {
            links.close(taps);
        }
        return 0;
    }
}
