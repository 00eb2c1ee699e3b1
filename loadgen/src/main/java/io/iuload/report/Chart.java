package io.iuload.report;

import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.profile.SafeText;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** What report.js draws. Times on the y axis are microseconds, and a value that is NaN leaves a gap. */
final class Chart {
    /** What the x axis is. That of percentiles counts nines: 2 is the 99th. */
    enum Axis {
        SECONDS,
        PERCENTILE,
        RATE
    }

    /** What the y axis is. */
    enum Unit {
        COUNT,
        MICROS,
        PERCENT
    }

    private static final MathContext DIGITS = new MathContext(7);

    private final String title;
    private final Axis axis;
    private final Unit unit;
    private final List<Double> xs;
    private final List<Map<String, Object>> lines = new ArrayList<>();
    private final List<Map<String, Object>> marks = new ArrayList<>();

    Chart(String title, Axis axis, Unit unit, List<Double> xs) {
        this.title = title;
        this.axis = axis;
        this.unit = unit;
        this.xs = xs;
    }

    /** Charts the response times at each percentile up to 99.99. */
    static Chart percentiles(String title, Map<String, Histogram> histograms) {
        List<Double> nines =
                IntStream.rangeClosed(1, 80).mapToObj(step -> step / 20.0).toList();
        Chart chart = new Chart(title, Axis.PERCENTILE, Unit.MICROS, nines);
        histograms.forEach((name, histogram) ->
                chart.line(name, nines, x -> micros(histogram, 100 - 100 * Math.pow(10, -x))));
        return chart;
    }

    static double micros(Histogram histogram, double percentile) {
        return histogram.getTotalCount() == 0
                ? Double.NaN
                : Math.max(1, (double) histogram.getValueAtPercentile(percentile)) / 1e3;
    }

    <T> Chart line(String label, List<T> points, ToDoubleFunction<T> value) {
        lines.add(Map.of(
                "label",
                SafeText.escape(label),
                "values",
                numbers(points.stream().mapToDouble(value))));
        return this;
    }

    /** Adds an upright line. The kind is phase, link or limit. */
    Chart mark(String kind, double x, String label) {
        marks.add(Map.of("kind", kind, "x", x, "label", SafeText.escape(label)));
        return this;
    }

    String title() {
        return title;
    }

    String json() throws IOException {
        return JSON.std.asString(new TreeMap<>(Map.of(
                "axis", axis.name().toLowerCase(Locale.ROOT),
                "unit", unit.name().toLowerCase(Locale.ROOT),
                "xs", numbers(xs.stream().mapToDouble(Double::doubleValue)),
                "lines", lines,
                "marks", marks)));
    }

    private static List<@Nullable Double> numbers(DoubleStream values) {
        List<@Nullable Double> numbers = new ArrayList<>();
        values.forEach(value -> numbers.add(
                Double.isNaN(value)
                        ? null
                        : BigDecimal.valueOf(value).round(DIGITS).doubleValue()));
        return numbers;
    }
}
