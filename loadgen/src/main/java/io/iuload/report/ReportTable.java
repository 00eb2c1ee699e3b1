package io.iuload.report;

import io.iuload.profile.SafeText;
import io.iuload.profile.Units;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table for people, as text or in a page. Its first columns and its last may be words; the others are figures. */
final class ReportTable {
    /** A cell as the template reads it. */
    record Cell(String text, boolean figure) {}

    /** A row as the template reads it. A bad one is marked. */
    record Row(List<Cell> cells, boolean bad) {}

    private static final Pattern FIGURE = Pattern.compile("[-+]?[\\d,.]+ ?(%|us|ms|s|/s|points)?|-|");

    private final List<String> titles;
    private final List<List<String>> lines = new ArrayList<>();
    private final BitSet bad = new BitSet();

    ReportTable(String... titles) {
        this.titles = List.of(titles);
    }

    ReportTable add(Object... values) {
        lines.add(Stream.of(values)
                .map(value ->
                        value instanceof Long count ? Units.grouped((double) count) : SafeText.escape(value.toString()))
                .toList());
        return this;
    }

    /** Marks the row that was added last. */
    void mark(boolean isBad) {
        bad.set(lines.size() - 1, isBad);
    }

    boolean isEmpty() {
        return lines.isEmpty();
    }

    List<Cell> head() {
        return cells(titles);
    }

    List<Row> rows() {
        List<Cell> head = head();
        return IntStream.range(0, lines.size())
                .mapToObj(row -> new Row(
                        IntStream.range(0, head.size())
                                .mapToObj(column -> new Cell(lines.get(row).get(column), head.get(column).figure))
                                .toList(),
                        bad.get(row)))
                .toList();
    }

    private List<Cell> cells(List<String> texts) {
        return IntStream.range(0, texts.size())
                .mapToObj(column -> new Cell(
                        texts.get(column),
                        column > 0
                                && lines.stream()
                                        .allMatch(line ->
                                                FIGURE.matcher(line.get(column)).matches())))
                .toList();
    }

    String toText() {
        List<Cell> head = head();
        List<List<String>> all =
                Stream.concat(Stream.of(titles), lines.stream()).toList();
        int[] widths = IntStream.range(0, head.size())
                .map(column -> all.stream()
                        .mapToInt(line -> line.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        StringBuilder text = new StringBuilder();
        for (List<String> line : all) {
            StringJoiner cells = new StringJoiner("  ");
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - line.get(column).length());
                cells.add(head.get(column).figure ? padding + line.get(column) : line.get(column) + padding);
            }
            text.append(cells.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
