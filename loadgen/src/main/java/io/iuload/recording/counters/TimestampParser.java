package io.iuload.recording.counters;

import static io.iuload.recording.counters.ExportTimestamp.NO_TIME;

import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the many spellings of dates and times that exports and spreadsheets have. */
final class TimestampParser {
    private static final int SECONDS_PER_DAY = 86_400;
    private static final int MAX_LENGTH = 100;
    private static final int EXCEL_DAYS_TO_1970 = 25_569;
    private static final Pattern COMPACT =
            Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)(?:[t _.-]?(\\d\\d)(\\d\\d)?(\\d\\d)?(z|[+-]\\d{4})?)?");
    private static final Pattern CLOCK = Pattern.compile(
            "(?<!\\d)(\\d\\d?)[:h](\\d\\d)(?::(\\d\\d)(?:[.,]\\d+)?)?(?!\\d)(?: ?([ap])\\.? ?m\\b\\.?)?");
    private static final Pattern DOTTED_CLOCK = Pattern.compile("(?<=\\d) (\\d\\d?)\\.(\\d\\d)(?:\\.(\\d\\d))?$");
    private static final Pattern ZONE =
            Pattern.compile(" ?(z|utc|gmt|[wce]es?t|bst)? ?(?:([+-])(\\d\\d?):?(\\d\\d)?)?(?![\\w/.-])");
    private static final Pattern TOKEN = Pattern.compile("\\d+|\\p{L}+");
    private static final Map<String, Integer> ZONE_OFFSET_HOURS =
            Map.of("west", 1, "bst", 1, "cet", 1, "cest", 2, "eet", 2, "eest", 3);
    private static final Map<String, Integer> MONTHS = months();

    private TimestampParser() {}

    private static Map<String, Integer> months() {
        Map<String, Integer> months = new HashMap<>(Map.of("sept", 9, "mrz", 3, "mär", 3));
        for (String language : List.of("en", "de", "fr", "es", "it", "pt", "nl")) {
            for (Month month : Month.values()) {
                for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
                    String name = month.getDisplayName(style, Locale.forLanguageTag(language));
                    months.putIfAbsent(name.toLowerCase(Locale.ROOT).replace(".", ""), month.getValue());
                }
            }
        }
        return months;
    }

    /**
     * Returns null if the text is no time. A bare number is a time only where one is expected, since counts are numbers
     * too.
     */
    static @Nullable ExportTimestamp parse(String given, boolean expected) {
        if (given.length() > MAX_LENGTH) {
            return null;
        }
        String text = Normalizer.normalize(given, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\s+", " ");
        try {
            Matcher compact = COMPACT.matcher(text);
            if (compact.matches()) {
                return expected || !text.matches("\\d+") ? parseCompact(compact) : null;
            }
            return text.matches("\\d+([.,]\\d+)?") ? (expected ? parseSerial(text) : null) : parseSpelledOut(text);
        } catch (DateTimeException | NumberFormatException e) {
            return null;
        }
    }

    private static ExportTimestamp parseCompact(Matcher parts) {
        int secondOfDay =
                parts.group(4) == null ? NO_TIME : secondOfDay(number(parts, 4), number(parts, 5), number(parts, 6));
        ZoneOffset offset =
                parts.group(7) == null ? null : ZoneOffset.of(parts.group(7).toUpperCase(Locale.ROOT));
        return new ExportTimestamp(
                List.of(number(parts, 1), number(parts, 2), number(parts, 3)), DateOrder.YMD, secondOfDay, offset);
    }

    /** Reads seconds or milliseconds since 1970, or a spreadsheet's days since 1900. */
    private static @Nullable ExportTimestamp parseSerial(String text) {
        double value = Double.parseDouble(text.replace(',', '.'));
        boolean days = value > 30_000 && value < 70_000;
        double seconds = days
                ? 60 * Math.rint((value - EXCEL_DAYS_TO_1970) * SECONDS_PER_DAY / 60)
                : value > 1e11 ? value / 1000 : value;
        if (seconds < 5e8 || seconds > 5e9) {
            return null;
        }
        LocalDateTime time = LocalDateTime.ofEpochSecond(Math.round(seconds), 0, ZoneOffset.UTC);
        return new ExportTimestamp(
                List.of(time.getYear(), time.getMonthValue(), time.getDayOfMonth()),
                DateOrder.YMD,
                time.toLocalTime().toSecondOfDay(),
                days ? null : ZoneOffset.UTC);
    }

    private static @Nullable ExportTimestamp parseSpelledOut(String given) {
        String text = given.contains(":")
                ? given
                : DOTTED_CLOCK.matcher(given).replaceFirst(match -> " $1:$2" + (match.group(3) == null ? "" : ":$3"));
        Matcher clock = CLOCK.matcher(text);
        if (!clock.find()) {
            return parseDate(text, NO_TIME, null);
        }
        int hour = number(clock, 1);
        hour = clock.group(4) == null ? hour : hour % 12 + (clock.group(4).equals("p") ? 12 : 0);
        int secondOfDay = secondOfDay(hour, number(clock, 2), number(clock, 3));
        String before = text.substring(0, clock.start());
        String after = text.substring(clock.end());
        // In "08:00-08:15" the second time ends the period; after "T08:00" or "08:00:00" it would be an offset.
        boolean range = after.matches(" ?[-–~] ?\\d\\d?:\\d\\d.*")
                && !before.endsWith("t")
                && (clock.group(3) == null || after.matches(".*:.*:.*"));
        Matcher zone = ZONE.matcher(after);
        boolean zoned = !range && zone.lookingAt() && (zone.group(1) != null || zone.group(2) != null);
        String date = before.isBlank() && !range ? after.substring(zoned ? zone.end() : 0) : before;
        ZoneOffset offset = zoned ? offset(zone) : null;
        return date.matches("\\D{0,12}")
                ? new ExportTimestamp(List.of(), null, secondOfDay, offset)
                : parseDate(date, secondOfDay, offset);
    }

    private static ZoneOffset offset(Matcher zone) {
        if (zone.group(2) == null) {
            return ZoneOffset.ofHours(ZONE_OFFSET_HOURS.getOrDefault(zone.group(1), 0));
        }
        int sign = zone.group(2).equals("-") ? -1 : 1;
        return ZoneOffset.ofHoursMinutes(sign * number(zone, 3), sign * number(zone, 4));
    }

    private static @Nullable ExportTimestamp parseDate(String text, int secondOfDay, @Nullable ZoneOffset offset) {
        List<String> numbers = new ArrayList<>();
        int month = 0;
        int words = 0;
        for (Matcher token = TOKEN.matcher(text); token.find(); ) {
            if (Character.isDigit(token.group().charAt(0))) {
                numbers.add(token.group());
            } else {
                month = MONTHS.getOrDefault(token.group(), month);
                words++;
            }
        }
        if (words > 4 || numbers.stream().anyMatch(number -> number.length() == 3 || number.length() > 4)) {
            return null;
        }
        boolean yearFirst = !numbers.isEmpty() && numbers.get(0).length() == 4;
        List<Integer> date =
                new ArrayList<>(numbers.stream().map(Integer::valueOf).toList());
        if (numbers.size() == 2 && month > 0) {
            date.add(1, month);
            return new ExportTimestamp(date, yearFirst ? DateOrder.YMD : DateOrder.DMY, secondOfDay, offset);
        }
        return numbers.size() == 3
                ? new ExportTimestamp(date, yearFirst ? DateOrder.YMD : null, secondOfDay, offset)
                : null;
    }

    private static int secondOfDay(int hour, int minute, int secondOfDay) {
        return hour == 24 && minute + secondOfDay == 0
                ? SECONDS_PER_DAY
                : LocalTime.of(hour, minute, secondOfDay).toSecondOfDay();
    }

    private static int number(Matcher matcher, int group) {
        return matcher.group(group) == null ? 0 : Integer.parseInt(matcher.group(group));
    }
}
