package io.iuload.cli;

import io.iuload.profile.ProfileException;
import io.iuload.profile.YamlNode;
import io.iuload.recording.counters.CounterExport;
import io.iuload.recording.counters.DateOrder;
import io.iuload.recording.counters.DecimalMark;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a counter export, where the file itself leaves that open. */
final class CounterOptions {
    @Option(
            names = "--map",
            paramLabel = "COLUMN=FLOW",
            description = "Counters: the flow that a column counts, by the column's name or number. Repeatable.")
    private List<String> map = new ArrayList<>();

    @Option(
            names = "--time-column",
            paramLabel = "COLUMN",
            description = "Counters: the column with the time. Default: the first that contains a time.")
    private @Nullable String timeColumn;

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            description = "Counters: the order of day, month and year: dmy, mdy or ymd.")
    private @Nullable String dateOrder;

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description =
                    "Counters: the time zone, such as Europe/Berlin. Needed for a day on which the clocks change.")
    private @Nullable String zone;

    @Option(names = "--decimal", paramLabel = "MARK", description = "Counters: the decimal mark, point or comma.")
    private @Nullable String decimal;

    @Option(
            names = "--period",
            paramLabel = "TIME",
            description = "Counters: the period that one row covers. Default: the time between rows.")
    private @Nullable String period;

    @Option(
            names = "--missing",
            paramLabel = "HOW",
            description =
                    "Counters: what to do with a period that has no count: interpolate (the default), zero or skip.")
    private @Nullable String missing;

    boolean areGiven() {
        return !map.isEmpty()
                || Stream.of(timeColumn, dateOrder, zone, decimal, period, missing)
                        .anyMatch(Objects::nonNull);
    }

    CounterExport.Settings settings() {
        Map<String, String> flows = new LinkedHashMap<>();
        for (String pair : map) {
            int at = pair.lastIndexOf('=');
            if (at < 1
                    || flows.put(
                                    pair.substring(0, at).strip(),
                                    pair.substring(at + 1).strip())
                            != null) {
                throw new ProfileException(
                        "--map", "expected COLUMN=FLOW, once for each column, found \"" + pair + "\"");
            }
        }
        return new CounterExport.Settings(
                flows,
                timeColumn,
                dateOrder == null
                        ? null
                        : YamlNode.scalar("--date-order", dateOrder).oneOf(DateOrder.class),
                zone(),
                decimal == null
                        ? null
                        : YamlNode.scalar(
                                        "--decimal",
                                        decimal.replace(",", "comma").replace(".", "point"))
                                .oneOf(DecimalMark.class),
                period == null
                        ? null
                        : Math.max(
                                1,
                                TimeUnit.NANOSECONDS.toSeconds(
                                        YamlNode.scalar("--period", period).positiveDurationNanos())),
                missing == null ? null : YamlNode.scalar("--missing", missing).oneOf(CounterExport.Missing.class));
    }

    private @Nullable ZoneId zone() {
        try {
            return zone == null ? null : ZoneId.of(zone);
        } catch (DateTimeException e) {
            throw new ProfileException("--time-zone", "expected a zone such as Europe/Berlin, found \"" + zone + "\"");
        }
    }
}
