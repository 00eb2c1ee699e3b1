package io.iuload.profile;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;

/** Helps with a word that is not one of the valid ones. */
final class Words {
    private static final int MOST_LISTED = 40;

    /** Longer than any word that we know. */
    private static final int MOST_SHOWN = 120;

    private Words() {}

    /** Its beginning, if it is long. */
    static String quoted(String text) {
        return "\"" + beginning(text) + (text.length() > MOST_SHOWN ? "...\"" : "\"");
    }

    private static String beginning(String text) {
        return text.substring(0, Math.min(text.length(), MOST_SHOWN));
    }

    static String unknown(String what, String word, Collection<String> valid) {
        if (valid.isEmpty()) {
            return "unknown " + what + " " + quoted(word) + "; none is allowed here";
        }
        String list = valid.size() > MOST_LISTED ? "" : " Valid here: " + String.join(", ", valid);
        return "unknown " + what + " " + quoted(word) + ". Did you mean \"" + nearest(word, valid) + "\"?" + list;
    }

    static String nearest(String word, Collection<String> valid) {
        return Collections.min(valid, Comparator.comparingInt(candidate -> distance(word, candidate)));
    }

    /** Edits between two words, ignoring case, with a swap of neighbours as one. */
    static int distance(String first, String second) {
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
