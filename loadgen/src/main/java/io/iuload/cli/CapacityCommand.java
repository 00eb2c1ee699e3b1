package io.iuload.cli;

import io.iuload.capacity.Search;
import io.iuload.capacity.TrialShape;
import io.iuload.profile.Node;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.profile.Units;
import io.iuload.report.HtmlReport;
import io.iuload.report.JsonReport;
import io.iuload.report.TextReport;
import io.iuload.results.Capacity;
import io.iuload.results.CapacityFile;
import io.iuload.results.Judgement;
import io.iuload.results.RunDirectory;
import io.iuload.results.Summary;
import io.iuload.results.Trial;
import io.iuload.run.Plan;
import io.iuload.run.Rig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code iuload capacity}. */
@Command(
        name = "capacity",
        sortOptions = false,
        description = "Search for the highest rate at which the profile's thresholds hold.",
        footer = "  iuload capacity profiles/capacity.yaml --duration 3s --out limit")
final class CapacityCommand implements Callable<Integer> {
    private static final double DEFAULT_FIRST_RATE = 100;

    /** Fewer flows than this make no trial. */
    private static final double LEAST_FLOWS = 10;

    @Parameters(
            paramLabel = "PROFILE",
            description = "A YAML profile. Of its load only the highest rate counts, as the first to try.")
    private @Nullable Path file;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "The length of a trial, after its ramp-in. Default: 30s.")
    private String duration = "30s";

    @Option(names = "--rate", paramLabel = "N", description = "The first rate to try.")
    private @Nullable String firstRate;

    @Option(names = "--max-rate", paramLabel = "N", description = "The highest rate to try. Default: 1000000.")
    private String highestRate = "1000000";

    @Option(names = "--max-trials", paramLabel = "N", description = "Default: 40.")
    private String trials = "40";

    @Option(
            names = "--resolution",
            paramLabel = "SHARE",
            description = "How close the rates that pass and fail must be. Default: 2%%.")
    private String resolution = "2%";

    @Option(
            names = "--ramp-in",
            paramLabel = "TIME",
            description =
                    "The load before each trial, which is not judged. Default: until the holds are in steady state.")
    private @Nullable String rampIn;

    @Option(
            names = "--rest",
            paramLabel = "TIME",
            description = "A pause after the Reset that opens each trial. Default: none.")
    private String rest = "0";

    @Mixin
    private final PlanOptions options = new PlanOptions();

    @Mixin
    private final RunOptions run = new RunOptions();

    @Override
    public Integer call() throws IOException {
        Plan given = options.plan(file, null, null);
        if (given.profile().weights() == null) {
            throw given.profile()
                    .section("flows")
                    .error("the peer starts all of these flows, so there is no rate to search");
        }
        if (given.thresholds().stream().anyMatch(threshold -> !threshold.phase().isEmpty())) {
            System.err.println("warning: a search replaces the load, so the thresholds of its phases do not count");
        }
        TrialShape shape = shape(given);
        Search search = new Search(bounds(given.profile(), shape));
        return run.execute(given, file, new ShardOptions(), "10s", (rig, plan, directory, console) -> {
            run.warn(Plan.check(shape.at(plan.profile(), search.next().orElseThrow()), plan.workers()), console);
            console.onNote("Warming up. Each trial then takes " + Units.time(shape.nanos()) + ", after a ramp-in of "
                    + Units.time(shape.rampInNanos()) + ".");
            Capacity capacity = search(search, shape, rig, plan, directory, console);
            RunOptions.print(() -> TextReport.format(capacity));
            RunOptions.keep(directory.capacity(), () -> CapacityFile.format(capacity));
            RunDirectory trial =
                    new RunDirectory(directory.path().resolve(capacity.shown().directory()));
            RunOptions.attempt("the queue of the search", () -> {
                directory.adopt(trial);
                return directory;
            });
            RunOptions.attempt("the reports", () -> Summary.read(trial)).ifPresent(shown -> {
                RunOptions.keep(directory.summary(), () -> JsonReport.format(shown));
                RunOptions.keep(directory.report(), () -> HtmlReport.format(capacity, shown));
            });
            return capacity.verdict().exitCode();
        });
    }

    private static Capacity search(
            Search search, TrialShape shape, Rig rig, Plan plan, RunDirectory directory, Console console)
            throws IOException {
        for (int number = 1; search.next().isPresent(); number++) {
            double rate = search.next().getAsDouble();
            Path path = directory.trials().resolve(String.format(Locale.ROOT, "%02d", number));
            Summary summary;
            try {
                summary =
                        rig.run(Plan.check(shape.at(plan.profile(), rate), plan.workers()), RunDirectory.create(path));
            } catch (IOException | ProfileException e) {
                if (number == 1) {
                    directory.discard();
                    throw e;
                }
                console.onNote("iuload: " + e.getMessage());
                return search.result(true);
            }
            Judgement judgement = rig.isInterrupted()
                    ? new Judgement(
                            Judgement.Verdict.INVALID,
                            List.of("interrupted"),
                            summary.judgement().warnings(),
                            List.of())
                    : summary.judgement();
            RunOptions.keep(new RunDirectory(path).summary(), () -> JsonReport.format(summary));
            search.add(Trial.of(
                    directory.path().relativize(path).toString(),
                    rate,
                    judgement,
                    Summary.read(new RunDirectory(path), shape.measured())));
            console.onNote("Trial " + number + " at " + Units.grouped(rate) + "/s: " + judgement.verdict()
                    + judgement.reasons().stream()
                            .findFirst()
                            .map(reason -> ": " + reason)
                            .orElse(""));
            if (rig.isInterrupted() || !summary.problems().isEmpty()) {
                return search.result(true);
            }
        }
        return search.result(false);
    }

    private TrialShape shape(Plan plan) {
        Node length = Node.scalar("--duration", duration);
        if (length.duration() < TimeUnit.SECONDS.toNanos(1)) {
            throw length.error("a trial takes at least 1s");
        }
        long settled = plan.flows().stream()
                .filter(flow -> flow.share() > 0)
                .mapToLong(flow -> TrialShape.rampIn(flow.settleNanos(), flow.holdNanos(), length.duration()))
                .max()
                .orElse(0);
        return new TrialShape(
                Node.scalar("--rest", rest).duration(),
                rampIn == null ? settled : Node.scalar("--ramp-in", rampIn).duration(),
                length.duration());
    }

    private Search.Bounds bounds(Profile profile, TrialShape shape) {
        double highest = Node.scalar("--max-rate", highestRate).positiveRate();
        double first = firstRate != null
                ? Node.scalar("--rate", firstRate).positiveRate()
                : profile.peakRate() > 0 ? profile.peakRate() : DEFAULT_FIRST_RATE;
        Node share = Node.scalar("--resolution", resolution);
        if (share.share() < 0.002) {
            throw share.error("the finest resolution is 0.2%");
        }
        first = Math.min(first, highest);
        return new Search.Bounds(
                first,
                Math.min(first, LEAST_FLOWS * 1e9 / (double) shape.nanos()),
                highest,
                share.share(),
                Node.scalar("--max-trials", trials).integer(1, 1000));
    }
}
