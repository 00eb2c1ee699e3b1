package io.iuload.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rows of a file that are not empty, whatever its encoding and delimiter. Cells stay text. */
public final class CsvFile {
    /** These are in order of preference: commas also occur in numbers and names, and the others hardly do. */
    private static final String DELIMITERS = "\t;|,";

    /** Excel names the delimiter in a first line such as {@code sep=;}. */
    private static final Pattern DELIMITER_HINT =
            Pattern.compile("\"?sep=([\t;|,])\"?(?=[\r\n])", Pattern.CASE_INSENSITIVE);

    /** This line is added after the last. If the parser never reports it, a quotation was left open. */
    private static final String END_MARKER = "\0";

    private static final int SAMPLE_ROWS = 200;
    private static final int MAX_OCTETS = 256 << 20;
    private static final int MAX_LINES = 5_000_000;
    private static final int MAX_DELIMITERS = 40_000_000;

    private final String name;
    private final char delimiter;
    private final List<Row> rows;

    /** A header, and the rows below it. */
    public record Sheet(Row header, List<Row> rows) {}

    private CsvFile(String name, String text) {
        this.name = name;
        Matcher hint = DELIMITER_HINT.matcher(text);
        boolean hinted = hint.lookingAt();
        delimiter = hinted ? hint.group(1).charAt(0) : likeliestDelimiter(text);
        rows = new ArrayList<>();
        try {
            parse(hinted ? text.substring(hint.end()) : text, delimiter, Integer.MAX_VALUE, rows);
        } catch (CsvParseException e) {
            long line = rows.isEmpty() ? 0 : rows.get(rows.size() - 1).line();
            throw new CsvException(
                    name + ":" + (line + 1), "a quotation mark from here on is out of place or never closed");
        }
    }

    public static CsvFile read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a directory");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return read(file.toString(), in);
        }
    }

    public static CsvFile read(String name, InputStream in) throws IOException {
        byte[] octets = in.readNBytes(MAX_OCTETS + 1);
        if (octets.length > MAX_OCTETS) {
            throw new CsvException(name, "a table may have " + (MAX_OCTETS >> 20) + " MB at most");
        }
        String text = Encodings.decode(name, octets);
        // Each takes many times its octets in memory, so they are counted before any is made.
        int[] counts = new int[128];
        text.chars().filter(c -> c < counts.length).forEach(c -> counts[c]++);
        if (Math.max(counts['\n'], counts['\r']) > MAX_LINES
                || DELIMITERS.chars().anyMatch(c -> counts[c] > MAX_DELIMITERS)) {
            throw new CsvException(name, "a table may have 5,000,000 lines and 40,000,000 cells at most");
        }
        return new CsvFile(name, text);
    }

    public char delimiter() {
        return delimiter;
    }

    /** Returns all rows, titles and comments included. */
    public List<Row> rows() {
        return Collections.unmodifiableList(rows);
    }

    /** Takes the first row that passes for the header. Leaves out its repetitions, and comments. */
    public Optional<Sheet> sheetUnder(Predicate<Row> isHeader) {
        for (int i = 0; i < rows.size(); i++) {
            Row header = rows.get(i);
            if (isHeader.test(header)) {
                return Optional.of(new Sheet(
                        header,
                        rows.subList(i + 1, rows.size()).stream()
                                .filter(row -> !row.repeats(header) && !row.isComment())
                                .toList()));
            }
        }
        return Optional.empty();
    }

    public CsvException error(String problem) {
        return new CsvException(name, problem);
    }

    /** Returns the delimiter that splits the most rows. */
    private char likeliestDelimiter(String text) {
        char best = ',';
        long most = 0;
        for (int i = 0; i < DELIMITERS.length(); i++) {
            long split = rowsSplitBy(DELIMITERS.charAt(i), text);
            if (split > most) {
                most = split;
                best = DELIMITERS.charAt(i);
            }
        }
        return best;
    }

    private long rowsSplitBy(char candidate, String text) {
        List<Row> sample = new ArrayList<>();
        try {
            parse(text, candidate, SAMPLE_ROWS, sample);
        } catch (CsvParseException e) {
            // The rows before the mistake still count.
        }
        return sample.stream().filter(row -> row.width() > 1).count();
    }

    private void parse(String text, char separator, int limit, List<Row> into) {
        Iterator<CsvRecord> records = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(true)
                .ofCsvRecord(text + "\n" + END_MARKER)
                .iterator();
        while (into.size() < limit && records.hasNext()) {
            CsvRecord record = records.next();
            if (record.getField(0).equals(END_MARKER)) {
                return;
            }
            if (!records.hasNext()) {
                throw new CsvParseException("an open quotation");
            }
            List<String> texts = record.getFields().stream().map(CsvFile::trim).toList();
            int width = texts.size();
            while (width > 0 && texts.get(width - 1).isEmpty()) {
                width--;
            }
            if (width > 0) {
                into.add(new Row(name, record.getStartingLineNumber(), texts.subList(0, width)));
            }
        }
    }

    /** Also takes off {@code ="..."} and {@code '}, with which people keep a spreadsheet from dropping zeros. */
    private static String trim(String field) {
        String text = field.replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace("\u200B", "")
                .strip();
        if (text.length() >= 3 && text.startsWith("=\"") && text.endsWith("\"")) {
            return text.substring(2, text.length() - 1);
        }
        return text.startsWith("'") && text.lastIndexOf('\'') == 0 ? text.substring(1) : text;
    }
}
