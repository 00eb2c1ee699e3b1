package io.iuload.profile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;

/** Builds nodes from the parser's events, and so stops at a limit before it has taken the memory for what is beyond. */
final class YamlTree {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_VALUES = 2_000_000;
    private static final int MAX_CHARACTERS = 64_000_000;

    /** Aliases can make a few lines stand for a tree of any size, so each counts as all that it stands for. */
    private record Anchored(YamlNode node, int values, int characters, int height) {}

    private final String file;
    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private int values;
    private int characters;
    private int deepest;

    YamlTree(String file, Iterator<Event> events) {
        this.file = file;
        this.events = events;
    }

    YamlNode document() {
        events.next();
        if (events.next().getEventId() != Event.ID.DocumentStart) {
            throw new ProfileException(file + ":1:1", "the profile is empty");
        }
        YamlNode root = node(events.next(), 0);
        events.next();
        Event next = events.next();
        if (next.getEventId() != Event.ID.StreamEnd) {
            throw new ProfileException(
                    place(next.getStartMark()), "a profile is one document, and a second starts here");
        }
        return root;
    }

    String place(Optional<Mark> mark) {
        return file
                + mark.map(at -> ":" + (at.getLine() + 1) + ":" + (at.getColumn() + 1))
                        .orElse("");
    }

    private YamlNode node(Event event, int depth) {
        String place = place(event.getStartMark());
        if (event instanceof AliasEvent alias) {
            return alias(place, alias.getAlias().getValue(), depth);
        }
        Optional<String> anchor = ((NodeEvent) event).getAnchor().map(name -> name.getValue());
        anchor.ifPresent(anchors::remove);
        int valuesBefore = values;
        int charactersBefore = characters;
        int deepestBefore = deepest;
        deepest = 0;
        YamlNode node;
        if (event instanceof ScalarEvent scalar) {
            count(place, 1, scalar.getValue().length(), depth);
            node = scalar.isPlain()
                    ? YamlNode.scalar(place, scalar.getValue())
                    : YamlNode.quoted(place, scalar.getValue());
        } else {
            count(place, 1, 0, depth);
            node = event.getEventId() == Event.ID.SequenceStart ? list(place, depth) : map(place, depth);
        }
        anchor.ifPresent(name -> anchors.put(
                name, new Anchored(node, values - valuesBefore, characters - charactersBefore, deepest - depth)));
        deepest = Math.max(deepest, deepestBefore);
        return node;
    }

    private YamlNode alias(String place, String name, int depth) {
        Anchored anchored = anchors.get(name);
        if (anchored == null) {
            throw new ProfileException(
                    place, "not valid YAML: the alias *" + name + " refers to itself, or to no anchor before it");
        }
        count(place, anchored.values, anchored.characters, depth + anchored.height);
        return anchored.node;
    }

    private void count(String place, int moreValues, int moreCharacters, int depth) {
        values += moreValues;
        characters += moreCharacters;
        deepest = Math.max(deepest, depth);
        if (depth > MAX_DEPTH) {
            throw new ProfileException(place, "a profile may be nested " + MAX_DEPTH + " deep at most");
        }
        if (values > MAX_VALUES || characters > MAX_CHARACTERS) {
            throw new ProfileException(
                    place,
                    "with its aliases written out, a profile may have "
                            + (values > MAX_VALUES
                                    ? Units.grouped(MAX_VALUES) + " values"
                                    : Units.grouped(MAX_CHARACTERS) + " characters")
                            + " at most");
        }
    }

    private YamlNode list(String place, int depth) {
        List<YamlNode> items = new ArrayList<>();
        for (Event next = events.next(); next.getEventId() != Event.ID.SequenceEnd; next = events.next()) {
            items.add(node(next, depth + 1));
        }
        return YamlNode.list(place, items);
    }

    private YamlNode map(String place, int depth) {
        Map<String, YamlNode.Entry> entries = new LinkedHashMap<>();
        for (Event next = events.next(); next.getEventId() != Event.ID.MappingEnd; next = events.next()) {
            YamlNode key = node(next, depth + 1);
            if (entries.put(key.text(), new YamlNode.Entry(key, node(events.next(), depth + 1))) != null) {
                throw new ProfileException(
                        place(next.getStartMark()), Suggestions.quoted(key.text()) + " is given twice");
            }
        }
        return YamlNode.map(place, entries);
    }
}
