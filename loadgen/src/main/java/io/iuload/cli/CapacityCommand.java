package io.iuload.cli;

import io.iuload.capacity.CapacitySearch;
import io.iuload.capacity.TrialLoad;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.profile.Units;
import io.iuload.profile.YamlNode;
import io.iuload.report.HtmlReport;
import io.iuload.report.JsonReport;
import io.iuload.report.TextReport;
import io.iuload.results.Capacity;
import io.iuload.results.CapacityFile;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.Trial;
import io.iuload.results.queue.RunDirectory;
import io.iuload.run.Plan;
import io.iuload.run.RunSession;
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
        description = "Search for the highest rate at which the peer meets the profile's thresholds.",
        footer = "  iuload capacity profiles/capacity.yaml --duration 3s --out limit")
final class CapacityCommand implements Callable<Integer> {
    private static final double DEFAULT_FIRST_RATE = 100;

    /** Fewer flows than this make no trial. */
    private static final double MIN_FLOWS_IN_A_TRIAL = 10;

    @Parameters(
            paramLabel = "PROFILE",
            description =
                    "A YAML profile. The search starts at the highest rate of its load, and ignores the rest of the load.")
    private @Nullable Path file;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "The length of a trial, after its ramp-in. Default: 30s.")
    private String duration = "30s";

    @Option(names = "--rate", paramLabel = "N", description = "The first rate to try.")
    private @Nullable String firstRate;

    @Option(names = "--max-rate", paramLabel = "N", description = "The highest rate to try. Default: 1000000.")
    private String maxRate = "1000000";

    @Option(names = "--max-trials", paramLabel = "N", description = "Default: 40.")
    private String maxTrials = "40";

    @Option(
            names = "--resolution",
            paramLabel = "SHARE",
            description = "The search ends when a passing rate and a failing rate are this close. Default: 2%%.")
    private String resolution = "2%";

    @Option(
            names = "--ramp-in",
            paramLabel = "TIME",
            description =
                    "How long the load runs before each trial is measured. Default: until the number of connected UEs is steady.")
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
        TrialLoad trialLoad = trialLoad(given);
        CapacitySearch search = new CapacitySearch(bounds(given.profile(), trialLoad));
        return run.execute(given, file, new ShardOptions(), "10s", (session, plan, directory, console) -> {
            run.printWarnings(
                    Plan.check(trialLoad.profileAt(plan.profile(), search.next().orElseThrow()), plan.workers()),
                    console);
            console.onNote("Warming up. Each trial then takes " + Units.time(trialLoad.durationNanos())
                    + ", after a ramp-in of " + Units.time(trialLoad.rampInNanos()) + ".");
            Capacity capacity = search(search, trialLoad, session, plan, directory, console);
            Output.print(() -> TextReport.format(capacity));
            Output.writeFile(directory.capacity(), () -> CapacityFile.format(capacity));
            RunDirectory trial = new RunDirectory(
                    directory.path().resolve(capacity.shownTrial().directory()));
            Output.tryToMake("the queue of the search", () -> {
                directory.takeOverQueueOf(trial);
                return directory;
            });
            Output.tryToMake("the reports", () -> Summary.read(trial))
                    .ifPresent(
                            shown -> Output.writeReports(directory, shown, () -> HtmlReport.format(capacity, shown)));
            return capacity.verdict().exitCode();
        });
    }

    private static Capacity search(
            CapacitySearch search,
            TrialLoad trialLoad,
            RunSession session,
            Plan plan,
            RunDirectory directory,
            ProgressConsole console)
            throws IOException {
        for (int number = 1; search.next().isPresent(); number++) {
            double rate = search.next().getAsDouble();
            Path path = directory.trials().resolve(String.format(Locale.ROOT, "%02d", number));
            Summary summary;
            try {
                summary = session.run(
                        Plan.check(trialLoad.profileAt(plan.profile(), rate), plan.workers()),
                        RunDirectory.create(path));
            } catch (IOException | ProfileException e) {
                if (number == 1) {
                    directory.discard();
                    throw e;
                }
                console.onNote("iuload: " + e.getMessage());
                return search.result(true);
            }
            Judgement judgement = session.isInterrupted()
                    ? new Judgement(
                            Judgement.Verdict.INVALID,
                            List.of("interrupted"),
                            summary.judgement().warnings(),
                            List.of())
                    : summary.judgement();
            Output.writeFile(new RunDirectory(path).summary(), () -> JsonReport.format(summary));
            search.add(Trial.of(
                    directory.path().relativize(path).toString(),
                    rate,
                    judgement,
                    Summary.read(new RunDirectory(path), trialLoad.measuredWindow())));
            console.onNote("Trial " + number + " at " + Units.grouped(rate) + "/s: " + judgement.verdict()
                    + judgement.reasons().stream()
                            .findFirst()
                            .map(reason -> ": " + reason)
                            .orElse(""));
            if (session.isInterrupted() || !summary.problems().isEmpty()) {
                return search.result(true);
            }
        }
        return search.result(false);
    }

    private TrialLoad trialLoad(Plan plan) {
        YamlNode length = YamlNode.scalar("--duration", duration);
        if (length.durationNanos() < TimeUnit.SECONDS.toNanos(1)) {
            throw length.error("a trial takes at least 1s");
        }
        long settledNanos = plan.flows().stream()
                .filter(flow -> flow.share() > 0)
                .mapToLong(flow ->
                        TrialLoad.defaultRampInNanos(flow.settleNanos(), flow.holdNanos(), length.durationNanos()))
                .max()
                .orElse(0);
        return new TrialLoad(
                YamlNode.scalar("--rest", rest).durationNanos(),
                rampIn == null
                        ? settledNanos
                        : YamlNode.scalar("--ramp-in", rampIn).durationNanos(),
                length.durationNanos());
    }

    private CapacitySearch.Bounds bounds(Profile profile, TrialLoad trialLoad) {
        double highest = YamlNode.scalar("--max-rate", maxRate).positiveRate();
        double first = firstRate != null
                ? YamlNode.scalar("--rate", firstRate).positiveRate()
                : profile.peakRate() > 0 ? profile.peakRate() : DEFAULT_FIRST_RATE;
        YamlNode share = YamlNode.scalar("--resolution", resolution);
        if (share.share() < 0.002) {
            throw share.error("the finest resolution is 0.2%");
        }
        first = Math.min(first, highest);
        return new CapacitySearch.Bounds(
                first,
                Math.min(first, MIN_FLOWS_IN_A_TRIAL * 1e9 / (double) trialLoad.durationNanos()),
                highest,
                share.share(),
                YamlNode.scalar("--max-trials", maxTrials).integer(1, 1000));
    }
}
