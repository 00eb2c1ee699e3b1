package io.iuload.capture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** What a capture held, beside its RANAP PDUs. */
public final class Findings {
    private static final int MAX_KINDS = 100;

    private final Map<String, long[]> others = new HashMap<>();
    private final Map<String, long[]> losses = new HashMap<>();
    private final List<String> damage = new ArrayList<>();

    long packets;
    long pdus;
    long repeated;
    long relayed;
    long cutAtStart;
    long guessed;
    long firstNanos = Long.MAX_VALUE;
    long lastNanos = Long.MIN_VALUE;

    /** Traffic that is not RANAP. */
    void other(String what) {
        others.computeIfAbsent(
                        others.size() < MAX_KINDS || others.containsKey(what) ? what : "others", key -> new long[1])[
                0]++;
    }

    /** What may have been RANAP, and cannot be read. */
    void lose(String what) {
        losses.computeIfAbsent(what, key -> new long[1])[0]++;
    }

    void damage(String text) {
        damage.add(text);
    }

    public long packets() {
        return packets;
    }

    public long pdus() {
        return pdus;
    }

    /** Connections that were already open when the capture began. */
    public long cutAtStart() {
        return cutAtStart;
    }

    /** Connections whose two directions had to be paired by their order, as the confirmation is missing. */
    public long guessed() {
        return guessed;
    }

    public long firstNanos() {
        return firstNanos;
    }

    public long lastNanos() {
        return lastNanos;
    }

    /** What is missing from the result, or was left out of it as a copy. */
    public List<String> warnings() {
        List<String> lines = new ArrayList<>(damage);
        if (!losses.isEmpty()) {
            lines.add("could not read: " + list(losses));
        }
        if (repeated > 0) {
            lines.add(String.format(Locale.ROOT, "SCTP chunks that came again, and count once: %,d", repeated));
        }
        if (relayed > 0) {
            lines.add(String.format(
                    Locale.ROOT, "messages seen on both sides of an STP, which count once: %,d", relayed));
        }
        return lines;
    }

    /** For a capture without RANAP. */
    public String instead() {
        if (packets == 0) {
            return "no RANAP: it holds no packets";
        }
        return String.format(Locale.ROOT, "no RANAP in %,d packet%s", packets, packets == 1 ? "" : "s")
                + (others.isEmpty() ? "" : "; found instead: " + list(others));
    }

    /** The most frequent first. */
    public static String list(Map<String, long[]> counts) {
        return counts.entrySet().stream()
                .sorted(Comparator.<Map.Entry<String, long[]>>comparingLong(entry -> -entry.getValue()[0])
                        .thenComparing(Map.Entry::getKey))
                .limit(12)
                .map(entry -> String.format(Locale.ROOT, "%s (%,d)", entry.getKey(), entry.getValue()[0]))
                .collect(Collectors.joining(", "));
    }
}
