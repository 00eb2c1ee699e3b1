package io.iuload.recording.counters;

import io.iuload.csv.Cell;
import io.iuload.recording.ProfileText;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads an export's counts together, since one may show what the commas and points of all mean. */
final class CountParser {

    private static final Pattern MISSING = Pattern.compile("(?i)|[-–—?/]+|#?n[/.]?a\\.?|nan|nil|null|none|\\\\n");

    private static final double MAX_COUNT = 1e12;

    private final DecimalMark decimalMark;

    /** If no decimal mark is given, it takes the one that the cells show. */
    CountParser(List<Cell> cells, @Nullable DecimalMark given) {
        List<Cell> present = cells.stream().filter(cell -> !isMissing(cell)).toList();
        Optional<DecimalMark> shown = present.stream()
                .filter(cell -> DecimalMark.POINT.fits(cell.text()) != DecimalMark.COMMA.fits(cell.text()))
                .map(cell -> DecimalMark.POINT.fits(cell.text()) ? DecimalMark.POINT : DecimalMark.COMMA)
                .findFirst();
        Optional<Cell> unclear = present.stream()
                .filter(cell -> isNumber(cell) && cell.text().matches(".*[.,].*"))
                .findFirst();
        if (given == null && shown.isEmpty() && unclear.isPresent()) {
            String text = unclear.get().text();
            throw unclear.get()
                    .error("\"" + text + "\" may have decimals or thousands: give --decimal comma (it is then "
                            + ProfileText.exact(DecimalMark.COMMA.read(text)) + ") or --decimal point ("
                            + ProfileText.exact(DecimalMark.POINT.read(text)) + ")");
        }
        decimalMark = given != null ? given : shown.orElse(DecimalMark.POINT);
    }

    static boolean isNumber(Cell cell) {
        return DecimalMark.POINT.fits(cell.text()) || DecimalMark.COMMA.fits(cell.text());
    }

    static boolean isMissing(Cell cell) {
        return MISSING.matcher(cell.text()).matches();
    }

    /** Returns NaN where the count is missing. */
    double read(Cell cell) {
        if (isMissing(cell)) {
            return Double.NaN;
        }
        if (!decimalMark.fits(cell.text())) {
            throw cell.expected(
                    isNumber(cell)
                            ? "a count with a decimal " + ProfileText.keyword(decimalMark)
                                    + " like the others (see --decimal)"
                            : "a count of 0 or more");
        }
        double count = decimalMark.read(cell.text());
        if (count > MAX_COUNT) {
            throw cell.expected("a count of at most a million million");
        }
        return count;
    }
}
