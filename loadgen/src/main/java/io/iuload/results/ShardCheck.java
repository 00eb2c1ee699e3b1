package io.iuload.results;

import io.iuload.profile.Units;
import io.iuload.results.queue.Entry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Checks that shards made up the load that they were to share: each is there once, and all began at the same moment.
 */
final class ShardCheck {
    /** A generator may fall behind by as much within a run. */
    private static final long MAX_START_DELAY_MILLIS = 500;

    private ShardCheck() {}

    static Optional<String> lateness(Entry.Shard shard, Entry.LoadStart load) {
        long lateMillis = load.epochMillis() - shard.startAtMillis();
        return shard.startAtMillis() == 0 || lateMillis <= MAX_START_DELAY_MILLIS
                ? Optional.empty()
                : Optional.of("the load started late, " + time(lateMillis) + " after --start-at");
    }

    /** The shards of several loads, and whole runs, may be among the parts. */
    static List<String> problems(List<Summary.Part> parts) {
        Map<Entry.Shard, List<Summary.Part>> loads = parts.stream()
                .filter(part -> part.shard().count() > 1)
                .collect(Collectors.groupingBy(ShardCheck::loadKey, LinkedHashMap::new, Collectors.toList()));
        List<String> problems = new ArrayList<>();
        loads.forEach((load, shards) -> {
            List<String> missing = IntStream.rangeClosed(1, load.count())
                    .filter(number -> directoriesOfShard(shards, number).isEmpty())
                    .mapToObj(Integer::toString)
                    .toList();
            if (!missing.isEmpty()) {
                String which = missing.size() == 1 ? "shard %s of %s is missing" : "shards %s of %s are missing";
                problems.add(which.formatted(String.join(", ", missing), load.count())
                        + (loads.size() == 1
                                ? ""
                                : " beside " + shards.get(0).directory().path()
                                        + ": the others had another profile, seed, load or --start-at"));
            }
            IntStream.rangeClosed(1, load.count())
                    .filter(number -> directoriesOfShard(shards, number).size() > 1)
                    .forEach(number -> problems.add("shard " + number + " of " + load.count() + " ran more than once: "
                            + String.join(", ", directoriesOfShard(shards, number))));
            if (load.startAtMillis() == 0) {
                problems.addAll(lateStarters(shards));
            }
        });
        return problems;
    }

    /** Returns what the shards of one load have in common. */
    private static Entry.Shard loadKey(Summary.Part part) {
        return new Entry.Shard(
                0,
                part.shard().count(),
                part.shard().startAtMillis(),
                part.shard().plan());
    }

    private static List<String> directoriesOfShard(List<Summary.Part> shards, int number) {
        return shards.stream()
                .filter(part -> part.shard().number() == number)
                .map(part -> part.directory().path().toString())
                .toList();
    }

    /** Without an agreed time, the first to start sets it. */
    private static List<String> lateStarters(List<Summary.Part> shards) {
        long first =
                shards.stream().mapToLong(Summary.Part::loadEpochMillis).min().orElseThrow();
        return shards.stream()
                .filter(part -> part.loadEpochMillis() - first > MAX_START_DELAY_MILLIS)
                .map(part ->
                        part.directory().path() + ": the load started late, " + time(part.loadEpochMillis() - first)
                                + " after the first shard's; use --start-at to start them together")
                .toList();
    }

    private static String time(long millis) {
        return Units.time(TimeUnit.MILLISECONDS.toNanos(millis));
    }
}
