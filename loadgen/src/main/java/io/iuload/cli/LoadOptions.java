package io.iuload.cli;

import io.iuload.profile.Profile;
import io.iuload.run.Plan;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Adds the options that replace a profile's load. */
final class LoadOptions extends PlanOptions {
    @Option(
            names = "--rate",
            paramLabel = "N",
            description = "Flows a second. This constant rate replaces the profile's load.")
    private @Nullable String rate;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "How long new flows are started, such as 10s or 5m.")
    private @Nullable String duration;

    Profile.Overrides overrides() {
        return overrides(rate, duration);
    }

    Plan plan(@Nullable Path file) throws IOException {
        return plan(file, rate, duration);
    }
}
