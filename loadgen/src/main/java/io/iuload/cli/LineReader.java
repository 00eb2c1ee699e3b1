package io.iuload.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.iuload.csv.Encodings;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Reads the lines of a text, up to a limit of length, so that an input without line ends cannot fill the memory. */
final class LineReader {
    private static final int MAX_LINE_CHARS = 16_000_000;

    private final Reader in;
    private final String name;
    private final char[] chunk = new char[1 << 13];
    private int position;
    private int limit;
    private boolean afterCarriageReturn;
    private long lineNumber;

    /** Reads UTF-8, or else UTF-16, which is what a redirection in PowerShell writes. The name may be empty. */
    LineReader(String name, BufferedInputStream source) throws IOException {
        this.name = name;
        source.mark(2);
        Charset wide = Encodings.detectWideCharset(source.readNBytes(2));
        source.reset();
        in = new InputStreamReader(source, wide == null ? UTF_8 : wide);
    }

    /** Returns the next line without its end, which is LF, CR or both; or null after the last line. */
    @Nullable
    String next() throws IOException {
        lineNumber++;
        StringBuilder line = new StringBuilder();
        while (position < limit || fill()) {
            char next = chunk[position++];
            boolean skipped = next == '\n' && afterCarriageReturn;
            afterCarriageReturn = next == '\r';
            if (next != '\n' && next != '\r') {
                line.append(next);
            } else if (!skipped) {
                return line.toString();
            }
            if (line.length() > MAX_LINE_CHARS) {
                throw new IOException(
                        place() + ": a line may have 16,000,000 characters at most, so reading stops here");
            }
        }
        return line.isEmpty() ? null : line.toString();
    }

    private boolean fill() throws IOException {
        position = 0;
        limit = in.read(chunk);
        return limit > 0;
    }

    /** Returns whether the next line has begun to arrive. */
    boolean isReady() throws IOException {
        boolean onlyLineFeed = afterCarriageReturn && position + 1 == limit;
        return (position < limit && !onlyLineFeed) || in.ready();
    }

    /** Names the line that was read last. */
    String place() {
        return (name.isEmpty() ? "" : name + ": ") + "line " + lineNumber;
    }
}
