package io.iuload.cli;

/** A line of progress on standard error. It is redrawn on a terminal, and anywhere else each is a line of its own. */
final class StatusLine {
    private static final String ERASE = "\r\033[K";

    /** Java cannot ask this of standard error, so the launcher does. */
    private final boolean terminal = Boolean.getBoolean("iuload.terminal");

    void show(String line) {
        System.err.print(terminal ? ERASE + line : line + System.lineSeparator());
    }

    void clear() {
        if (terminal) {
            System.err.print(ERASE);
        }
    }
}
