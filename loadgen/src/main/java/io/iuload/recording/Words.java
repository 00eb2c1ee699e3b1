package io.iuload.recording;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Set;

/** Names and quantities as a recorded profile writes them. */
final class Words {
    private static final MathContext DIGITS = new MathContext(4);

    private Words() {}

    static String of(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static String unique(String name, Set<String> taken) {
        String free = name;
        for (int number = 2; taken.contains(free); number++) {
            free = name + "-" + number;
        }
        return free;
    }

    static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** To four digits. */
    static String number(double value) {
        return plain(BigDecimal.valueOf(value).round(DIGITS));
    }

    /** With all that a profile takes, for what no person reads. */
    static String exact(double value) {
        return plain(BigDecimal.valueOf(value).setScale(12, RoundingMode.HALF_UP));
    }

    private static String plain(BigDecimal value) {
        return value.setScale(Math.min(value.scale(), 15), RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    static String time(double seconds) {
        if (seconds < 1) {
            return number(Math.rint(seconds * 1e4) / 10) + "ms";
        }
        return number(seconds) + "s";
    }

    /** In the largest unit that leaves it whole, and otherwise to the millisecond. */
    static String length(double seconds) {
        long millis = Math.max(1, Math.round(seconds * 1000));
        if (millis % 60_000 != 0) {
            return plain(BigDecimal.valueOf(millis, 3)) + "s";
        }
        return millis % 3_600_000 == 0 ? millis / 3_600_000 + "h" : millis / 60_000 + "m";
    }

    static String rate(double perSecond) {
        return perSecond > 0 && perSecond < 0.1 ? number(3600 * perSecond) + "/h" : number(perSecond) + "/s";
    }

    /** For a name or a comment that comes from a file. */
    static String quoted(String text) {
        return text.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}_.-]*")
                ? text
                : "'" + oneLine(text).replace("'", "''") + "'";
    }

    static String oneLine(String text) {
        return text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]+", " ");
    }
}
