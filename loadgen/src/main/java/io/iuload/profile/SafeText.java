package io.iuload.profile;

import java.util.regex.Pattern;

/** Keeps a name from a profile, or what a peer sent, from controlling a terminal or breaking a file's lines. */
public final class SafeText {
    /** This matches control characters, those that reorder or break lines, and those that XML cannot hold. */
    private static final Pattern UNSAFE =
            Pattern.compile("[\\p{Cc}\\p{Cs}\\u2028-\\u202E\\u2066-\\u2069\\uFFFE\\uFFFF]");

    private static final int MAX_CHARS = 2000;

    private SafeText() {}

    /** Cuts the middle out of a long text, such as a message that quotes its input. */
    public static String shortened(String text) {
        return text.length() <= MAX_CHARS
                ? text
                : text.substring(0, MAX_CHARS / 2) + " ... " + text.substring(text.length() - MAX_CHARS / 2);
    }

    public static String escape(String text) {
        return UNSAFE.matcher(text)
                .replaceAll(
                        match -> String.format("\\\\u%04x", (int) match.group().charAt(0)));
    }
}
