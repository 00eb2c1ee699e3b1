package io.iuload.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.iuload.csv.CsvFile;
import io.iuload.csv.Row;
import io.iuload.profile.Units;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The counts of each flow in each period of a counter export, and the profile that they make. */
public final class Counters {
    private static final int MAX_PERIODS = 40_000;
    private static final int DAY = 86_400;

    /** What to make of a period without a count. */
    public enum Missing {
        INTERPOLATE,
        ZERO,
        SKIP
    }

    /**
     * What a file may leave open. Null leaves it to the file.
     *
     * @param map flows by column
     */
    public record Settings(
            Map<String, String> map,
            @Nullable String timeColumn,
            @Nullable DateOrder dateOrder,
            @Nullable ZoneId zone,
            Figures.@Nullable Mark decimal,
            @Nullable Long periodSeconds,
            @Nullable Missing missing) {}

    private record Moment(long seconds, String object) {}

    private final List<String> warnings = new ArrayList<>();
    private final Map<String, String> builtIn = builtInFlows();
    private final Base base;
    private final CounterLayout layout;
    private final long period;

    /** By flow, and in it by period. */
    private final Map<String, double[]> counts = new LinkedHashMap<>();

    private final String[] names;
    private final BitSet gaps = new BitSet();
    private final Missing missing;

    public Counters(CsvFile file, Settings settings, Base base) {
        this.base = base;
        layout = new CounterLayout(
                file, settings, base.flows().isEmpty() ? List.copyOf(builtIn.keySet()) : base.flows(), warnings);
        long[] seconds = TimeColumn.read(layout.times, settings.dateOrder(), settings.zone());
        long start = LongStream.of(seconds).min().orElseThrow();
        period = settings.periodSeconds() != null ? settings.periodSeconds() : period(seconds, file);
        long periods = Math.round((double) (LongStream.of(seconds).max().orElseThrow() - start) / (double) period) + 1;
        if (periods > MAX_PERIODS) {
            throw file.error("its times span " + Words.count(periods, "period") + " of " + Words.length((double) period)
                    + ", and a profile takes " + MAX_PERIODS + ": is a date wrong?");
        }
        if (period > 365L * DAY || periods * period > 3650L * DAY) {
            throw file.error("its times span " + Words.count(periods, "period") + " of " + Words.length((double) period)
                    + ", and a profile takes periods of up to a year, for up to ten years: is a date wrong?");
        }
        names = new String[(int) periods];
        int[] places = place(seconds, start);
        Figures figures = new Figures(
                layout.rows.stream()
                        .flatMap(row -> layout.flows.keySet().stream().map(row::cell))
                        .toList(),
                settings.decimal());
        missing = Objects.requireNonNullElse(settings.missing(), Missing.INTERPOLATE);
        layout.flows.forEach((column, flow) -> {
            double[] series = series(column, places, figures);
            double[] sum = counts.computeIfAbsent(flow, key -> new double[series.length]);
            Arrays.setAll(sum, i -> sum[i] + series[i]);
        });
        if (settings.missing() == null && 2L * gaps.cardinality() > periods) {
            throw file.error(gaps.cardinality() + " of its " + periods + " periods of " + Words.length((double) period)
                    + " lack a count: give --missing interpolate, zero or skip, or --period");
        }
        if (!gaps.isEmpty()) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "counts are missing in %s, first at %s; they are %s (see --missing)",
                    Words.count(gaps.cardinality(), "period"),
                    names[gaps.nextSetBit(0)],
                    List.of("interpolated", "taken as 0", "skipped").get(missing.ordinal())));
        }
        checkRates(file);
    }

    private void checkRates(CsvFile file) {
        double most = IntStream.range(0, names.length)
                .filter(i -> !isSkipped(i))
                .mapToDouble(this::sum)
                .max()
                .orElse(0);
        if (most == 0) {
            throw file.error("every count is 0, so there is no load");
        }
        if (most < 0.01 || most * 3600 / (double) period < 0.001 || most / (double) period > Units.MAX_RATE) {
            throw file.error("its busiest period of " + Words.length((double) period) + " has a count of " + most
                    + ", which is too " + (most < (double) period ? "low" : "high") + " for a load");
        }
    }

    private double sum(int index) {
        return counts.values().stream().mapToDouble(series -> series[index]).sum();
    }

    private static Map<String, String> builtInFlows() {
        try (InputStream in = requireNonNull(Counters.class.getResourceAsStream("counted-flows.yaml"))) {
            Map<String, String> flows = new LinkedHashMap<>();
            Pattern.compile("(?m)^  ([\\w-]+):\\R((?:    .*\\R)+)")
                    .matcher(new String(in.readAllBytes(), UTF_8))
                    .results()
                    .forEach(match -> flows.put(match.group(1), match.group(2)));
            return flows;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The shortest of the commonest distances. Collectors stamp a period some seconds late, so those do not count. */
    private static long period(long[] seconds, CsvFile file) {
        long[] sorted = LongStream.of(seconds).distinct().sorted().toArray();
        Map<Long, Long> distances = IntStream.range(1, sorted.length)
                .mapToLong(i -> sorted[i] - sorted[i - 1])
                .mapToObj(distance -> distance < 240 ? distance : 60 * Math.round((double) distance / 60))
                .collect(Collectors.groupingBy(distance -> distance, TreeMap::new, Collectors.counting()));
        if (distances.isEmpty()) {
            throw file.error("one time does not show how long a period is: give --period, such as 15m");
        }
        long commonest = Collections.max(distances.entrySet(), Map.Entry.comparingByValue())
                .getKey();
        long shortest = Collections.min(distances.keySet());
        return shortest >= 60 && commonest % shortest == 0 ? shortest : commonest;
    }

    /** The period of each row, or -1 for one that repeats another. Also names the periods. */
    private int[] place(long[] seconds, long start) {
        int[] places = new int[seconds.length];
        Map<Moment, Row> seen = new HashMap<>();
        int[] rowsIn = new int[names.length];
        for (int i = 0; i < places.length; i++) {
            TimeColumn.Entry time = layout.times.get(i);
            places[i] = (int) Math.round((double) (seconds[i] - start) / (double) period);
            if (Math.abs(seconds[i] - start - places[i] * period) > period / 5) {
                throw time.cell()
                        .error("this time is not a whole number of periods of " + Words.length((double) period)
                                + " after the first: correct it, or give --period");
            }
            Row row = layout.rows.get(i);
            Row other = seen.putIfAbsent(new Moment(places[i], time.object()), row);
            if (other == null) {
                rowsIn[places[i]]++;
            } else if (other.repeats(row)) {
                warnings.add("line " + row.line() + " repeats line " + other.line() + ", and is left out");
                places[i] = -1;
            } else {
                throw time.cell()
                        .error(
                                "line " + other.line()
                                        + " has other counts for the same period. If the clocks went back, give --time-zone, such as Europe/Berlin");
            }
        }
        IntSummaryStatistics rows =
                IntStream.of(rowsIn).filter(count -> count > 0).summaryStatistics();
        if (rows.getMax() > 1) {
            warnings.add("a period has " + (rows.getMin() < rows.getMax() ? rows.getMin() + " to " : "") + rows.getMax()
                    + " rows, for different objects; their counts are added");
        }
        long origin = Math.max(0, layout.times.get(0).stamp().second()) + start;
        long midnight = Math.floorDiv(origin, DAY) * DAY;
        Arrays.setAll(names, i -> name(origin - midnight + i * period));
        return places;
    }

    /** On the clock of the first row. */
    private String name(long second) {
        LocalTime time = LocalTime.ofSecondOfDay(second % DAY);
        return (second < DAY ? "" : "day " + (second / DAY + 1) + " ") + (period % 60 == 0 ? time.withSecond(0) : time);
    }

    private double[] series(int column, int[] places, Figures figures) {
        double[] series = new double[names.length];
        Arrays.fill(series, Double.NaN);
        for (int i = 0; i < places.length; i++) {
            double count = figures.read(layout.rows.get(i).cell(column));
            if (places[i] >= 0 && !Double.isNaN(count)) {
                series[places[i]] = count + (Double.isNaN(series[places[i]]) ? 0 : series[places[i]]);
            }
        }
        int[] known = IntStream.range(0, series.length)
                .filter(i -> !Double.isNaN(series[i]))
                .toArray();
        if (known.length == 0) {
            warnings.add("column \"" + layout.header.cell(column).text() + "\" has no counts");
            return new double[series.length];
        }
        for (int i = 0; i < series.length; i++) {
            int next = -Arrays.binarySearch(known, i) - 1;
            if (next >= 0) {
                int from = known[Math.max(0, next - 1)];
                int to = known[Math.min(known.length - 1, next)];
                double between =
                        series[from] + (from == to ? 0 : (series[to] - series[from]) * (i - from) / (to - from));
                series[i] = missing == Missing.INTERPOLATE ? between : 0;
                gaps.set(i);
            }
        }
        return series;
    }

    private boolean isSkipped(int index) {
        return missing == Missing.SKIP && gaps.get(index);
    }

    private double total(double[] series) {
        return IntStream.range(0, series.length)
                .filter(i -> !isSkipped(i))
                .mapToDouble(i -> series[i])
                .sum();
    }

    public List<String> warnings() {
        int most = 10;
        return warnings.size() <= most
                ? List.copyOf(warnings)
                : Stream.of(
                                warnings.subList(0, most / 2),
                                List.of((warnings.size() - most) + " more"),
                                warnings.subList(warnings.size() - most / 2, warnings.size()))
                        .flatMap(List::stream)
                        .toList();
    }

    /** What the export held. */
    public List<String> account() {
        double total = counts.values().stream().mapToDouble(this::total).sum();
        return List.of(
                Words.count(Math.round(total), "flow") + " in "
                        + Words.count(
                                IntStream.range(0, names.length)
                                        .filter(i -> !isSkipped(i))
                                        .count(),
                                "period") + " of " + Words.length((double) period) + ".",
                "Columns: "
                        + layout.flows.entrySet().stream()
                                .map(each ->
                                        "\"" + layout.header.cell(each.getKey()).text() + "\" is " + each.getValue())
                                .collect(Collectors.joining(", "))
                        + ".");
    }

    /** A phase for each period, with that period's own mix. */
    public String toProfile(String name) {
        StringBuilder text = new StringBuilder(ProfileWriter.comment("Recorded from a counter export."));
        account().forEach(line -> text.append(ProfileWriter.comment(line)));
        text.append("name: ").append(Words.quoted(name)).append('\n');
        if (base.flows().isEmpty()) {
            text.append("flows:  # Counters tell neither steps nor holding times: these are typical ones.\n");
            counts.forEach((flow, series) ->
                    text.append("  " + flow + ":\n    weight: " + weight(total(series)) + "\n" + builtIn.get(flow)));
        }
        text.append(base.yaml(!base.flows().isEmpty())).append("load:  # The weights are the period's counts.\n");
        IntStream.range(0, names.length).filter(i -> !isSkipped(i)).forEach(i -> text.append(phase(i)));
        return text.toString();
    }

    private String phase(int index) {
        double sum = sum(index);
        String weights = counts.entrySet().stream()
                .map(each -> Words.quoted(each.getKey()) + ": " + weight(each.getValue()[index]))
                .collect(Collectors.joining(", ", ", weights: {", "}"));
        return "  - {name: '" + names[index] + "', rate: " + weight(sum * 3600 / (double) period) + "/h, for: "
                + Words.length((double) period) + (sum >= 0.01 ? weights : "") + "}"
                + (gaps.get(index) ? "  # counts were missing" : "") + "\n";
    }

    private static String weight(double count) {
        return BigDecimal.valueOf(count)
                .setScale(3, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }
}
