package io.iuload.profile;

import java.util.regex.Pattern;

/** Keeps a name from a profile, or what a peer sent, from steering a terminal or breaking a file's lines. */
public final class Plain {
    /** Controls, what reorders or breaks lines, and what XML cannot hold. */
    private static final Pattern UNSAFE =
            Pattern.compile("[\\p{Cc}\\p{Cs}\\u2028-\\u202E\\u2066-\\u2069\\uFFFE\\uFFFF]");

    private static final int MOST_SHOWN = 2000;

    private Plain() {}

    /** Without its middle if it is long, as a message is that quotes its input. */
    public static String shortened(String text) {
        return text.length() <= MOST_SHOWN
                ? text
                : text.substring(0, MOST_SHOWN / 2) + " ... " + text.substring(text.length() - MOST_SHOWN / 2);
    }

    public static String text(String text) {
        return UNSAFE.matcher(text)
                .replaceAll(
                        match -> String.format("\\\\u%04x", (int) match.group().charAt(0)));
    }
}
