package io.iuload.cli;

import io.iuload.link.Url;
import io.iuload.profile.Node;
import io.iuload.report.JsonReport;
import io.iuload.report.TextReport;
import io.iuload.results.RunDirectory;
import io.iuload.results.Summary;
import io.iuload.run.Idle;
import io.iuload.run.Plan;
import io.iuload.run.Run;
import io.iuload.run.Taps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code iuload run}. */
@Command(
        name = "run",
        sortOptions = false,
        description =
                "Play the core network, and print the latency. Without a link, the peer is embedded simulated RNCs.")
final class RunCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "PROFILE",
            description = "A YAML profile. Default: ten seconds of RAB assignment and relocation.")
    private @Nullable Path profile;

    @Mixin
    private final LoadOptions load = new LoadOptions();

    @Mixin
    private final LinkOptions links = new LinkOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to keep the results. Default: a new temporary directory.")
    private @Nullable Path out;

    @Option(
            names = "--warm-up",
            paramLabel = "TIME",
            description = "Warm up for this long with the optimising compiler, for the highest rates; 15s is enough.")
    private String warmUp = "0";

    @Override
    public Integer call() throws IOException {
        List<Url> urls = links.urls();
        Plan given = load.plan(profile);
        Plan plan = urls.stream().anyMatch(Url::listens)
                ? Plan.check(given.profile().patientForLinks(), load.workers())
                : given;
        if (plan.profile().load().isEmpty()) {
            throw plan.profile().source().error("\"load\" is missing: add it, or give --rate and --duration");
        }
        Idle idle = links.idle(load.workers() + (urls.isEmpty() ? 1 : 0));
        ProgressLine progress = new ProgressLine();
        Run run = new Run(
                plan,
                new Run.Setup(
                        load.workers(), idle, Node.scalar("--warm-up", warmUp).duration(), urls),
                progress);
        Signals.onInterrupt(() -> {
            progress.onNote("Stopping: releasing the UEs. Interrupt again to stop at once.");
            run.interrupt();
        });
        RunDirectory directory = out == null ? RunDirectory.temporary() : RunDirectory.create(out);
        try {
            Taps taps = links.openTaps(profile);
            run.execute(directory, taps);
            progress.clear();
            links.close(taps);
        } catch (IOException e) {
            directory.discard();
            throw e;
        } catch (OutOfMemoryError e) {
            directory.discard();
            throw plan.profile()
                    .source()
                    .error(String.format(
                            Locale.ROOT,
                            "not enough memory for %,d UEs: lower the load or max-ues, or raise -Xmx in IULOAD_JAVA_OPTS",
                            plan.sizing().ues()));
        }
        run.failure().ifPresent(Throwable::printStackTrace);
        Summary summary = Summary.read(directory);
        System.out.print(TextReport.format(summary));
        Files.writeString(directory.summary(), JsonReport.format(summary));
        System.err.println("Results are in " + directory.path());
        return summary.judgement().verdict().exitCode();
    }
}
