package io.iuload.recording.counters;

import io.iuload.csv.CsvFile;
import io.iuload.csv.Row;
import io.iuload.profile.Units;
import io.iuload.recording.BaseProfile;
import io.iuload.recording.ProfileText;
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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The counts of each flow in each period of a counter export. */
public final class CounterExport {
    private static final int MAX_PERIODS = 40_000;
    private static final int SECONDS_PER_DAY = 86_400;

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
            @Nullable DecimalMark decimal,
            @Nullable Long periodSeconds,
            @Nullable Missing missing) {}

    private record PeriodOfObject(long period, String object) {}

    private final List<String> warnings = new ArrayList<>();
    private final BaseProfile base;
    private final CounterLayout layout;
    private final long periodSeconds;

    /** Each array is indexed by period. */
    private final Map<String, double[]> countsByFlow = new LinkedHashMap<>();

    private final String[] periodNames;
    private final BitSet incompletePeriods = new BitSet();
    private final Missing missing;

    public CounterExport(CsvFile file, Settings settings, BaseProfile base) {
        this.base = base;
        layout = new CounterLayout(
                file,
                settings,
                base.startableFlowNames().isEmpty()
                        ? List.copyOf(CounterProfileWriter.BUILT_IN_FLOWS.keySet())
                        : base.startableFlowNames(),
                warnings);
        long[] seconds = TimeColumn.readSeconds(layout.times, settings.dateOrder(), settings.zone());
        long start = LongStream.of(seconds).min().orElseThrow();
        periodSeconds = settings.periodSeconds() != null ? settings.periodSeconds() : inferPeriodSeconds(seconds, file);
        long periods =
                Math.round((double) (LongStream.of(seconds).max().orElseThrow() - start) / (double) periodSeconds) + 1;
        if (periods > MAX_PERIODS) {
            throw file.error("its times span " + ProfileText.countOf(periods, "period") + " of "
                    + ProfileText.duration((double) periodSeconds) + ", and a profile takes " + MAX_PERIODS
                    + ": is a date wrong?");
        }
        if (periodSeconds > 365L * SECONDS_PER_DAY || periods * periodSeconds > 3650L * SECONDS_PER_DAY) {
            throw file.error("its times span " + ProfileText.countOf(periods, "period") + " of "
                    + ProfileText.duration((double) periodSeconds)
                    + ", and a profile takes periods of up to a year, for up to ten years: is a date wrong?");
        }
        periodNames = new String[(int) periods];
        int[] periodOfRow = assignPeriods(seconds, start);
        CountParser countParser = new CountParser(
                layout.rows.stream()
                        .flatMap(row -> layout.flowsByColumn.keySet().stream().map(row::cell))
                        .toList(),
                settings.decimal());
        missing = Objects.requireNonNullElse(settings.missing(), Missing.INTERPOLATE);
        layout.flowsByColumn.forEach((column, flow) -> {
            double[] series = readSeries(column, periodOfRow, countParser);
            double[] sum = countsByFlow.computeIfAbsent(flow, key -> new double[series.length]);
            Arrays.setAll(sum, i -> sum[i] + series[i]);
        });
        if (settings.missing() == null && 2L * incompletePeriods.cardinality() > periods) {
            throw file.error(incompletePeriods.cardinality() + " of its " + periods + " periods of "
                    + ProfileText.duration((double) periodSeconds)
                    + " lack a count: give --missing interpolate, zero or skip, or --period");
        }
        if (!incompletePeriods.isEmpty()) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "counts are missing in %s, first at %s; they are %s (see --missing)",
                    ProfileText.countOf(incompletePeriods.cardinality(), "period"),
                    periodNames[incompletePeriods.nextSetBit(0)],
                    List.of("interpolated", "taken as 0", "skipped").get(missing.ordinal())));
        }
        checkRates(file);
    }

    private void checkRates(CsvFile file) {
        double most = usedPeriods().mapToDouble(this::sumOfPeriod).max().orElse(0);
        if (most == 0) {
            throw file.error("every count is 0, so there is no load");
        }
        if (most < 0.01
                || most * 3600 / (double) periodSeconds < 0.001
                || most / (double) periodSeconds > Units.MAX_RATE) {
            throw file.error(
                    "its busiest period of " + ProfileText.duration((double) periodSeconds) + " has a count of " + most
                            + ", which is too " + (most < (double) periodSeconds ? "low" : "high") + " for a load");
        }
    }

    double sumOfPeriod(int index) {
        return countsByFlow.values().stream()
                .mapToDouble(series -> series[index])
                .sum();
    }

    /**
     * Returns the shortest of the commonest distances. Collectors stamp a period some seconds late, which is rounded
     * off.
     */
    private static long inferPeriodSeconds(long[] seconds, CsvFile file) {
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

    /** Returns the period of each row, or -1 for a row that repeats another. It also names the periods. */
    private int[] assignPeriods(long[] seconds, long start) {
        int[] periodOfRow = new int[seconds.length];
        Map<PeriodOfObject, Row> seen = new HashMap<>();
        int[] rowsIn = new int[periodNames.length];
        for (int i = 0; i < periodOfRow.length; i++) {
            TimeColumn.Entry time = layout.times.get(i);
            periodOfRow[i] = (int) Math.round((double) (seconds[i] - start) / (double) periodSeconds);
            if (Math.abs(seconds[i] - start - periodOfRow[i] * periodSeconds) > periodSeconds / 5) {
                throw time.cell()
                        .error("this time is not a whole number of periods of "
                                + ProfileText.duration((double) periodSeconds)
                                + " after the first: correct it, or give --period");
            }
            Row row = layout.rows.get(i);
            Row other = seen.putIfAbsent(new PeriodOfObject(periodOfRow[i], time.object()), row);
            if (other == null) {
                rowsIn[periodOfRow[i]]++;
            } else if (other.repeats(row)) {
                warnings.add("line " + row.line() + " repeats line " + other.line() + ", and is left out");
                periodOfRow[i] = -1;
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
        long origin = Math.max(0, layout.times.get(0).timestamp().secondOfDay()) + start;
        long midnight = Math.floorDiv(origin, SECONDS_PER_DAY) * SECONDS_PER_DAY;
        Arrays.setAll(periodNames, i -> periodName(origin - midnight + i * periodSeconds));
        return periodOfRow;
    }

    /** Names a period by its time on the clock of the first row. */
    private String periodName(long second) {
        LocalTime time = LocalTime.ofSecondOfDay(second % SECONDS_PER_DAY);
        return (second < SECONDS_PER_DAY ? "" : "day " + (second / SECONDS_PER_DAY + 1) + " ")
                + (periodSeconds % 60 == 0 ? time.withSecond(0) : time);
    }

    private double[] readSeries(int column, int[] periodOfRow, CountParser countParser) {
        double[] series = new double[periodNames.length];
        Arrays.fill(series, Double.NaN);
        for (int i = 0; i < periodOfRow.length; i++) {
            double count = countParser.read(layout.rows.get(i).cell(column));
            if (periodOfRow[i] >= 0 && !Double.isNaN(count)) {
                series[periodOfRow[i]] = count + (Double.isNaN(series[periodOfRow[i]]) ? 0 : series[periodOfRow[i]]);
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
                incompletePeriods.set(i);
            }
        }
        return series;
    }

    /** Returns the indexes of the periods that are not skipped. */
    IntStream usedPeriods() {
        return IntStream.range(0, periodNames.length).filter(i -> missing != Missing.SKIP || !isIncomplete(i));
    }

    boolean isIncomplete(int index) {
        return incompletePeriods.get(index);
    }

    String nameOfPeriod(int index) {
        return periodNames[index];
    }

    long periodSeconds() {
        return periodSeconds;
    }

    Map<String, double[]> countsByFlow() {
        return countsByFlow;
    }

    double total(double[] series) {
        return usedPeriods().mapToDouble(i -> series[i]).sum();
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

    /** Says what the export held. */
    public List<String> describe() {
        double total = countsByFlow.values().stream().mapToDouble(this::total).sum();
        return List.of(
                ProfileText.countOf(Math.round(total), "flow") + " in "
                        + ProfileText.countOf(usedPeriods().count(), "period") + " of "
                        + ProfileText.duration((double) periodSeconds) + ".",
                "Columns: "
                        + layout.flowsByColumn.entrySet().stream()
                                .map(each ->
                                        "\"" + layout.header.cell(each.getKey()).text() + "\" is " + each.getValue())
                                .collect(Collectors.joining(", "))
                        + ".");
    }

    public String toProfile(String name) {
        return new CounterProfileWriter(this, base).write(name);
    }
}
