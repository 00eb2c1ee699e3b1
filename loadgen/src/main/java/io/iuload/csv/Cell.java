package io.iuload.csv;

/** The text of one cell, trimmed and otherwise as it was written. Lines and columns count from 1. */
public record Cell(String file, long line, int column, String text) {
    private static final int MOST_SHOWN = 60;

    public boolean isEmpty() {
        return text.isEmpty();
    }

    /** Does not quote the cell, which may be a secret. */
    public CsvException error(String problem) {
        return new CsvException(toString(), problem);
    }

    /** Quotes the cell. */
    public CsvException expected(String what) {
        return error("expected " + what + ", found " + (isEmpty() ? "an empty cell" : quoted()));
    }

    /** Its beginning, if it is long. */
    public String quoted() {
        return "\"" + (text.length() > MOST_SHOWN ? text.substring(0, MOST_SHOWN) + "..." : text) + "\"";
    }

    /** The place only. */
    @Override
    public String toString() {
        return file + ":" + line + ":" + column;
    }
}
