package io.iuload.profile;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A limit for one phase or, where that is empty, for the run. It is in nanoseconds for a latency, a least share for
 * success, and a greatest count or share for the rest.
 */
public record Threshold(String phase, String subject, String measure, double limit) {
    public static final String FLOWS = "flows";
    public static final String VIOLATIONS = "violations";
    public static final String BACKLOG_GROWTH = "backlog-growth";

    /** The measure of all violations together. Otherwise it is a check's name. */
    public static final String COUNT = "count";

    private static final String SUCCESS = "success";
    private static final String MAX = "max";

    /** A percentile is written as p50 or p99.95, and p999 stands for p99.9. */
    private static final Pattern PERCENTILE = Pattern.compile("p(?:(\\d\\d?(?:\\.\\d{1,6})?|100)|99(\\d{1,6}))");

    /** What is held to the limit. */
    public enum Kind {
        LATENCY,
        SUCCESS,
        VIOLATIONS,
        BACKLOG_GROWTH
    }

    /** Reads the thresholds of the run, and then those of each phase. */
    public static List<Threshold> parse(Profile profile, List<String> procedures, List<String> checks) {
        List<String> subjects = Stream.concat(procedures.stream(), Stream.of(FLOWS, VIOLATIONS, BACKLOG_GROWTH))
                .toList();
        List<Threshold> thresholds = new ArrayList<>(parse("", profile.section("thresholds"), subjects, checks));
        profile.load()
                .phases()
                .forEach(phase -> thresholds.addAll(parse(phase.name(), phase.thresholds(), subjects, checks)));
        return thresholds;
    }

    private static List<Threshold> parse(String phase, YamlNode node, List<String> subjects, List<String> checks) {
        List<String> counts = Stream.concat(Stream.of(COUNT), checks.stream()).toList();
        List<Threshold> thresholds = new ArrayList<>();
        for (YamlNode.Entry entry : node.wordEntries()) {
            String subject = entry.key().word("procedure", subjects);
            if (subject.equals(BACKLOG_GROWTH)) {
                thresholds.add(new Threshold(phase, subject, MAX, entry.value().share()));
            } else if (subject.equals(VIOLATIONS)) {
                entry.value()
                        .options(COUNT)
                        .node()
                        .wordEntries()
                        .forEach(limit -> thresholds.add(new Threshold(
                                phase,
                                subject,
                                limit.key().word("check", counts),
                                limit.value().integer(0, Integer.MAX_VALUE))));
            } else {
                entry.value().entries().values().forEach(limit -> thresholds.add(parse(phase, subject, limit)));
            }
        }
        return thresholds;
    }

    private static Threshold parse(String phase, String subject, YamlNode.Entry limit) {
        String key = limit.key().text();
        boolean timed = !subject.equals(FLOWS);
        if (timed && (key.equals(MAX) || PERCENTILE.matcher(key).matches())) {
            return new Threshold(phase, subject, key, (double) limit.value().durationNanos());
        }
        if (!key.equals(SUCCESS)) {
            throw limit.key()
                    .unknown("key", timed ? List.of("p50", "p90", "p99", "p99.9", MAX, SUCCESS) : List.of(SUCCESS));
        }
        return new Threshold(phase, subject, key, limit.value().share());
    }

    public Kind kind() {
        return switch (subject) {
            case VIOLATIONS -> Kind.VIOLATIONS;
            case BACKLOG_GROWTH -> Kind.BACKLOG_GROWTH;
            default -> measure.equals(SUCCESS) ? Kind.SUCCESS : Kind.LATENCY;
        };
    }

    /** Returns the percentile of a latency threshold, which is 100 for the maximum. */
    public double percentile() {
        Matcher matcher = PERCENTILE.matcher(measure);
        if (!matcher.matches()) {
            return 100;
        }
        return Double.parseDouble(matcher.group(1) != null ? matcher.group(1) : "99." + matcher.group(2));
    }

    @Override
    public String toString() {
        String text = switch (kind()) {
            case LATENCY -> subject + " " + measure + " at most " + Units.time((long) limit);
            case SUCCESS -> subject + " success at least " + percent(limit);
            case VIOLATIONS -> subject + (measure.equals(COUNT) ? "" : " of " + measure) + " at most " + (long) limit;
            case BACKLOG_GROWTH -> "backlog growth at most " + percent(limit);
        };
        return phase.isEmpty() ? text : text + " in " + phase;
    }

    /** Sets a measured value against this limit, as in "rab-assignment p99 was 1.86s (limit 50ms)". */
    public String describeResult(String measured) {
        String text = switch (kind()) {
            case LATENCY -> subject + " " + measure + " was " + measured + " (limit " + Units.time((long) limit) + ")";
            case SUCCESS -> subject + " success was " + measured + " (minimum " + percent(limit) + ")";
            case VIOLATIONS ->
                "the number of violations" + (measure.equals(COUNT) ? "" : " of " + measure) + " was " + measured
                        + " (limit " + (long) limit + ")";
            case BACKLOG_GROWTH -> "backlog growth was " + measured + " (limit " + percent(limit) + ")";
        };
        return phase.isEmpty() ? text : "in " + phase + ", " + text;
    }

    /** Rounds down, so that a miss never prints as the limit. */
    public static String percent(double share) {
        return BigDecimal.valueOf(100 * share + 1e-9)
                        .setScale(4, RoundingMode.DOWN)
                        .stripTrailingZeros()
                        .toPlainString()
                + "%";
    }
}
