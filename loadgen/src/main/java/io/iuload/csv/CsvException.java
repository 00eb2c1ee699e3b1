package io.iuload.csv;

/** A mistake in a table. The message begins with its place. */
public final class CsvException extends RuntimeException {
    private static final long serialVersionUID = 1;

    CsvException(String place, String problem) {
        super(place + ": " + problem);
    }
}
