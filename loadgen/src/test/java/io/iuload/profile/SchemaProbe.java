package io.iuload.profile;

import io.iuload.run.Plan;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Asks the parser which keys and words it takes. It walks a profile beside the schema, puts nonsense in each place, and
 * notes what the refusal offers instead. A place is a JSON pointer into the schema.
 */
final class SchemaProbe {
    private static final String NONSENSE = "zzzz";
    private static final YamlNode NOTHING = YamlNode.scalar("probe", "");
    private static final YamlNode WORD = NOTHING.derive(NONSENSE);

    private final Map<String, Object> schema;
    private final Map<String, Set<String>> offered = new TreeMap<>();
    private final Set<String> tried = new HashSet<>();
    private Profile profile;

    SchemaProbe(Map<String, Object> schema) {
        this.schema = schema;
    }

    void walk(Profile next) {
        profile = next;
        tried.clear();
        visit("#", next.source(), UnaryOperator.identity());
    }

    /** By place: what only the parser has, and what only the schema has. */
    List<String> differences() {
        Set<String> places = new TreeSet<>(offered.keySet());
        collectClosedObjects("#", places);
        List<String> differences = new ArrayList<>();
        for (String place : places) {
            Set<String> parser = offered.getOrDefault(place, Set.of());
            List<String> add = without(parser, listed(place));
            List<String> remove = without(listed(place), parser);
            if (parser.isEmpty()
                    || !remove.isEmpty()
                    || (!add.isEmpty() && !at(place).containsKey("examples"))) {
                differences.add(
                        place + (parser.isEmpty() ? ": no profile reaches it" : ": add " + add + ", remove " + remove));
            }
        }
        return differences;
    }

    private static List<String> without(Set<String> some, Set<String> others) {
        return some.stream().filter(word -> !others.contains(word)).sorted().toList();
    }

    private void collectClosedObjects(String place, Set<String> places) {
        if (isClosed(place)) {
            places.add(place);
        }
        at(place).forEach((key, value) -> {
            if (value instanceof Map) {
                collectClosedObjects(place + "/" + key, places);
            } else if (key.equals("anyOf")) {
                IntStream.range(0, ((List<?>) value).size())
                        .forEach(index -> collectClosedObjects(place + "/anyOf/" + index, places));
            }
        });
    }

    /** The edit gives the whole profile with another node in this one's place. */
    private void visit(String reference, YamlNode node, UnaryOperator<YamlNode> edit) {
        String place = resolve(reference);
        if (node.isList()) {
            for (String list : ofType(place, "array")) {
                IntStream.range(0, node.items().size())
                        .forEach(index -> visit(
                                list + "/items", node.items().get(index), item -> edit.apply(with(node, index, item))));
            }
            return;
        }
        if (!node.isMap() && !"object".equals(at(place).get("type"))) {
            ask(single(place), edit.apply(WORD));
        }
        for (String object : ofType(place, "object")) {
            boolean isStep = at(object).containsKey("maxProperties");
            if (node.isMap()) {
                visitKeys(object, node, edit);
            } else if (isStep && !node.isEmpty()) {
                visitKeys(object, NOTHING.with(node.text(), NOTHING), edit);
            } else if (!isStep && tried.add("below " + object)) {
                visitKeys(object, withMainOption(place, object, node), edit);
            }
        }
    }

    /** A value that stands alone, as the key that it stands for. */
    private YamlNode withMainOption(String place, String object, YamlNode value) {
        return children(object).stream()
                .filter(key ->
                        !value.isEmpty() && forms(place).containsAll(forms(resolve(object + "/properties/" + key))))
                .findFirst()
                .map(key -> NOTHING.with(key, value))
                .orElse(NOTHING);
    }

    private void visitKeys(String object, YamlNode node, UnaryOperator<YamlNode> edit) {
        boolean isStep = at(object).containsKey("maxProperties");
        if (isClosed(object)) {
            // A value may be read before its key, so it is one that does beside it.
            YamlNode value = node.entries().values().stream()
                    .map(YamlNode.Entry::value)
                    .findFirst()
                    .orElse(WORD);
            ask(object, edit.apply((isStep ? NOTHING : node).with(NONSENSE, value)));
        }
        Set<String> keys = new TreeSet<>(node.entries().keySet());
        keys.addAll(isStep ? Set.of() : children(object));
        for (String key : keys) {
            UnaryOperator<YamlNode> inner = value -> edit.apply(node.with(key, value));
            if (children(object).contains(key)) {
                visit(object + "/properties/" + key, node.options().get(key, ""), inner);
            } else if (at(object).get("additionalProperties") instanceof Map) {
                visit(object + "/additionalProperties", node.options().get(key), inner);
            }
        }
    }

    private void ask(String place, YamlNode changed) {
        boolean settled = offered.containsKey(place) && offered.get(place).containsAll(listed(place));
        // Once for each profile, and again only while some word of the schema's has not turned up.
        if (!tried.add(place) && (settled || listed(place).isEmpty())) {
            return;
        }
        try {
            Plan.check(
                    ProfileParser.parse(
                            ProfileParser.resolve(changed, "probe", Profile.Overrides.NONE),
                            profile.maxHoldNanos(),
                            null,
                            null),
                    1);
        } catch (ProfileException e) {
            if (!e.choices().isEmpty() && e.getMessage().contains(NONSENSE)) {
                offered.computeIfAbsent(place, unseen -> new TreeSet<>()).addAll(e.choices());
            }
        }
    }

    /** The keys of an object, or else the words of a value. */
    private Set<String> listed(String place) {
        Set<String> words = new TreeSet<>(children(place));
        for (String form : words.isEmpty() ? forms(place) : List.<String>of()) {
            Stream.of("enum", "examples")
                    .flatMap(key -> ((List<?>) at(form).getOrDefault(key, List.of())).stream())
                    .forEach(word -> words.add(word.toString()));
            words.addAll("boolean".equals(at(form).get("type")) ? List.of("true", "false") : List.of());
        }
        return words;
    }

    /** Where a value may be a list or a map too, the place that has its words. */
    private String single(String place) {
        List<String> worded = alternatives(place).stream()
                .filter(each -> children(each).isEmpty() && !listed(each).isEmpty())
                .toList();
        return worded.size() == 1 ? single(worded.get(0)) : place;
    }

    private boolean isClosed(String object) {
        return at(object).get("additionalProperties") instanceof Boolean
                && !at(object).containsKey("patternProperties");
    }

    private Set<String> children(String object) {
        return at(object).containsKey("properties") ? at(object + "/properties").keySet() : Set.of();
    }

    private List<String> ofType(String place, String type) {
        return forms(place).stream()
                .filter(form -> type.equals(at(form).get("type")))
                .toList();
    }

    private List<String> forms(String place) {
        return alternatives(place).isEmpty()
                ? List.of(place)
                : alternatives(place).stream()
                        .flatMap(each -> forms(each).stream())
                        .toList();
    }

    private List<String> alternatives(String place) {
        return IntStream.range(0, ((List<?>) at(place).getOrDefault("anyOf", List.of())).size())
                .mapToObj(index -> resolve(place + "/anyOf/" + index))
                .toList();
    }

    private String resolve(String place) {
        return at(place).get("$ref") instanceof String target ? resolve(target) : place;
    }

    @SuppressWarnings("unchecked")
    private Map<String, Object> at(String place) {
        Object value = schema;
        for (String key : place.split("/")) {
            value = key.equals("#")
                    ? schema
                    : value instanceof List<?> list ? list.get(Integer.parseInt(key)) : ((Map<?, ?>) value).get(key);
        }
        return (Map<String, Object>) value;
    }

    private static YamlNode with(YamlNode list, int index, YamlNode item) {
        List<YamlNode> items = new ArrayList<>(list.items());
        items.set(index, item);
        return YamlNode.list(list.place(), items);
    }
}
