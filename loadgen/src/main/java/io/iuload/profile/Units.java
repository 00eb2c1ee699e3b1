package io.iuload.profile;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads and writes quantities as profiles have them. */
public final class Units {
    public static final double MAX_RATE = 1e8;

    private static final long MAX_NANOS = TimeUnit.DAYS.toNanos(365);
    private static final Pattern QUANTITY = Pattern.compile(
            "(\\d{1,3}(?:[_ ]\\d{3}){1,4}(?:\\.\\d{1,15})?|(?:\\d{1,15}(?:\\.\\d{1,15})?|\\.\\d{1,15})(?:[eE][-+]?\\d{1,2})?)(\\D*)");
    private static final Pattern WHOLE =
            Pattern.compile("(\\d{1,3}(?:[_ ]\\d{3}){1,5})|(\\d{1,9}(?:\\.\\d{1,6})?) ?([kKM])");
    private static final Pattern SPACES = Pattern.compile("\\h+");
    private static final Pattern COMMA = Pattern.compile("\\d,\\d");
    private static final Pattern NEXT_PART = Pattern.compile("(?<=\\p{L}) ?(?<!\\d[eE])(?=\\d)");
    private static final Map<String, Double> MULTIPLES = Map.of("", 1.0, "k", 1e3, "K", 1e3, "M", 1e6, "G", 1e9);
    private static final Map<String, Double> NANOS_BY_UNIT = new HashMap<>();
    private static final Map<String, Double> RATES = new HashMap<>(MULTIPLES);
    private static final Map<String, Double> BIT_RATES = new HashMap<>();

    static {
        timeUnit(1, "ns");
        timeUnit(1e3, "us", "\u00B5s", "\u03BCs", "usec");
        timeUnit(1e6, "ms", "msec", "millisecond", "milliseconds");
        timeUnit(1e9, "s", "sec", "secs", "second", "seconds");
        timeUnit(60e9, "m", "min", "mins", "minute", "minutes");
        timeUnit(3600e9, "h", "hr", "hrs", "hour", "hours");
        timeUnit(86400e9, "d", "day", "days");
        MULTIPLES.forEach((prefix, multiple) ->
                Stream.of("", "bit", "bit/s", "b/s", "bps").forEach(unit -> BIT_RATES.put(prefix + unit, multiple)));
    }

    private Units() {}

    /** Capitals will do, but for M, which may be a month or a million. */
    private static void timeUnit(double nanos, String... names) {
        Stream.of(names)
                .flatMap(name -> Stream.of(
                        name,
                        name.toUpperCase(Locale.ROOT),
                        name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1)))
                // In capitals, micro looks like milli.
                .filter(name -> !name.equals("M") && !name.startsWith("\u039C"))
                .forEach(name -> {
                    NANOS_BY_UNIT.put(name, nanos);
                    MULTIPLES.forEach((prefix, multiple) -> RATES.put(prefix + "/" + name, multiple * 1e9 / nanos));
                });
    }

    /** It may have several parts, the longest unit first, as in {@code 1h30m}. */
    static long durationNanos(YamlNode node) {
        String what = "a time with its unit, such as 250us, 50ms, 10s, 5m or 1h";
        if (node.text().equals("0")) {
            return 0;
        }
        double nanos = 0;
        double lastUnit = Double.MAX_VALUE;
        for (String part : NEXT_PART.split(spaced(node), 8)) {
            Quantity quantity = quantity(node, part, NANOS_BY_UNIT, what);
            if (quantity.unit >= lastUnit) {
                throw node.expected(what);
            }
            lastUnit = quantity.unit;
            nanos += quantity.number * quantity.unit;
        }
        if (nanos > MAX_NANOS) {
            throw node.expected("a time of at most 365d");
        }
        return Math.round(nanos);
    }

    static double rate(YamlNode node) {
        double rate = quantity(node, RATES, "a rate, such as 2000/s, 90/m or 500/h");
        if (rate > MAX_RATE) {
            throw node.expected("a rate of at most 100000000/s");
        }
        return rate;
    }

    static double share(YamlNode node) {
        String what = "a share from 0% to 100%";
        double percent = node.text().equals("0") ? 0 : quantity(node, Map.of("%", 1.0), what);
        if (percent > 100) {
            throw node.expected(what);
        }
        return percent / 100;
    }

    static double percentage(YamlNode node) {
        return node.text().equals("0") ? 0 : quantity(node, Map.of("%", 0.01), "a percentage, such as 10%");
    }

    static long bitRate(YamlNode node, long min, long max) {
        String what = "bits a second from " + min + " to " + max + ", such as 12200, 384k or 14.4M";
        long rate = Math.round(quantity(node, BIT_RATES, what));
        if (rate < min || rate > max) {
            throw node.expected(what);
        }
        return rate;
    }

    static double weight(YamlNode node) {
        return quantity(node, Map.of("", 1.0), "a weight of 0 or more");
    }

    /**
     * Returns the plain digits of a whole number such as {@code 100k} or {@code 1_000_000}. Other text stays as it is.
     */
    static String digits(YamlNode node) {
        Matcher whole = WHOLE.matcher(spaced(node));
        if (!whole.matches()) {
            return node.text();
        }
        return whole.group(1) != null
                ? withoutGaps(whole.group(1))
                : new BigDecimal(whole.group(2))
                        .movePointRight(whole.group(3).equals("M") ? 6 : 3)
                        .stripTrailingZeros()
                        .toPlainString();
    }

    private record Quantity(double number, double unit) {}

    private static double quantity(YamlNode node, Map<String, Double> units, String what) {
        Quantity quantity = quantity(node, spaced(node), units, what);
        return quantity.number * quantity.unit;
    }

    private static Quantity quantity(YamlNode node, String text, Map<String, Double> units, String what) {
        Matcher matcher = QUANTITY.matcher(text);
        Double unit = matcher.matches() ? units.get(matcher.group(2).replace(" ", "")) : null;
        if (unit == null) {
            // 1,500 is one and a half to some, and fifteen hundred to others.
            throw node.expected(what + (COMMA.matcher(text).find() ? " (with a decimal point, and no commas)" : ""));
        }
        return new Quantity(Double.parseDouble(withoutGaps(matcher.group(1))), unit);
    }

    /** Puts plain single spaces in place of those that word processors put before a unit. */
    private static String spaced(YamlNode node) {
        return SPACES.matcher(node.text()).replaceAll(" ").strip();
    }

    private static String withoutGaps(String number) {
        return number.replace("_", "").replace(" ", "");
    }

    /** Writes all the digits that a profile accepts. */
    static String exact(double value) {
        return BigDecimal.valueOf(value)
                .setScale(15, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    /** Writes three or four digits, in a unit that a profile accepts. */
    public static String time(long nanos) {
        if (nanos < 1_000_000) {
            return number(nanos / 1e3) + "us";
        }
        return nanos < 1_000_000_000 ? number(nanos / 1e6) + "ms" : number(nanos / 1e9) + "s";
    }

    /** Writes as {@link #number} does, with commas between the thousands. */
    public static String grouped(double value) {
        return value < 1000 ? number(value) : String.format(Locale.ROOT, "%,.0f", value);
    }

    public static String number(double value) {
        int decimals = value >= 1000 ? 0 : value >= 100 ? 1 : value >= 1 ? 2 : 4;
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }
}
