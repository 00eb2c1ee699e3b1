package io.iuload.recording.counters;

import io.iuload.csv.Cell;
import io.iuload.csv.CsvFile;
import io.iuload.csv.Row;
import io.iuload.profile.YamlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the header, the times and the counts in an export, and which flow each column counts. */
final class CounterLayout {
    private static final int MAX_TITLE_ROWS = 2000;
    private static final Pattern SUMMARY_ROW =
            Pattern.compile("(?iu)(grand |sub)?(total|sum|gesamt|average|avg|mean|max|min|end\\b).*");
    private static final Pattern OBJECT_COLUMN = Pattern.compile("(?i).*(id|name|cell|rnc|object|node|element)");

    /** A column with one of these other names is also taken for the built-in flow. */
    private static final Map<String, List<String>> ALIASES = Map.of(
            "voice-call", List.of("voice", "speech", "call"),
            "video-call", List.of("video"),
            "text-message", List.of("sms"),
            "data-session", List.of("data"),
            "inbound-relocation", List.of("relocation", "handover"),
            "paging", List.of("page"));

    final List<Row> rows = new ArrayList<>();
    final List<TimeColumn.Entry> times = new ArrayList<>();

    final Map<Integer, String> flowsByColumn = new TreeMap<>();

    final Row header;

    private final List<String> warnings;
    private final int dateColumn;
    private final int clockColumn;

    CounterLayout(CsvFile file, CounterExport.Settings settings, List<String> flowNames, List<String> warnings) {
        this.warnings = warnings;
        List<Row> all = file.rows();
        int first = firstDataRow(file, settings.timeColumn());
        Row sample = all.get(first);
        header = findHeader(all.subList(Math.max(0, first - 3), first), sample, settings, flowNames);
        int time =
                settings.timeColumn() != null ? findColumn(settings.timeColumn(), "--time-column") : timeColumn(sample);
        ExportTimestamp timestamp = requireTime(sample.cell(time));
        dateColumn =
                timestamp.hasDate() ? time : findTimestampColumn(sample, other -> other.hasDate() && !other.hasTime());
        clockColumn =
                timestamp.hasTime() ? time : findTimestampColumn(sample, other -> other.hasTime() && !other.hasDate());
        List<Row> below = all.subList(first, all.size());
        mapColumnsToFlows(settings.map(), flowNames, below);
        collectRows(below);
    }

    /** Finds the first row of counts. A title may have a time and a number too, but no row of counts follows it. */
    private static int firstDataRow(CsvFile file, @Nullable String timeColumn) {
        List<Row> all = file.rows();
        Predicate<Row> isData = row -> row.width() > 1
                && row.cells().stream()
                        .anyMatch(cell ->
                                TimestampParser.parse(cell.text(), cell.column() == 1 || timeColumn != null) != null)
                && row.cells().stream()
                        .anyMatch(
                                cell -> CountParser.isNumber(cell) || (!cell.isEmpty() && CountParser.isMissing(cell)));
        for (int i = 0; i < Math.min(all.size(), MAX_TITLE_ROWS); i++) {
            Row row = all.get(i);
            boolean followed = all.subList(i + 1, Math.min(all.size(), i + 2)).stream()
                    .allMatch(next -> isData.test(next)
                            || SUMMARY_ROW.matcher(next.cell(0).text()).matches()
                            || timeColumn(next) >= 0
                            || next.cells().stream().anyMatch(CountParser::isNumber));
            if (isData.test(row) && followed && !row.isComment()) {
                int start = i;
                while (start > 1 && isTimeAlone(all.get(start - 1), row)) {
                    start--;
                }
                if (start == 0) {
                    throw row.error("a header that names the columns must come before the counts");
                }
                Row above = all.get(start - 1);
                Cell spoilt = above.cell(Math.max(0, timeColumn(row)));
                if (spoilt.isSpreadsheetError() && !above.isComment()) {
                    requireTime(spoilt);
                }
                return start;
            }
        }
        throw file.error(
                "not a capture, a profile or a counter export: no row has both a time, such as 2026-03-02 08:15, and a count");
    }

    /** Returns whether the row is a period whose counts are missing or spoilt, above the first valid row. */
    private static boolean isTimeAlone(Row row, Row sound) {
        int column = timeColumn(sound);
        return column >= 0 && row.width() <= sound.width() && timeColumn(row) == column;
    }

    private static int timeColumn(Row row) {
        return findTimestampColumn(row, timestamp -> true);
    }

    private static int findTimestampColumn(Row row, Predicate<ExportTimestamp> wanted) {
        for (Cell cell : row.cells()) {
            ExportTimestamp timestamp = TimestampParser.parse(cell.text(), cell.column() == 1);
            if (timestamp != null && wanted.test(timestamp)) {
                return cell.column() - 1;
            }
        }
        return -1;
    }

    /** Returns the nearest row above the counts, unless one further up has the names: a row of units may be between. */
    private static Row findHeader(
            List<Row> above, Row sample, CounterExport.Settings settings, List<String> flowNames) {
        Set<String> wanted =
                settings.map().keySet().stream().map(CounterLayout::plain).collect(Collectors.toSet());
        for (int i = above.size() - 1; i >= 0; i--) {
            Row row = above.get(i);
            if (row.width() > 1
                    && row.cells().stream()
                            .anyMatch(cell -> wanted.isEmpty()
                                    ? flowNamed(cell.text(), flowNames) != null
                                    : wanted.contains(plain(cell.text())))) {
                return row;
            }
        }
        Row nearest = above.get(above.size() - 1);
        if (nearest.width() < 2) {
            throw sample.error("a header that names the columns must come before the counts");
        }
        return nearest;
    }

    private static String plain(String name) {
        return Row.normalizeName(name);
    }

    private static @Nullable String flowNamed(String column, List<String> flowNames) {
        Predicate<String> isColumn =
                name -> plain(column).equals(plain(name)) || plain(column).equals(plain(name) + "s");
        return Stream.concat(
                        flowNames.stream().filter(isColumn),
                        flowNames.stream()
                                .filter(flow -> ALIASES.getOrDefault(flow, List.of()).stream()
                                        .anyMatch(isColumn)))
                .findFirst()
                .orElse(null);
    }

    /** Finds a column by its name, or else by its number. */
    private int findColumn(String name, String option) {
        int index = header.indexOf(name);
        if (index < 0 && name.matches("[1-9]\\d{0,3}") && Integer.parseInt(name) <= header.width()) {
            return Integer.parseInt(name) - 1;
        }
        if (index < 0) {
            throw header.error(
                    option + ": there is no column \"" + name + "\"; the columns are " + names(header.cells()));
        }
        return index;
    }

    private static String names(List<Cell> cells) {
        return cells.stream().limit(40).map(Cell::quoted).collect(Collectors.joining(", "));
    }

    private void mapColumnsToFlows(Map<String, String> given, List<String> flowNames, List<Row> below) {
        List<Cell> counted = header.cells().stream()
                .filter(cell -> !isTime(cell.column() - 1) && !cell.isEmpty())
                .filter(cell -> flowNamed(cell.text(), flowNames) != null
                        || below.stream().limit(20).anyMatch(row -> CountParser.isNumber(row.cell(cell.column() - 1))))
                .toList();
        given.forEach((name, flow) -> {
            int column = findColumn(name, "--map");
            if (isTime(column)) {
                throw header.cell(column).error("--map: this is the time column");
            }
            flowsByColumn.put(column, YamlNode.scalar("--map", flow).word("flow", flowNames));
        });
        for (Cell cell : counted) {
            String flow = flowNamed(cell.text(), flowNames);
            if (flow != null && !flowsByColumn.containsKey(cell.column() - 1) && !given.containsValue(flow)) {
                if (flowsByColumn.containsValue(flow)) {
                    throw cell.error("two columns seem to count " + flow + ": choose with --map COLUMN=" + flow
                            + ", by name or number");
                }
                flowsByColumn.put(cell.column() - 1, flow);
            }
        }
        List<Cell> unused = counted.stream()
                .filter(cell -> !flowsByColumn.containsKey(cell.column() - 1))
                .toList();
        if (flowsByColumn.isEmpty()) {
            throw header.error(
                    "no column is named as a flow: give --map COLUMN=FLOW for each one to use. The columns are "
                            + names(unused) + ", and the flows " + String.join(", ", flowNames));
        }
        if (!unused.isEmpty()) {
            warnings.add("columns that are mapped to no flow, and left out: " + names(unused) + " (see --map)");
        }
    }

    private boolean isTime(int column) {
        return column == dateColumn || column == clockColumn;
    }

    private void collectRows(List<Row> below) {
        int main = clockColumn >= 0 ? clockColumn : dateColumn;
        Cell date = below.get(0).cell(Math.max(0, dateColumn));
        for (Row row : below) {
            if (row.repeats(header) || row.isComment()) {
                continue;
            }
            boolean counts = flowsByColumn.keySet().stream().anyMatch(column -> CountParser.isNumber(row.cell(column)));
            boolean summary = SUMMARY_ROW.matcher(row.cell(0).text()).matches()
                    || SUMMARY_ROW.matcher(row.cell(main).text()).matches();
            if (TimestampParser.parse(row.cell(main).text(), true) == null && (summary || !counts)) {
                warnings.add("line " + row.line() + " has no time, and is left out");
                continue;
            }
            if (row.width() > header.width()) {
                throw row.cell(header.width())
                        .error(
                                "this row has more cells than the header; a number with a comma in it needs quotation marks");
            }
            // A pivot table has the date only in the first row of each day.
            date = dateColumn >= 0
                            && (dateColumn == main || !row.cell(dateColumn).isEmpty())
                    ? row.cell(dateColumn)
                    : date;
            ExportTimestamp clock = requireTime(row.cell(main));
            ExportTimestamp day = dateColumn >= 0 ? requireTime(date) : clock;
            rows.add(row);
            times.add(new TimeColumn.Entry(
                    dateColumn >= 0 ? date : row.cell(main),
                    new ExportTimestamp(day.date(), day.order(), clock.secondOfDay(), clock.offset()),
                    measuredObject(row)));
        }
    }

    private static ExportTimestamp requireTime(Cell cell) {
        ExportTimestamp timestamp = TimestampParser.parse(cell.text(), true);
        if (timestamp == null) {
            throw cell.expected("a time, such as 2026-03-02 08:15");
        }
        return timestamp;
    }

    /** Returns what the row is about, where an export has several RNCs or cells. */
    private String measuredObject(Row row) {
        return row.cells().stream()
                .filter(cell -> !isTime(cell.column() - 1) && !flowsByColumn.containsKey(cell.column() - 1))
                .filter(cell -> CountParser.isNumber(cell)
                        ? OBJECT_COLUMN
                                .matcher(header.cell(cell.column() - 1).text())
                                .matches()
                        : !CountParser.isMissing(cell) && TimestampParser.parse(cell.text(), false) == null)
                .map(Cell::text)
                .collect(Collectors.joining("\t"));
    }
}
