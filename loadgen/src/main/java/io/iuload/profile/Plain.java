package io.iuload.profile;

import java.util.regex.Pattern;

/** Keeps a name from a profile, or what a peer sent, from steering a terminal or breaking a file's lines. */
public final class Plain {
    /** Controls, what reorders or breaks lines, and what XML cannot hold. */
    private static final Pattern UNSAFE =
            Pattern.compile("[\\p{Cc}\\p{Cs}\\u2028-\\u202E\\u2066-\\u2069\\uFFFE\\uFFFF]");

    private Plain() {}

    public static String text(String text) {
        return UNSAFE.matcher(text)
                .replaceAll(
                        match -> String.format("\\\\u%04x", (int) match.group().charAt(0)));
    }
}
