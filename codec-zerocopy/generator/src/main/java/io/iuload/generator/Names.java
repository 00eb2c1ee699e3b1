package io.iuload.generator;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;

/**
 * Converts the standard's names to Java's style, with each acronym as one word: {@code rAB-ID} becomes {@code rabId}.
 */
final class Names {
    private static final Pattern GLUED =
            Pattern.compile("(?<=[A-Z]{2})(?=identity|measurement|and|of|with|for|only|group|list|type|cell|tobe)");
    private static final Pattern ACRONYM = Pattern.compile("MBMS|PLMNs?|TNL|RAB(?=-?tobe)");
    private static final Pattern PLURAL = Pattern.compile("(?<=[A-Z]{2})s(?![a-z])");
    private static final Pattern WORD = Pattern.compile("[A-Z]+\\d*(?![a-z])|[A-Z]?[a-z]+\\d*|\\d+");

    private Names() {}

    static String upperCamel(String name) {
        return words(name).map(Names::capitalize).collect(Collectors.joining());
    }

    static String lowerCamel(String name) {
        String upper = upperCamel(name);
        String lower = Character.toLowerCase(upper.charAt(0)) + upper.substring(1);
        return SourceVersion.isKeyword(lower) ? lower + "Value" : lower;
    }

    static String constant(String name) {
        String constant = words(name).collect(Collectors.joining("_")).toUpperCase(Locale.ROOT);
        return Character.isDigit(constant.charAt(0)) ? "ID_" + constant : constant;
    }

    private static Stream<String> words(String name) {
        String text = capitalize(
                name.replace("eNodeB", "-Enodeb").replace("eNB", "-ENB").replaceAll("^-", ""));
        text = text.replaceAll("(List|Address|Failed)(of|with|and|to)", "$1-$2");
        text = GLUED.matcher(text).replaceAll("-");
        text = ACRONYM.matcher(text).replaceAll("-$0-");
        text = PLURAL.matcher(text).replaceAll("S-").replace("tobe", "-to-be-");
        return WORD.matcher(text).results().map(word -> word.group().toLowerCase(Locale.ROOT));
    }

    private static String capitalize(String word) {
        return Character.toUpperCase(word.charAt(0)) + word.substring(1);
    }
}
