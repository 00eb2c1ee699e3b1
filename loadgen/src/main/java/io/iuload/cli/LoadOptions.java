package io.iuload.cli;

import io.iuload.profile.Node;
import io.iuload.profile.Profile;
import io.iuload.run.Plan;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the commands that read a profile may put in place of its values. */
final class LoadOptions {
    private static final int MAX_WORKERS = 256;

    @Option(
            names = "--rate",
            paramLabel = "N",
            description = "Flows a second. With --duration it replaces the profile's load.")
    private @Nullable String rate;

    @Option(names = "--duration", paramLabel = "TIME", description = "How long flows arrive, such as 10s or 5m.")
    private @Nullable String duration;

    @Option(names = "--seed", paramLabel = "N", description = "Repeats the plan of the run that had this seed.")
    private @Nullable Long seed;

    @Option(names = "--workers", paramLabel = "N", description = "Threads that play the core network. Default: 1.")
    private int workers = 1;

    int workers() {
        return Node.scalar("--workers", Integer.toString(workers)).integer(1, MAX_WORKERS);
    }

    /** Without a file, the built-in profile. */
    Plan plan(@Nullable Path file) throws IOException {
        Profile.Overrides overrides = new Profile.Overrides(rate, duration, seed);
        if (file != null && Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a directory, not a profile");
        }
        return Plan.check(file == null ? Profile.builtIn(overrides) : Profile.read(file, overrides), workers());
    }
}
