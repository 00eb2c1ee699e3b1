package io.iuload.recording.counters;

import static java.util.Objects.requireNonNull;

import io.iuload.csv.Cell;
import io.iuload.recording.ProfileText;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Reads the times of an export's rows together, since one date may show how all are spelt. */
final class TimeColumn {
    private static final long SECONDS_PER_DAY = 86_400;

    /** A row's time, and what tells it from other rows of that time. */
    record Entry(Cell cell, ExportTimestamp timestamp, String object) {}

    private record Seen(LocalDateTime time, String object) {}

    private TimeColumn() {}

    /** Returns the time of each row, in seconds after that of the first row. */
    static long[] readSeconds(List<Entry> entries, @Nullable DateOrder given, @Nullable ZoneId zone) {
        List<DateOrder> orders = given != null ? List.of(given) : List.of(DateOrder.values());
        List<DateOrder> possible = orders.stream()
                .filter(order -> firstInvalidDate(entries, order) == entries.size())
                .toList();
        if (possible.isEmpty()) {
            int bad = orders.stream()
                    .mapToInt(order -> firstInvalidDate(entries, order))
                    .max()
                    .orElseThrow();
            throw entries.get(bad)
                    .cell()
                    .expected(
                            given == null
                                    ? "a date that exists, in the order of those above"
                                    : "a date in the order " + ProfileText.keyword(given));
        }
        List<long[]> readings =
                possible.stream().map(order -> seconds(entries, order, zone)).toList();
        List<long[]> unbroken = readings.stream()
                .filter(seconds -> longestGapSeconds(seconds) < SECONDS_PER_DAY)
                .toList();
        List<long[]> likely = unbroken.isEmpty() ? readings : unbroken;
        for (long[] other : likely) {
            int differing = Arrays.mismatch(likely.get(0), other);
            if (differing >= 0) {
                Cell cell = entries.get(differing).cell();
                throw cell.error(
                        "the date in \"" + cell.text() + "\" can be read in more than one way: give --date-order "
                                + possible.stream().map(ProfileText::keyword).collect(Collectors.joining(" or ")));
            }
        }
        return likely.get(0);
    }

    private static int firstInvalidDate(List<Entry> entries, DateOrder order) {
        int index = 0;
        while (index < entries.size() && entries.get(index).timestamp().toDateTime(order) != null) {
            index++;
        }
        return index;
    }

    private static long[] seconds(List<Entry> entries, DateOrder order, @Nullable ZoneId zone) {
        long[] seconds = new long[entries.size()];
        Set<Seen> seen = new HashSet<>();
        Set<String> objects = new HashSet<>();
        long days = 0;
        for (int i = 0; i < seconds.length; i++) {
            Entry entry = entries.get(i);
            LocalDateTime time = requireNonNull(entry.timestamp().toDateTime(order));
            ZoneOffset offset = entry.timestamp().offset();
            if (offset == null && zone != null) {
                // When the clocks go back, a time comes twice.
                boolean again = !seen.add(new Seen(time, entry.object()));
                offset = (again ? time.atZone(zone).withLaterOffsetAtOverlap() : time.atZone(zone)).getOffset();
            }
            seconds[i] = time.toEpochSecond(offset == null ? ZoneOffset.UTC : offset);
            if (!entry.timestamp().hasDate() && i > 0) {
                long step = seconds[i] + SECONDS_PER_DAY * days - seconds[i - 1];
                // Where times of day start again with another object, a new one is on the first day.
                if (step < -SECONDS_PER_DAY / 2) {
                    days = objects.contains(entry.object()) ? days + 1 : 0;
                }
                seconds[i] += SECONDS_PER_DAY * days;
            }
            objects.add(entry.object());
        }
        long first = seconds[0];
        return LongStream.of(seconds).map(second -> second - first).toArray();
    }

    private static long longestGapSeconds(long[] seconds) {
        long[] sorted = LongStream.of(seconds).sorted().toArray();
        return IntStream.range(1, sorted.length)
                .mapToLong(i -> sorted[i] - sorted[i - 1])
                .max()
                .orElse(0);
    }
}
