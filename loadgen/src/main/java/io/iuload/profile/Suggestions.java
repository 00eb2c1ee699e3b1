package io.iuload.profile;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Suggests what was meant by a word that is not one of the valid ones. */
final class Suggestions {
    private static final int MAX_LISTED = 40;
    private static final int MAX_SUGGESTED = 3;
    private static final int MIN_PART_CHARS = 3;
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");
    private static final Pattern PART_BOUNDARY = Pattern.compile("[-_\\s]+|(?<=\\p{Ll})(?=\\p{Lu})");

    /**
     * Other tools write a percentile as {@code p(95)}, {@code 95th}, {@code 95%}, {@code pct95} or {@code
     * percentile-95}.
     */
    private static final Pattern PERCENTILE = Pattern.compile(
            "(?i)(?:p|pct|percentile)?[-_ (]?(\\d\\d(?:\\.\\d{1,6})?)(?:\\)|%|th)?(?:[-_ ]?(?:pct|percentile))?");

    /** This is longer than any word that we know. */
    private static final int MAX_QUOTED_CHARS = 120;

    private Suggestions() {}

    /** Quotes the text, or only its beginning if it is long. */
    static String quoted(String text) {
        return "\"" + beginning(text) + (text.length() > MAX_QUOTED_CHARS ? "...\"" : "\"");
    }

    private static String beginning(String text) {
        return text.substring(0, Math.min(text.length(), MAX_QUOTED_CHARS));
    }

    static String describeUnknown(String what, String word, Collection<String> valid) {
        if (valid.isEmpty()) {
            return "unknown " + what + " " + quoted(word) + "; none is allowed here";
        }
        List<String> near = suggestions(word, valid);
        String question = near.isEmpty() ? "" : " Did you mean \"" + String.join("\" or \"", near) + "\"?";
        String list = valid.size() > MAX_LISTED ? "" : " Valid here: " + String.join(", ", valid);
        String help = question + list;
        return "unknown " + what + " " + quoted(word) + (help.isEmpty() ? "" : "." + help);
    }

    /**
     * Returns what the writer probably meant, or nothing where nothing is near. The first rule that finds any decides.
     */
    private static List<String> suggestions(String word, Collection<String> valid) {
        Matcher percentile = PERCENTILE.matcher(word);
        if (valid.contains("p99") && percentile.matches()) {
            return List.of("p" + percentile.group(1));
        }
        return Stream.of(
                        valid.stream().filter(candidate -> normalize(candidate).equals(normalize(word))),
                        Synonyms.ourWordsFor(word).stream()
                                .filter(valid::contains)
                                .limit(1),
                        valid.stream()
                                .filter(candidate -> isMisspelt(word, candidate))
                                .min(Comparator.comparingInt(candidate -> editDistance(word, candidate)))
                                .stream(),
                        Synonyms.ourWordsForMisspelt(word).stream()
                                .filter(valid::contains)
                                .limit(1),
                        valid.stream().filter(candidate -> isPartOf(word, candidate)),
                        valid.stream().filter(candidate -> startsWithAllOf(word, candidate)))
                .map(Stream::toList)
                .filter(found -> !found.isEmpty())
                .findFirst()
                .filter(found -> found.size() <= MAX_SUGGESTED)
                .orElse(List.of());
    }

    /** A longer word may have more slips. One number is no misspelling of another. */
    static boolean isMisspelt(String word, String intended) {
        int length = Math.max(word.length(), intended.length());
        int slips = length < 2 ? 0 : length < 6 ? 1 : length < 14 ? 2 : 3;
        return word.chars().anyMatch(Character::isLetter) && editDistance(word, intended) <= slips;
    }

    /** For example, {@code amr} is a part of {@code amr-12.2}, and {@code exp} of {@code exponential}. */
    private static boolean isPartOf(String word, String candidate) {
        return normalize(word).length() >= MIN_PART_CHARS
                && (normalize(candidate).startsWith(normalize(word))
                        || parts(candidate).containsAll(parts(word)));
    }

    /** For example, {@code hold-time} starts with all of {@code hold}. */
    private static boolean startsWithAllOf(String word, String candidate) {
        return Collections.indexOfSubList(parts(word), parts(candidate)) == 0;
    }

    private static List<String> parts(String word) {
        return PART_BOUNDARY
                .splitAsStream(beginning(word))
                .map(part -> part.toLowerCase(Locale.ROOT))
                .toList();
    }

    /** Returns the word in lower case and without punctuation. */
    static String normalize(String word) {
        return PUNCTUATION.matcher(beginning(word)).replaceAll("").toLowerCase(Locale.ROOT);
    }

    /** Counts the edits between two words, ignoring case, with a swap of neighbours as one. */
    static int editDistance(String first, String second) {
        String a = beginning(first).toLowerCase(Locale.ROOT);
        String b = beginning(second).toLowerCase(Locale.ROOT);
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
