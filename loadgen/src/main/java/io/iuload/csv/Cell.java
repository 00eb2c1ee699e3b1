package io.iuload.csv;

import java.util.regex.Pattern;

/** The text of one cell, trimmed and otherwise as it was written. Lines and columns count from 1. */
public record Cell(String file, long line, int column, String text) {
    private static final int MAX_QUOTED_CHARS = 60;

    /**
     * In every language most end in a question or exclamation mark, such as {@code #DIV/0!} and {@code #¿NOMBRE?}. The
     * others say "not available", or are a column that was too narrow, or are LibreOffice's numbered errors.
     */
    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#[¡¿]?\\p{Lu}[\\p{Lu}\\d/_.]{1,20}[!?]"
            + "|#(\\p{Lu}/\\p{Lu}|NV|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI|GETTING_DATA)|#{3,}|Err:\\d{3}");

    public boolean isEmpty() {
        return text.isEmpty();
    }

    /** Returns whether this is what a spreadsheet shows in place of a value that it could not compute. */
    public boolean isSpreadsheetError() {
        return SPREADSHEET_ERROR.matcher(text).matches();
    }

    /** Makes an error that names the place but does not quote the cell, which may be a secret. */
    public CsvException error(String problem) {
        return new CsvException(toString(), problem);
    }

    /** Makes an error that names the place and quotes the cell. */
    public CsvException expected(String what) {
        return error("expected " + what + ", found " + (isEmpty() ? "an empty cell" : quoted()));
    }

    /** Returns the text in quotation marks, or only its beginning if it is long. */
    public String quoted() {
        return "\"" + (text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text) + "\"";
    }

    /** Returns the place of the cell, without its text. */
    @Override
    public String toString() {
        return file + ":" + line + ":" + column;
    }
}
