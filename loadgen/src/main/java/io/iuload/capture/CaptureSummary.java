package io.iuload.capture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Counts what a capture held: its RANAP PDUs, other traffic, copies, and what could not be read. */
public final class CaptureSummary {
    private static final int MAX_KINDS = 100;

    private final Map<String, long[]> otherTraffic = new HashMap<>();
    private final Map<String, long[]> unreadable = new HashMap<>();
    private final List<String> damageWarnings = new ArrayList<>();

    long packets;
    long pdus;
    long retransmittedChunks;
    long relayedMessages;
    long cutAtStart;
    long pairedByOrder;
    long firstNanos = Long.MAX_VALUE;
    long lastNanos = Long.MIN_VALUE;

    /** Counts a packet or message that is not RANAP. */
    void countOtherTraffic(String what) {
        otherTraffic
                .computeIfAbsent(
                        otherTraffic.size() < MAX_KINDS || otherTraffic.containsKey(what) ? what : "others",
                        key -> new long[1])[0]++;
    }

    /** Counts something that may have been RANAP, and cannot be read. */
    void countUnreadable(String what) {
        unreadable.computeIfAbsent(what, key -> new long[1])[0]++;
    }

    void addDamageWarning(String text) {
        damageWarnings.add(text);
    }

    public long packets() {
        return packets;
    }

    public long pdus() {
        return pdus;
    }

    /** Returns how many connections were already open when the capture began. */
    public long cutAtStart() {
        return cutAtStart;
    }

    /** Returns how many connections had their two directions paired by order, because the confirmation is missing. */
    public long pairedByOrder() {
        return pairedByOrder;
    }

    public long firstNanos() {
        return firstNanos;
    }

    public long lastNanos() {
        return lastNanos;
    }

    /** Returns a line for each kind of thing that is missing from the result, or was left out of it as a copy. */
    public List<String> warnings() {
        List<String> lines = new ArrayList<>(damageWarnings);
        if (!unreadable.isEmpty()) {
            lines.add("could not read: " + describeCounts(unreadable));
        }
        if (retransmittedChunks > 0) {
            lines.add(String.format(
                    Locale.ROOT, "SCTP chunks that came again, and count once: %,d", retransmittedChunks));
        }
        if (relayedMessages > 0) {
            lines.add(String.format(
                    Locale.ROOT, "messages seen on both sides of an STP, which count once: %,d", relayedMessages));
        }
        return lines;
    }

    /** Says what a capture without RANAP holds instead. */
    public String describeWithoutRanap() {
        if (packets == 0) {
            return "no RANAP: it holds no packets";
        }
        return String.format(Locale.ROOT, "no RANAP in %,d packet%s", packets, packets == 1 ? "" : "s")
                + (otherTraffic.isEmpty() ? "" : "; found instead: " + describeCounts(otherTraffic));
    }

    /** Lists the largest counts with their names, the largest first. */
    public static String describeCounts(Map<String, long[]> counts) {
        return counts.entrySet().stream()
                .sorted(Comparator.<Map.Entry<String, long[]>>comparingLong(entry -> -entry.getValue()[0])
                        .thenComparing(Map.Entry::getKey))
                .limit(12)
                .map(entry -> String.format(Locale.ROOT, "%s (%,d)", entry.getKey(), entry.getValue()[0]))
                .collect(Collectors.joining(", "));
    }
}
