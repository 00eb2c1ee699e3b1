package io.iuload.recording;

import io.iuload.csv.Cell;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads an export's counts together, since one may show what the commas and points of all mean. */
public final class Figures {
    /** What stands before the decimals. */
    public enum Mark {
        POINT('.', ','),
        COMMA(',', '.');

        private final char decimal;
        private final char grouping;

        @SuppressWarnings("ImmutableEnumChecker") // A pattern does not change.
        private final Pattern number;

        Mark(char decimal, char grouping) {
            this.decimal = decimal;
            this.grouping = grouping;
            String group = "[ '’" + grouping + "]";
            // Groups of two are India's.
            number = Pattern.compile("\\+?(?=[.,]?\\d)(\\d*|[1-9]\\d{0,2}(" + group + "\\d{3})+|[1-9]\\d?(" + group
                    + "\\d\\d)+" + group + "\\d{3})([" + decimal + "]\\d*)?([eE][+-]?\\d\\d?)?");
        }

        private boolean fits(String text) {
            return text.length() <= MAX_LENGTH && number.matcher(text).matches();
        }

        private double read(String text) {
            return Double.parseDouble(
                    text.replaceAll("[ '’" + grouping + "]", "").replace(decimal, '.'));
        }
    }

    private static final Pattern MISSING = Pattern.compile("(?i)|[-–—?/]+|#?n[/.]?a\\.?|nan|nil|null|none|\\\\n");
    /** The pattern recurses for each group of digits. */
    private static final int MAX_LENGTH = 64;

    private static final double MAX_COUNT = 1e12;

    private final Mark mark;

    /** Without a mark it takes the one that the cells show. */
    Figures(List<Cell> cells, @Nullable Mark given) {
        List<Cell> present = cells.stream().filter(cell -> !isMissing(cell)).toList();
        Optional<Mark> shown = present.stream()
                .filter(cell -> Mark.POINT.fits(cell.text()) != Mark.COMMA.fits(cell.text()))
                .map(cell -> Mark.POINT.fits(cell.text()) ? Mark.POINT : Mark.COMMA)
                .findFirst();
        Optional<Cell> unclear = present.stream()
                .filter(cell -> isFigure(cell) && cell.text().matches(".*[.,].*"))
                .findFirst();
        if (given == null && shown.isEmpty() && unclear.isPresent()) {
            String text = unclear.get().text();
            throw unclear.get()
                    .error("\"" + text + "\" may have decimals or thousands: give --decimal comma (it is then "
                            + Words.exact(Mark.COMMA.read(text)) + ") or --decimal point ("
                            + Words.exact(Mark.POINT.read(text)) + ")");
        }
        mark = given != null ? given : shown.orElse(Mark.POINT);
    }

    static boolean isFigure(Cell cell) {
        return Mark.POINT.fits(cell.text()) || Mark.COMMA.fits(cell.text());
    }

    static boolean isMissing(Cell cell) {
        return MISSING.matcher(cell.text()).matches();
    }

    /** NaN where the count is missing. */
    double read(Cell cell) {
        if (isMissing(cell)) {
            return Double.NaN;
        }
        if (!mark.fits(cell.text())) {
            throw cell.expected(
                    isFigure(cell)
                            ? "a count with a decimal " + Words.of(mark) + " like the others (see --decimal)"
                            : "a count of 0 or more");
        }
        double count = mark.read(cell.text());
        if (count > MAX_COUNT) {
            throw cell.expected("a count of at most a million million");
        }
        return count;
    }
}
