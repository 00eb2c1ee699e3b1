package io.iuload.recording.counters;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A time as an export spells it, before it is known which number of its date is which.
 *
 * @param date three numbers, or none for a time of day alone
 * @param order null where the spelling leaves it open
 * @param secondOfDay {@link #NO_TIME} for a date alone
 */
record ExportTimestamp(
        List<Integer> date,
        @Nullable DateOrder order,
        int secondOfDay,
        @Nullable ZoneOffset offset) {
    static final int NO_TIME = -1;

    boolean hasDate() {
        return !date.isEmpty();
    }

    boolean hasTime() {
        return secondOfDay != NO_TIME;
    }

    /** Returns null if there is no such day. A time alone is on the first day of 1970. */
    @Nullable
    LocalDateTime toDateTime(DateOrder otherwise) {
        if (!hasDate()) {
            return LocalDate.EPOCH.atStartOfDay().plusSeconds(secondOfDay);
        }
        DateOrder actual = order != null ? order : otherwise;
        int year = date.get(actual == DateOrder.YMD ? 0 : 2);
        int month = date.get(actual == DateOrder.MDY ? 0 : 1);
        int day = date.get(actual == DateOrder.DMY ? 0 : actual == DateOrder.MDY ? 1 : 2);
        try {
            return LocalDate.of(year < 100 ? 2000 + year : year, month, day)
                    .atStartOfDay()
                    .plusSeconds(Math.max(0, secondOfDay));
        } catch (DateTimeException e) {
            return null;
        }
    }
}
