package io.iuload.profile;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A limit on a procedure or on all {@link #FLOWS}: nanoseconds for a latency, and a least share for success. */
public record Threshold(String subject, Measure measure, double limit) {
    public static final String FLOWS = "flows";
    public static final String VIOLATIONS = "violations";

    /** What is held to the limit. */
    public enum Measure {
        P50(50),
        P90(90),
        P99(99),
        P999(99.9),
        MAX(100),
        SUCCESS(Double.NaN),
        COUNT(Double.NaN);

        private final double percentile;

        Measure(double percentile) {
            this.percentile = percentile;
        }

        public boolean isLatency() {
            return !Double.isNaN(percentile);
        }

        public double percentile() {
            return percentile;
        }

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static List<Threshold> parse(Node node, List<String> procedures) {
        List<String> subjects =
                Stream.concat(procedures.stream(), Stream.of(FLOWS, VIOLATIONS)).toList();
        List<Threshold> thresholds = new ArrayList<>();
        for (Node.Entry entry : node.entries().values()) {
            String subject = entry.key().word("procedure", subjects);
            if (subject.equals(VIOLATIONS)) {
                thresholds.add(
                        new Threshold(subject, Measure.COUNT, entry.value().integer(0, Integer.MAX_VALUE)));
                continue;
            }
            Options limits = entry.value().options();
            for (Measure measure : Measure.values()) {
                if (measure == Measure.SUCCESS || (measure.isLatency() && !subject.equals(FLOWS))) {
                    limits.find(measure.key())
                            .map(limit -> measure.isLatency() ? (double) limit.duration() : limit.share())
                            .ifPresent(limit -> thresholds.add(new Threshold(subject, measure, limit)));
                }
            }
            limits.done();
        }
        return thresholds;
    }

    @Override
    public String toString() {
        if (measure == Measure.COUNT) {
            return "violations at most " + (long) limit;
        }
        return measure.isLatency()
                ? subject + " " + measure.key() + " at most " + Units.time((long) limit)
                : subject + " success at least " + percent(limit);
    }

    /** Rounded down, so that a miss never prints as the limit. */
    public static String percent(double share) {
        return BigDecimal.valueOf(100 * share + 1e-9)
                        .setScale(4, RoundingMode.DOWN)
                        .stripTrailingZeros()
                        .toPlainString()
                + "%";
    }
}
