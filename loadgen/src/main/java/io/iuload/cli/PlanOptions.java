package io.iuload.cli;

import io.iuload.profile.Profile;
import io.iuload.profile.YamlNode;
import io.iuload.run.Plan;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads a profile. */
class PlanOptions {
    private static final int MAX_WORKERS = 256;

    @Option(names = "--seed", paramLabel = "N", description = "The random seed. The same seed repeats the same plan.")
    private @Nullable Long seed;

    @Option(names = "--workers", paramLabel = "N", description = "Threads that drive the load. Default: 1.")
    private int workers = 1;

    final int workers() {
        return YamlNode.scalar("--workers", Integer.toString(workers)).integer(1, MAX_WORKERS);
    }

    final Profile.Overrides overrides(@Nullable String rate, @Nullable String duration) {
        return new Profile.Overrides(rate, duration, seed);
    }

    /** Reads and checks the profile, which is the built-in one if there is no file. */
    final Plan plan(@Nullable Path file, @Nullable String rate, @Nullable String duration) throws IOException {
        if (file != null && Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a directory, not a profile");
        }
        Profile.Overrides overrides = overrides(rate, duration);
        return Plan.check(file == null ? Profile.builtIn(overrides) : Profile.read(file, overrides), workers());
    }
}
