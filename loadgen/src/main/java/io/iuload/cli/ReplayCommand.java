package io.iuload.cli;

import static java.util.Objects.requireNonNull;

import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.profile.Units;
import io.iuload.profile.YamlNode;
import io.iuload.recording.BaseProfile;
import io.iuload.recording.capture.CaptureProfileWriter;
import io.iuload.recording.replay.ReplayComparison;
import io.iuload.recording.replay.ReplayPlan;
import io.iuload.recording.replay.ReplaySettings;
import io.iuload.results.Summary;
import io.iuload.run.Plan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Stack;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code iuload replay}. */
@Command(
        name = "replay",
        sortOptions = false,
        description = "Play a capture with its own timing, a counter export or a recorded profile, as new UEs.",
        footer = "  iuload replay monday.pcapng --scale 100 --speed 4")
final class ReplayCommand implements Callable<Integer> {
    private static final long LONG_REPLAY_NANOS = TimeUnit.MINUTES.toNanos(1);
    private static final int MAX_SCALE = 10_000_000;

    /** Takes the next argument only if it is a number, so that a file may follow the option. */
    static final class OptionalCountConsumer implements CommandLine.IParameterConsumer {
        @Override
        @SuppressWarnings("JdkObsolete") // The interface has it.
        public void consumeParameters(Stack<String> arguments, ArgSpec option, CommandSpec command) {
            boolean given = !arguments.isEmpty() && arguments.peek().matches("-?[\\d.]+");
            option.setValue(given ? arguments.pop() : "");
        }
    }

    @Option(
            names = "--speed",
            paramLabel = "X",
            description = "Play this many times faster. Holding times get shorter too. Default: 1.")
    private String speed = "1";

    @Option(names = "--scale", paramLabel = "N", description = "Play N UEs for each recorded one. Default: 1.")
    private String scale = "1";

    @Option(
            names = "--loop",
            arity = "0..1",
            paramLabel = "N",
            parameterConsumer = OptionalCountConsumer.class,
            description = "Play it N times; without N, until --duration is over or it is interrupted.")
    private String loop = "1";

    @Mixin
    private final InputOptions input = new InputOptions();

    @Mixin
    private final SingleRunOptions options = new SingleRunOptions();

    @Spec
    private @Nullable CommandSpec command;

    @Override
    public Integer call() throws IOException {
        Profile.Overrides overrides = options.load.overrides();
        ReplaySettings settings = settings(overrides);
        int workers = options.load.workers();
        InputFiles.Kind kind = input.kind();
        Path pcap = requireNonNull(command).findOption("--pcap").getValue();
        input.refuseToOverwrite(pcap == null ? null : options.shards.pathOfShard("--pcap", pcap));
        BaseProfile base = input.readBaseProfile();
        ReplayPlan replay = plan(kind, base, settings, overrides.rate());
        Profile profile = base.applyTo(replay.profile());
        Long seed = overrides.seed();
        profile = seed == null ? profile : profile.with("seed", YamlNode.scalar("--seed", seed.toString()));
        Plan plan = Plan.check(profile, workers);
        if (!settings.isEndless()) {
            System.err.printf(
                    Locale.ROOT,
                    "Playing %,.0f flows, which takes about %s%s.%n",
                    profile.plannedFlows(),
                    Units.time(replay.durationNanos()),
                    replay.durationNanos() > LONG_REPLAY_NANOS ? "; --speed shortens that" : "");
        }
        Summary summary = options.execute(settings.isEndless() ? plan.withoutEnd() : plan, null);
        System.out.println();
        Output.print(() -> ReplayComparison.format(replay, summary.total(), settings.isEndless()));
        if (options.shards.shard().count() > 1) {
            System.out.println("The replayed counts are those of shard " + options.shards.shard() + " alone.");
        }
        return summary.judgement().verdict().exitCode();
    }

    private ReplaySettings settings(Profile.Overrides overrides) {
        String factor = speed.replaceFirst("[xX]$", "");
        if (!factor.matches("\\d{0,6}\\.?\\d{1,9}")
                || Double.parseDouble(factor) < 0.001
                || Double.parseDouble(factor) > 1e6) {
            throw new ProfileException(
                    "--speed", "expected a factor from 0.001 to 1000000, such as 10 or 0.5, found \"" + speed + "\"");
        }
        String duration = overrides.duration();
        return new ReplaySettings(
                Double.parseDouble(factor),
                YamlNode.scalar("--scale", scale).integer(1, MAX_SCALE),
                loop.isEmpty()
                        ? ReplaySettings.FOREVER
                        : YamlNode.scalar("--loop", loop).integer(1, Integer.MAX_VALUE),
                duration == null
                        ? ReplaySettings.MAX_NANOS
                        : Math.min(
                                ReplaySettings.MAX_NANOS,
                                YamlNode.scalar("--duration", duration).positiveDurationNanos()));
    }

    /** With {@code --rate}, only the mix of flows is taken from a capture. */
    private ReplayPlan plan(InputFiles.Kind kind, BaseProfile base, ReplaySettings settings, @Nullable String rate)
            throws IOException {
        String name = InputFiles.nameOf(input.first());
        if (rate != null && (settings.scale() > 1 || settings.loops() > 1)) {
            throw new ProfileException(
                    "--rate", "it replaces the recorded load, so it cannot be used with --scale or --loop");
        }
        if (kind == InputFiles.Kind.CAPTURE && rate == null) {
            return ReplayPlan.of(input.readCapture(true), "replay", settings);
        }
        Profile recorded = switch (kind) {
            case CAPTURE ->
                Profile.of(
                        name,
                        CaptureProfileWriter.write(
                                input.readCapture(false),
                                "replay",
                                CaptureProfileWriter.DEFAULT_MAX_FLOWS,
                                BaseProfile.NONE));
            case COUNTERS -> Profile.of(name, input.readCounters(base).toProfile(name));
            case PROFILE -> Profile.read(input.first(), Profile.Overrides.NONE);
        };
        SingleRunOptions.requireCoreSide(Plan.check(recorded, 1));
        return ReplayPlan.of(
                recorded,
                rate == null ? settings.apply(recorded) : settings.apply(recorded, YamlNode.scalar("--rate", rate)));
    }
}
