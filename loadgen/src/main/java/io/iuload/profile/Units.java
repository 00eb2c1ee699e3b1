package io.iuload.profile;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Quantities as profiles write them. */
public final class Units {
    private static final Pattern QUANTITY = Pattern.compile("(\\d{1,15}(?:\\.\\d{1,15})?|\\.\\d{1,15}) ?(\\D*)");
    private static final double MAX_RATE = 1e8;
    private static final long MAX_NANOS = TimeUnit.DAYS.toNanos(365);
    private static final Map<String, Double> TIMES = Map.of(
            "ns", 1.0, "us", 1e3, "µs", 1e3, "ms", 1e6, "s", 1e9, "m", 60e9, "min", 60e9, "h", 3600e9, "d", 86400e9);
    private static final Map<String, Double> RATES =
            Map.of("", 1.0, "/s", 1.0, "/m", 1 / 60.0, "/min", 1 / 60.0, "/h", 1 / 3600.0);
    private static final Map<String, Double> BIT_RATES = Map.of("", 1.0, "k", 1e3, "M", 1e6, "G", 1e9);

    private Units() {}

    static long duration(Node node) {
        String what = "a time with its unit, such as 250us, 50ms, 10s, 5m or 1h";
        double nanos = node.text().equals("0") ? 0 : quantity(node, TIMES, what);
        if (nanos > MAX_NANOS) {
            throw node.expected("a time of at most 365d");
        }
        return Math.round(nanos);
    }

    static double rate(Node node) {
        double rate = quantity(node, RATES, "a rate, such as 2000/s, 90/m or 500/h");
        if (rate > MAX_RATE) {
            throw node.expected("a rate of at most 100000000/s");
        }
        return rate;
    }

    static double share(Node node) {
        String what = "a share from 0% to 100%";
        double percent = node.text().equals("0") ? 0 : quantity(node, Map.of("%", 1.0), what);
        if (percent > 100) {
            throw node.expected(what);
        }
        return percent / 100;
    }

    static double percentage(Node node) {
        return node.text().equals("0") ? 0 : quantity(node, Map.of("%", 0.01), "a percentage, such as 10%");
    }

    static long bitRate(Node node, long min, long max) {
        String what = "bits a second from " + min + " to " + max + ", such as 12200, 384k or 14.4M";
        long rate = Math.round(quantity(node, BIT_RATES, what));
        if (rate < min || rate > max) {
            throw node.expected(what);
        }
        return rate;
    }

    static double weight(Node node) {
        return quantity(node, Map.of("", 1.0), "a weight of 0 or more");
    }

    private static double quantity(Node node, Map<String, Double> units, String what) {
        Matcher matcher = QUANTITY.matcher(node.text());
        Double unit = matcher.matches() ? units.get(matcher.group(2)) : null;
        if (unit == null) {
            throw node.expected(what);
        }
        return Double.parseDouble(matcher.group(1)) * unit;
    }

    /** To three or four digits, in a unit that a profile accepts. */
    public static String time(long nanos) {
        if (nanos < 1_000_000) {
            return number(nanos / 1e3) + "us";
        }
        return nanos < 1_000_000_000 ? number(nanos / 1e6) + "ms" : number(nanos / 1e9) + "s";
    }

    /** Like {@link #number}, with commas between the thousands. */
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
