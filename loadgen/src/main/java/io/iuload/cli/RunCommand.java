package io.iuload.cli;

import io.iuload.run.Plan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code iuload run}. */
@Command(
        name = "run",
        sortOptions = false,
        description =
                "Play the core network, and print the latency. Without --connect or --listen, the peers are RNCs simulated in this process.",
        footer = "  iuload run profiles/busy-hour.yaml --connect sctp://192.0.2.10:2905")
final class RunCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "PROFILE",
            description = "A YAML profile. Default: ten seconds of RAB assignment and relocation.")
    private @Nullable Path profile;

    @Mixin
    private final SingleRunOptions options = new SingleRunOptions();

    @Override
    public Integer call() throws IOException {
        Plan plan = options.load.plan(profile);
        SingleRunOptions.requireCoreSide(plan);
        return options.execute(plan, profile).judgement().verdict().exitCode();
    }
}
