package io.iuload.recording.counters;

import java.util.regex.Pattern;

/** The character that stands before the decimals. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    /** The pattern recurses for each group of digits. */
    private static final int MAX_LENGTH = 64;

    private final char decimal;
    private final char grouping;

    @SuppressWarnings("ImmutableEnumChecker") // A pattern does not change.
    private final Pattern number;

    DecimalMark(char decimal, char grouping) {
        this.decimal = decimal;
        this.grouping = grouping;
        String group = "[ '’" + grouping + "]";
        // India writes groups of two digits.
        number = Pattern.compile("\\+?(?=[.,]?\\d)(\\d*|[1-9]\\d{0,2}(" + group + "\\d{3})+|[1-9]\\d?(" + group
                + "\\d\\d)+" + group + "\\d{3})([" + decimal + "]\\d*)?([eE][+-]?\\d\\d?)?");
    }

    boolean fits(String text) {
        return text.length() <= MAX_LENGTH && number.matcher(text).matches();
    }

    double read(String text) {
        return Double.parseDouble(text.replaceAll("[ '’" + grouping + "]", "").replace(decimal, '.'));
    }
}
