package io.iuload.bench;

import java.util.Locale;
import java.util.stream.DoubleStream;

/** The results of several rounds of one measurement. */
record Rounds(double median, double least, double most) {
    static Rounds of(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        if (sorted.length == 0) {
            throw new IllegalStateException("nothing was measured");
        }
        return new Rounds(
                (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2,
                sorted[0],
                sorted[sorted.length - 1]);
    }

    /** From nanoseconds each to so many a second. */
    Rounds perSecond() {
        return new Rounds(1e9 / median, 1e9 / most, 1e9 / least);
    }

    String format(String unit) {
        double scale = median >= 1e6 ? 1e6 : median >= 1e4 ? 1e3 : 1;
        String prefix = scale == 1 ? "" : scale == 1e3 ? "k" : "M";
        String number = median / scale >= 100 ? "%,.0f" : median / scale >= 10 ? "%.1f" : "%.2f";
        return String.format(
                Locale.ROOT,
                number + "%s%s (" + number + " to " + number + ")",
                median / scale,
                prefix,
                unit,
                least / scale,
                most / scale);
    }
}
