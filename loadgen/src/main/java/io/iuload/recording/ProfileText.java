package io.iuload.recording;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Set;

/** Writes names, quantities and comments as a recorded profile has them. */
public final class ProfileText {
    private static final int COMMENT_WIDTH = 118;
    private static final MathContext DIGITS = new MathContext(4);

    private ProfileText() {}

    public static String keyword(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns the name, with a number after it if it is taken. */
    public static String uniqueName(String name, Set<String> taken) {
        String free = name;
        for (int number = 2; taken.contains(free); number++) {
            free = name + "-" + number;
        }
        return free;
    }

    public static String countOf(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** Rounds to four significant digits. */
    public static String rounded(double value) {
        return plain(BigDecimal.valueOf(value).round(DIGITS));
    }

    /** Keeps all the digits that a profile accepts. It is for text that no person reads. */
    public static String exact(double value) {
        return plain(BigDecimal.valueOf(value).setScale(12, RoundingMode.HALF_UP));
    }

    private static String plain(BigDecimal value) {
        return value.setScale(Math.min(value.scale(), 15), RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    public static String roundedDuration(double seconds) {
        if (seconds < 1) {
            return rounded(Math.rint(seconds * 1e4) / 10) + "ms";
        }
        return rounded(seconds) + "s";
    }

    /** Uses the largest unit that leaves a whole number, and otherwise seconds to the millisecond. */
    public static String duration(double seconds) {
        long millis = Math.max(1, Math.round(seconds * 1000));
        if (millis % 60_000 != 0) {
            return plain(BigDecimal.valueOf(millis, 3)) + "s";
        }
        return millis % 3_600_000 == 0 ? millis / 3_600_000 + "h" : millis / 60_000 + "m";
    }

    public static String rate(double perSecond) {
        return perSecond > 0 && perSecond < 0.1 ? rounded(3600 * perSecond) + "/h" : rounded(perSecond) + "/s";
    }

    /** Makes text that comes from a file safe to use as a YAML name. */
    public static String quoted(String text) {
        return text.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}_.-]*")
                ? text
                : "'" + oneLine(text).replace("'", "''") + "'";
    }

    public static String oneLine(String text) {
        return text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]+", " ");
    }

    public static String stepLine(String step, String remark) {
        return "      - " + step + (remark.isEmpty() ? "" : "  # " + remark) + "\n";
    }

    public static String comment(String text) {
        StringBuilder lines = new StringBuilder();
        String rest = oneLine(text);
        while (rest.length() > COMMENT_WIDTH && rest.lastIndexOf(' ', COMMENT_WIDTH) > 2) {
            int at = rest.lastIndexOf(' ', COMMENT_WIDTH);
            lines.append("# ").append(rest, 0, at).append('\n');
            rest = " " + rest.substring(at);
        }
        return lines + "# " + rest + "\n";
    }
}
