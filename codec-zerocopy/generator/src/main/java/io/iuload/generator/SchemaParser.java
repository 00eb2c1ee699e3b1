package io.iuload.generator;

import io.iuload.generator.Type.Name;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the notation that docs/codec.md describes. */
final class SchemaParser {
    private static final String CRITICALITY = "(reject|ignore|notify)";
    private static final String DOTS = "...";
    private static final Pattern IE_ID = Pattern.compile("ie (\\d+) (\\S+)");
    private static final Pattern PROCEDURE = Pattern.compile("procedure (\\d+) (\\S+) class ([123]) " + CRITICALITY);
    private static final Pattern FIELD = Pattern.compile("([\\w-]+)(\\??): (.+)");
    private static final Pattern IE = Pattern.compile("([\\w-]+)([?*]?) " + CRITICALITY + "(?:: (.+))?");
    private static final Pattern HALF = Pattern.compile("(first|second) " + CRITICALITY + ": (.+)");
    private static final Pattern RANGE = Pattern.compile("(-?\\d+)(?:\\.\\.(-?\\d+))?( \\.\\.\\.)?");
    private static final Pattern LIST = Pattern.compile("(\\d+)\\.\\.(\\d+) of (.+)");
    private static final Pattern NAMED_NUMBER = Pattern.compile("(-?\\d+) (\\S+)");

    private final Map<String, Line> definitions = new TreeMap<>();
    private final Map<String, Integer> ieIds = new LinkedHashMap<>();
    private final Map<String, Type> types = new TreeMap<>();
    private final Map<String, Type> declarations = new TreeMap<>();
    private final Set<String> resolving = new HashSet<>();

    private SchemaParser() {}

    static Schema parse(List<Line> lines) {
        return new SchemaParser().schema(lines);
    }

    private Schema schema(List<Line> lines) {
        List<Line> procedures = new ArrayList<>();
        for (Line line : lines) {
            if (line.text().startsWith("procedure ")) {
                procedures.add(line);
            } else if (line.text().startsWith("ie ")) {
                Matcher ie = line.match(IE_ID, line.text(), "ie ID NAME");
                ieIds.put(ie.group(2), Integer.valueOf(ie.group(1)));
            } else if (definitions.put(field(line).group(1), line) != null) {
                throw line.error(field(line).group(1) + " is defined twice");
            }
        }
        definitions.forEach(this::named);
        return new Schema(
                procedures.stream()
                        .map(this::procedure)
                        .sorted(Comparator.comparingInt(Schema.Procedure::code))
                        .toList(),
                ieIds,
                types,
                List.copyOf(declarations.values()));
    }

    private Schema.Procedure procedure(Line line) {
        Matcher head = line.match(PROCEDURE, line.text(), "procedure CODE NAME class N CRITICALITY");
        List<Schema.Message> messages = new ArrayList<>();
        for (Line child : line.children()) {
            Matcher message = field(child);
            if (!Schema.KINDS.contains(message.group(1))
                    || !(named(message.group(3), child) instanceof Type.Sequence type)) {
                throw child.error("expected one of " + Schema.KINDS + " with a sequence");
            }
            messages.add(new Schema.Message(message.group(1), type));
        }
        int code = Integer.parseInt(head.group(1));
        return new Schema.Procedure(head.group(2), code, Integer.parseInt(head.group(3)), head.group(4), messages);
    }

    private Type named(String name, Line user) {
        Type type = types.get(name);
        if (type == null) {
            Line line = definitions.get(name);
            if (line == null || !resolving.add(name)) {
                throw user.error(line == null ? "unknown type " + name : name + " contains itself");
            }
            type = type(
                    new Name(name, Names.upperCamel(name), false), field(line).group(3), line);
            types.put(name, type);
        }
        return type;
    }

    private Type type(Name name, String text, Line line) {
        String keyword = text.split(" ", 2)[0];
        String rest = text.substring(keyword.length()).strip();
        return switch (keyword) {
            case "integer" -> integer(name, rest, line);
            case "enum" -> enumerated(name, rest, line);
            case "bits" -> string(1, rest, line);
            case "octets" -> string(8, rest, line);
            case "boolean", "null", "oid", "open", "opaque" -> Type.Simple.valueOf(keyword.toUpperCase(Locale.ROOT));
            case "sequence", "choice" -> composite(name, keyword, rest, line);
            case "list" -> list(name, rest, line);
            case "ies" -> container(name, Type.Layout.IES, line);
            case "extensions" -> container(name, Type.Layout.EXTENSIONS, line);
            case "ie-pairs" -> container(name, Type.Layout.IE_PAIRS, line);
            default -> named(text, line);
        };
    }

    private Type integer(Name name, String text, Line line) {
        Matcher range = line.match(RANGE, text, "MIN..MAX");
        Map<String, Long> named = new LinkedHashMap<>();
        for (Line child : line.children()) {
            Matcher number = child.match(NAMED_NUMBER, child.text(), "NUMBER NAME");
            named.put(number.group(2), Long.valueOf(number.group(1)));
        }
        Type type = new Type.Int(name, Long.parseLong(range.group(1)), max(range), range.group(3) != null, named);
        return named.isEmpty() ? type : declare(name, type, line);
    }

    private static Type string(int unitBits, String text, Line line) {
        if (text.isEmpty()) {
            return new Type.Str(unitBits, 0, Type.Str.UNBOUNDED, false);
        }
        Matcher size = line.match(RANGE, text, "SIZE or MIN..MAX");
        return new Type.Str(unitBits, Integer.parseInt(size.group(1)), (int) max(size), size.group(3) != null);
    }

    private static long max(Matcher range) {
        return Long.parseLong(range.group(range.group(2) == null ? 1 : 2));
    }

    private Type enumerated(Name name, String text, Line line) {
        List<String> values = new ArrayList<>(text.isEmpty() ? List.of() : List.of(text.split(" ")));
        line.children().forEach(child -> values.add(child.text()));
        int dots = values.indexOf(DOTS);
        values.remove(DOTS);
        return declare(name, new Type.Enumerated(name, values, dots < 0 ? values.size() : dots, dots >= 0), line);
    }

    private Type composite(Name name, String keyword, String rest, Line line) {
        if (!rest.isEmpty() && !rest.equals(DOTS)) {
            throw line.error("only \"...\" may follow " + keyword);
        }
        List<Type.Field> fields = new ArrayList<>();
        int dots = -1;
        for (Line child : line.children()) {
            if (child.text().equals(DOTS)) {
                dots = fields.size();
                continue;
            }
            Matcher field = field(child);
            Type type = type(inline(name, field.group(1), field.group(3)), field.group(3), child);
            fields.add(new Type.Field(field.group(1), type, !field.group(2).isEmpty()));
        }
        boolean extensible = dots >= 0 || rest.equals(DOTS);
        int rootCount = dots < 0 ? fields.size() : dots;
        Type type = keyword.equals("choice")
                ? new Type.Choice(name, fields, rootCount, extensible)
                : new Type.Sequence(name, fields, rootCount, extensible);
        return declare(name, type, line);
    }

    private Type list(Name name, String text, Line line) {
        Matcher list = line.match(LIST, text, "MIN..MAX of TYPE");
        Type item = type(inline(name, "item", list.group(3)), list.group(3), line);
        int min = Integer.parseInt(list.group(1));
        return declare(name, new Type.SequenceOf(name, min, Integer.parseInt(list.group(2)), item), line);
    }

    private Type container(Name name, Type.Layout layout, Line line) {
        if (line.children().isEmpty()) {
            // Hundreds of these differ in nothing but their place, so they share their classes.
            String stem = "Empty" + Names.upperCamel(layout.name().replace('_', '-'));
            Name parentReader = new Name(layout == Type.Layout.IES ? "protocolIEs" : "extensions", stem, true);
            return declarations.computeIfAbsent(stem, key -> new Type.Container(parentReader, layout, List.of()));
        }
        List<Type.Ie> ies = line.children().stream()
                .map(child -> layout == Type.Layout.IE_PAIRS ? pair(name, child) : ie(name, child))
                .toList();
        return declare(name, new Type.Container(name, layout, ies), line);
    }

    private Type.Ie ie(Name container, Line line) {
        Matcher ie = line.match(IE, line.text(), "NAME[?|*] CRITICALITY[: TYPE]");
        String name = ie.group(1);
        String text = Objects.requireNonNullElse(ie.group(4), name);
        String presence = ie.group(2).isEmpty() ? "mandatory" : ie.group(2).equals("?") ? "optional" : "conditional";
        Type.Value value = new Type.Value(name, ie.group(3), type(inline(container, name, text), text, line));
        return new Type.Ie(name, id(name, line), presence, List.of(value));
    }

    private Type.Ie pair(Name container, Line line) {
        List<Type.Value> values = new ArrayList<>();
        for (Line child : line.children()) {
            Matcher half = child.match(HALF, child.text(), "first|second CRITICALITY: TYPE");
            String name = line.text() + "-" + half.group(1);
            values.add(new Type.Value(
                    name, half.group(2), type(inline(container, name, half.group(3)), half.group(3), child)));
        }
        if (values.size() != 2) {
            throw line.error("a pair has a first and a second value");
        }
        return new Type.Ie(line.text(), id(line.text(), line), "mandatory", values);
    }

    private int id(String name, Line line) {
        Integer id = ieIds.get(name);
        if (id == null) {
            throw line.error("no id is given for the IE " + name);
        }
        return id;
    }

    private static Name inline(Name parent, String member, String text) {
        String suffix = switch (text) {
            case "ies", "ie-pairs" -> "Ies";
            case "extensions" -> "Extensions";
            default -> member.equals("item") ? "Entry" : Names.upperCamel(member);
        };
        String path = member.equals("item") ? parent.standard() : parent.standard() + "." + member;
        return new Name(path, parent.java() + suffix, true);
    }

    private Type declare(Name name, Type type, Line line) {
        if (declarations.put(name.java(), type) != null) {
            throw line.error("another type is also called " + name.java() + " in Java");
        }
        return type;
    }

    private static Matcher field(Line line) {
        return line.match(FIELD, line.text(), "NAME: TYPE");
    }
}
