package io.iuload.cli;

import io.iuload.profile.ProfileException;
import io.iuload.profile.Shard;
import io.iuload.profile.YamlNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options by which a run goes together with those on other machines. */
final class ShardOptions {
    /** A start that is further away than this is a mistake in the year or the unit. */
    private static final Duration MAX_START_DISTANCE = Duration.ofDays(30);

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description =
                    "Play part I of a load that N processes share, such as 1/4. auto takes I and N from Slurm. auto/N takes I from Slurm or a Kubernetes indexed Job. {shard} in a path or address is replaced by I.")
    private @Nullable String shard;

    @Option(
            names = "--start-at",
            paramLabel = "WHEN",
            description = "Start the load at this time: 2026-01-31T14:00:00Z, or @ and the seconds since 1970.")
    private @Nullable String startAt;

    Shard shard() {
        return shard == null ? Shard.WHOLE : parse(shard, System.getenv());
    }

    /** Shards that a scheduler starts have the same command line, and often the same file system. */
    Path pathOfShard(String option, Path path) {
        if (shard != null && shard.contains("auto") && !path.toString().contains(Shard.PLACEHOLDER)) {
            throw new ProfileException(
                    option, "all shards would write there: put " + Shard.PLACEHOLDER + " into the name");
        }
        return Path.of(shard().replacePlaceholder(path.toString()));
    }

    static Shard parse(String text, Map<String, String> environment) {
        String[] parts = text.strip().split("\\s*/\\s*", -1);
        YamlNode given = YamlNode.scalar("--shard", text);
        if (!String.join("/", parts).matches("auto|(auto|\\d{1,9})/\\d{1,9}")) {
            throw given.error("expected I/N such as 1/4, auto or auto/N, found \"" + text + "\"");
        }
        int count = parts.length == 1 ? 0 : Integer.parseInt(parts[1]);
        if (parts.length > 1 && (count < 1 || count > Shard.MAX_COUNT)) {
            throw given.error("a load can have 1 to " + Shard.MAX_COUNT + " shards, not " + count);
        }
        Shard shard = parts[0].equals("auto")
                ? new ClusterEnvironment(environment).shard(count)
                : new Shard(Integer.parseInt(parts[0]) - 1, count);
        if (shard.index() < 0 || shard.index() >= shard.count()) {
            throw given.error("shards go from 1/" + shard.count() + " to " + shard.count() + "/" + shard.count()
                    + ", so there is no " + shard);
        }
        return shard;
    }

    @Nullable
    Instant startAt() {
        return startAt == null ? null : parseTime(startAt, Instant.now());
    }

    static Instant parseTime(String text, Instant now) {
        Instant time;
        try {
            time = text.matches("@?\\d{9,15}")
                    ? Instant.ofEpochSecond(Long.parseLong(text.replace("@", "")))
                    : OffsetDateTime.parse(text.strip().replace(' ', 'T')).toInstant();
        } catch (DateTimeParseException e) {
            throw new ProfileException(
                    "--start-at",
                    "expected a date with its zone such as 2026-01-31T14:00:00Z, or @ and the seconds since 1970, found \""
                            + text + "\"");
        }
        if (Duration.between(now, time).abs().compareTo(MAX_START_DISTANCE) > 0) {
            throw new ProfileException(
                    "--start-at", time + " is more than " + MAX_START_DISTANCE.toDays() + " days from now");
        }
        return time;
    }
}
