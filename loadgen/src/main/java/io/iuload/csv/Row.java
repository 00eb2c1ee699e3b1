package io.iuload.csv;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A row that is not empty. It ends with its last cell that has text. */
public final class Row {
    private final String file;
    private final long line;
    private final List<String> texts;

    Row(String file, long line, List<String> texts) {
        this.file = file;
        this.line = line;
        this.texts = texts;
    }

    public long line() {
        return line;
    }

    public int width() {
        return texts.size();
    }

    /** Returns the cell at an index that counts from 0. Beyond the end of the row, cells are empty. */
    public Cell cell(int index) {
        return new Cell(file, line, index + 1, index < texts.size() ? texts.get(index) : "");
    }

    public List<Cell> cells() {
        return IntStream.range(0, width()).mapToObj(this::cell).toList();
    }

    /** Returns the index of the cell that has one of these names, whatever its case and punctuation, or -1. */
    public int indexOf(String... names) {
        List<String> wanted = Stream.of(names).map(Row::normalizeName).toList();
        List<Cell> found = cells().stream()
                .filter(cell -> !cell.isEmpty() && wanted.contains(normalizeName(cell.text())))
                .toList();
        if (found.size() > 1) {
            throw found.get(1).error("column " + found.get(0).column() + " is \"" + names[0] + "\" too");
        }
        return found.isEmpty() ? -1 : found.get(0).column() - 1;
    }

    /** A row that starts with a spreadsheet's error is no comment, unless it is only a line of {@code #}. */
    public boolean isComment() {
        Cell first = cell(0);
        boolean ruler = width() == 1 && first.text().startsWith("##");
        return first.text().startsWith("#") && (ruler || !first.isSpreadsheetError());
    }

    /** Returns whether both rows have the same cells, as a header has that is repeated on each page. */
    public boolean repeats(Row other) {
        return texts.equals(other.texts);
    }

    public CsvException error(String problem) {
        return new CsvException(file + ":" + line, problem);
    }

    /** Returns the name in lower case and without punctuation. */
    public static String normalizeName(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}]", "");
    }
}
