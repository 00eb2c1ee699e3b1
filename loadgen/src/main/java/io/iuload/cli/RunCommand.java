package io.iuload.cli;

import io.iuload.capture.Capture;
import io.iuload.profile.Node;
import io.iuload.report.JsonReport;
import io.iuload.report.TextReport;
import io.iuload.results.RunDirectory;
import io.iuload.results.Summary;
import io.iuload.run.Idle;
import io.iuload.run.Plan;
import io.iuload.run.Run;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.agrona.concurrent.SystemNanoClock;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code iuload run}. */
@Command(
        name = "run",
        sortOptions = false,
        description = "Play the core network against embedded simulated RNCs, and print the latency.")
final class RunCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "PROFILE",
            description = "A YAML profile. Default: ten seconds of RAB assignment and relocation.")
    private @Nullable Path profile;

    @Mixin
    private final LoadOptions load = new LoadOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to keep the results. Default: a new temporary directory.")
    private @Nullable Path out;

    @Option(names = "--pcap", paramLabel = "FILE", description = "Capture what is sent and received, for Wireshark.")
    private @Nullable Path pcap;

    @Option(
            names = "--idle",
            paramLabel = "spin|yield|backoff",
            description = "What a hot thread does between messages. Default: spin if each has a core.")
    private @Nullable Idle idle;

    @Option(
            names = "--warm-up",
            paramLabel = "TIME",
            description = "Warm up for this long with the optimising compiler, for the highest rates; 15s is enough.")
    private String warmUp = "0";

    @Override
    public Integer call() throws IOException {
        Plan plan = load.plan(profile);
        if (plan.profile().load().isEmpty()) {
            throw plan.profile().source().error("\"load\" is missing: add it, or give --rate and --duration");
        }
        Run run = new Run(
                plan,
                load.workers(),
                chooseIdle(),
                Node.scalar("--warm-up", warmUp).duration());
        ProgressLine progress = new ProgressLine();
        Signals.onInterrupt(() -> {
            progress.note("Stopping: releasing the UEs. Interrupt again to stop at once.");
            run.interrupt();
        });
        RunDirectory directory = out == null ? RunDirectory.temporary() : RunDirectory.create(out);
        Capture capture = openCapture(directory);
        try {
            run.execute(directory, capture, progress::show);
        } catch (OutOfMemoryError e) {
            directory.discard();
            throw plan.profile()
                    .source()
                    .error(String.format(
                            Locale.ROOT,
                            "not enough memory for %,d UEs: lower the load or max-ues, or raise -Xmx in IULOAD_JAVA_OPTS",
                            plan.sizing().ues()));
        }
        progress.clear();
        run.failure().ifPresent(Throwable::printStackTrace);
        if (capture != null) {
            close(capture);
        }
        Summary summary = Summary.read(directory);
        System.out.print(TextReport.format(summary));
        Files.writeString(directory.summary(), JsonReport.format(summary));
        System.err.println("Results are in " + directory.path());
        return summary.judgement().verdict().exitCode();
    }

    private Idle chooseIdle() {
        int hotThreads = load.workers() + 1;
        if (idle == null && Idle.suitedTo(hotThreads) != Idle.SPIN) {
            System.err.printf(
                    Locale.ROOT,
                    "%d hot threads share %d cores, so they yield instead of spinning. Expect longer tails.%n",
                    hotThreads,
                    Runtime.getRuntime().availableProcessors());
        }
        return idle != null ? idle : Idle.suitedTo(hotThreads);
    }

    private @Nullable Capture openCapture(RunDirectory directory) throws IOException {
        try {
            if (pcap != null && profile != null && Files.exists(pcap) && Files.isSameFile(pcap, profile)) {
                throw new FileSystemException(pcap.toString(), null, "is the profile; the capture would overwrite it");
            }
            return pcap == null ? null : new Capture(pcap, SystemNanoClock.INSTANCE);
        } catch (IOException e) {
            directory.discard();
            throw e;
        }
    }

    /** The run itself stands, whatever became of its capture. */
    private void close(Capture capture) {
        try {
            capture.close();
        } catch (IOException e) {
            System.err.println("warning: " + pcap + " is incomplete: " + Main.describe(e));
        }
        if (capture.lost() > 0) {
            System.err.printf(
                    Locale.ROOT,
                    "warning: %s lacks %,d messages, as it could not be written fast enough%n",
                    pcap,
                    capture.lost());
        }
    }
}
