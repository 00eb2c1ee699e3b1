package io.iuload.cli;

import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.profile.Shard;
import io.iuload.profile.YamlNode;
import io.iuload.report.LiveMetrics;
import io.iuload.results.queue.RunDirectory;
import io.iuload.run.HotThreads;
import io.iuload.run.Plan;
import io.iuload.run.RunSession;
import io.iuload.run.Taps;
import io.iuload.transport.link.LinkUrl;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the commands that put load on a peer, and what they all do around their runs. */
final class RunOptions {
    /** Makes one run or several, on links that are open, into a directory that is free. */
    interface Job<T> {
        T run(RunSession session, Plan plan, RunDirectory directory, ProgressConsole console) throws IOException;
    }

    @Mixin
    final LinkOptions links = new LinkOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to keep the results. Default: a new temporary directory.")
    private @Nullable Path out;

    @Option(
            names = "--interval",
            paramLabel = "TIME",
            description = "How often the results are recorded. Default: 1s, or 10s for a run of over two hours.")
    private @Nullable String interval;

    @Option(names = "--stop-early", description = "Stop as soon as a threshold can no longer be met.")
    private boolean stopEarly;

    @Option(
            names = "--flow-records",
            paramLabel = "N",
            description = "Keep a record of each of the first N flows, and then of the slowest and the failed.")
    private @Nullable String flowRecords;

    @Option(
            names = "--metrics",
            paramLabel = "HOST:PORT",
            description = "Serve live metrics for Prometheus at this address.")
    private @Nullable String metrics;

    @Option(
            names = "--warm-up",
            paramLabel = "TIME",
            description = "Warm up for this long with the optimising compiler, for the highest rates; 15s is enough.")
    private @Nullable String warmUp;

    <T> T execute(Plan given, @Nullable Path input, ShardOptions shards, String defaultWarmUp, Job<T> job)
            throws IOException {
        Shard shard = shards.shard();
        Instant startAt = shards.startAt();
        links.applyShard(shards);
        List<LinkUrl> urls = links.urls();
        Profile profile = applyOptions(given.profile(), urls);
        Plan own = (profile.equals(given.profile()) ? given : Plan.check(profile, given.workers())).sharded(shard);
        Plan plan = given.endless() ? own.withoutEnd() : own;
        long warmUpNanos = warmUpNanos(profile, defaultWarmUp);
        HotThreads threads = links.threads(plan.workers() + (urls.isEmpty() ? 1 : 0));
        try (LiveMetrics live =
                metrics == null ? null : serveMetrics(shard.replacePlaceholder(metrics), profile.name())) {
            RunDirectory directory =
                    out == null ? RunDirectory.temporary() : RunDirectory.create(shards.pathOfShard("--out", out));
            Taps taps = openTaps(input, directory);
            ProgressConsole console = new ProgressConsole(live == null ? entry -> {} : live::add);
            try (RunSession session = new RunSession(
                    new RunSession.Setup(plan.workers(), threads, warmUpNanos, urls, taps, startAt), console)) {
                if (shard.count() > 1) {
                    console.onNote("Shard " + shard + " is " + plan.ownNodes() + ".");
                }
                Signals.onInterrupt(() -> {
                    console.onNote("Stopping: releasing the UEs. Interrupt again to stop at once.");
                    session.interrupt();
                });
                T result = job.run(session, plan, directory, console);
                console.onNote("Results are in " + directory.path());
                return result;
            } finally {
                links.close(taps);
            }
        }
    }

    /** Prints the plan's warnings. Call it before anything is sent. */
    void printWarnings(Plan plan, ProgressConsole console) {
        plan.warnings(!links.urls().isEmpty()).forEach(warning -> console.onNote("warning: " + warning));
    }

    long warmUpNanos(Profile profile, String defaultWarmUp) {
        return (warmUp == null
                        ? profile.source().options().get("warm-up", defaultWarmUp)
                        : YamlNode.scalar("--warm-up", warmUp))
                .durationNanos();
    }

    private Profile applyOptions(Profile given, List<LinkUrl> urls) {
        Profile profile = urls.stream().anyMatch(LinkUrl::listens) ? given.withLongLinkUpTimer() : given;
        profile = interval == null ? profile : profile.with("interval", YamlNode.scalar("--interval", interval));
        profile = flowRecords == null
                ? profile
                : profile.with("flow-records", YamlNode.scalar("--flow-records", flowRecords));
        return stopEarly ? profile.with("stop-early", YamlNode.scalar("--stop-early", "true")) : profile;
    }

    private Taps openTaps(@Nullable Path input, RunDirectory directory) throws IOException {
        try {
            return links.openTaps(input);
        } catch (IOException e) {
            directory.discard();
            throw e;
        }
    }

    private static LiveMetrics serveMetrics(String where, String profile) throws IOException {
        Matcher parts =
                Pattern.compile("(?:http://)?(.+):(\\d+)(?:/(?:metrics)?)?").matcher(where);
        if (!parts.matches()) {
            throw new ProfileException(
                    "--metrics", "expected HOST:PORT, such as 127.0.0.1:9464, found \"" + where + "\"");
        }
        InetSocketAddress address = new InetSocketAddress(
                parts.group(1), YamlNode.scalar("--metrics", parts.group(2)).integer(1, 65535));
        if (address.isUnresolved()) {
            throw new ProfileException("--metrics", "unknown host \"" + parts.group(1) + "\"");
        }
        try {
            return new LiveMetrics(address, profile);
        } catch (IOException e) {
            throw new IOException("--metrics: cannot listen on " + where + ": " + e.getMessage(), e);
        }
    }
}
