package io.iuload.results.tally;

import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Counts by name. A name that was never counted has 0. */
public final class Counts {
    private final SortedMap<String, Long> byName = new TreeMap<>();

    public void add(String name, long count) {
        if (count != 0) {
            byName.merge(name, count, Long::sum);
        }
    }

    public void add(Counts other) {
        other.byName.forEach(this::add);
    }

    public long get(String name) {
        return byName.getOrDefault(name, 0L);
    }

    public long total() {
        return byName.values().stream().mapToLong(Long::longValue).sum();
    }

    public SortedMap<String, Long> asMap() {
        return Collections.unmodifiableSortedMap(byName);
    }

    /** Lists the names with their counts, the most frequent first. */
    @Override
    public String toString() {
        return byName.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .map(entry -> String.format(Locale.ROOT, "%s %,d", entry.getKey(), entry.getValue()))
                .collect(Collectors.joining(", "));
    }
}
