package io.iuload.generator;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Holds a line of the schema, with the lines that are indented under it. */
record Line(String place, String text, List<Line> children) {
    private static final int INDENT = 2;

    static List<Line> parse(String fileName, List<String> source) {
        List<List<Line>> open = new ArrayList<>(List.of(new ArrayList<>()));
        for (int i = 0; i < source.size(); i++) {
            String text = source.get(i).replaceFirst("#.*", "").stripTrailing();
            if (text.isEmpty()) {
                continue;
            }
            Line line = new Line(fileName + ":" + (i + 1), text.strip(), new ArrayList<>());
            int indent = text.length() - line.text.length();
            if (indent % INDENT != 0 || indent / INDENT >= open.size()) {
                throw line.error("indent by two spaces for each level");
            }
            open.subList(indent / INDENT + 1, open.size()).clear();
            open.get(indent / INDENT).add(line);
            open.add(line.children);
        }
        return open.get(0);
    }

    Matcher match(Pattern pattern, String part, String expected) {
        Matcher matcher = pattern.matcher(part);
        if (!matcher.matches()) {
            throw error("expected " + expected + ", found \"" + part + "\"");
        }
        return matcher;
    }

    IllegalArgumentException error(String cause) {
        return new IllegalArgumentException(place + ": " + cause);
    }
}
