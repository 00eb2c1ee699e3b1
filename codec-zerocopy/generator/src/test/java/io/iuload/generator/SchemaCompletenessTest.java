package io.iuload.generator;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Holds the schema to the published definitions, constraint by constraint. */
class SchemaCompletenessTest {
    private static final Path ROOT = Path.of(System.getProperty("iuload.root"));

    /** These are the hand-written part of the codec. */
    private static final Set<String> FRAMING = Set.of(
            "RANAP-PDU",
            "InitiatingMessage",
            "SuccessfulOutcome",
            "UnsuccessfulOutcome",
            "Outcome",
            "ProtocolIE-Field",
            "ProtocolIE-FieldPair",
            "ProtocolExtensionField");

    private static Schema schema;
    private static Map<String, Object> published;

    @BeforeEach
    void read() throws IOException {
        published = JSON.std.mapFrom(SchemaCompletenessTest.class.getResourceAsStream("/definitions.json"));
        schema = Generator.read(ROOT.resolve("codec-zerocopy/ranap/src/main/schema"));
    }

    @Test
    void hasEveryType() {
        Map<?, ?> types = (Map<?, ?>) published.get("types");
        Set<String> names = new HashSet<>(schema.types().keySet());
        names.addAll(FRAMING);
        assertEquals(types.keySet(), names);
        schema.types().forEach((name, type) -> assertEquals(theirs(name), ours(type), name));
    }

    @Test
    void hasEveryProcedure() {
        Set<Map<String, Object>> procedures = new HashSet<>();
        for (Schema.Procedure procedure : schema.procedures()) {
            Map<String, Object> row = new HashMap<>(Map.of("name", procedure.name(), "code", procedure.code()));
            row.putAll(Map.of("class", procedure.procedureClass(), "criticality", procedure.criticality()));
            procedure.messages().forEach(m -> row.put(m.kind(), m.type().name().standard()));
            procedures.add(row);
        }
        assertEquals(Set.copyOf((List<?>) published.get("procedures")), procedures);
    }

    private static String ours(Type type) {
        if (type instanceof Type.Int number) {
            return text(number.min(), number.max(), number.extensible(), new TreeMap<>(number.named()));
        } else if (type instanceof Type.Enumerated values) {
            return text(values.values(), values.rootCount(), values.extensible());
        } else if (type instanceof Type.Str string) {
            return text(string.unitBits(), string.min(), string.max(), string.extensible());
        } else if (type instanceof Type.Sequence sequence) {
            return text("SEQUENCE", ours(sequence.fields()), sequence.rootCount(), sequence.extensible());
        } else if (type instanceof Type.Choice choice) {
            return text("CHOICE", ours(choice.fields()), choice.rootCount(), choice.extensible());
        } else if (type instanceof Type.SequenceOf list) {
            return text(list.min(), list.max(), ours(list.item()));
        } else if (type instanceof Type.Container container) {
            return text(
                    container.layout(),
                    container.ies().stream().map(ie -> ours(ie)).toList());
        }
        return type == Type.Simple.OID ? "OBJECT IDENTIFIER" : type.toString();
    }

    private static List<String> ours(List<Type.Field> fields) {
        return fields.stream()
                .map(f -> text(f.name(), f.optional(), ours(f.type())))
                .toList();
    }

    private static String ours(Type.Ie ie) {
        List<String> values = ie.values().stream()
                .map(v -> text(v.criticality(), ours(v.type())))
                .toList();
        return text(ie.id(), ie.name(), ie.presence(), values);
    }

    private static String theirs(Object reference) {
        Map<?, ?> type = (Map<?, ?>)
                (reference instanceof String ? ((Map<?, ?>) published.get("types")).get(reference) : reference);
        boolean extensible = type.get("extensible") != null && (Boolean) type.get("extensible");
        List<Object> members = new ArrayList<>(list(type, "root"));
        members.addAll(list(type, "additions"));
        int root = list(type, "root").size();
        Object min = Objects.requireNonNullElse(type.get("minSize"), 0);
        Object max = Objects.requireNonNullElse(type.get("maxSize"), -1);
        String kind = (String) type.get("kind");
        return switch (kind) {
            case "INTEGER" ->
                text(type.get("min"), type.get("max"), extensible, new TreeMap<>((Map<?, ?>)
                        Objects.requireNonNullElse(type.get("named"), Map.of())));
            case "ENUMERATED" -> text(members, root, extensible);
            case "BIT STRING" -> text(1, min, max, extensible);
            case "OCTET STRING" -> text(8, min, max, extensible);
            case "SEQUENCE", "CHOICE" ->
                text(kind, members.stream().map(f -> field((Map<?, ?>) f)).toList(), root, extensible);
            case "SEQUENCE OF", "PRIVATE IE CONTAINER" -> text(min, max, theirs(type.get("item")));
            case "IE CONTAINER" -> text("IES", ies(type));
            case "EXTENSION CONTAINER" -> text("EXTENSIONS", ies(type));
            case "IE PAIR CONTAINER" -> text("IE_PAIRS", ies(type));
            default -> kind;
        };
    }

    private static String field(Map<?, ?> field) {
        return text(field.get("name"), Boolean.TRUE.equals(field.get("optional")), theirs(field.get("type")));
    }

    private static List<String> ies(Map<?, ?> container) {
        List<String> ies = new ArrayList<>();
        for (Object row : list(container, "ies")) {
            Map<?, ?> ie = (Map<?, ?>) row;
            List<String> values = ie.containsKey("type")
                    ? List.of(text(ie.get("criticality"), theirs(ie.get("type"))))
                    : List.of(
                            text(ie.get("firstCriticality"), theirs(ie.get("firstType"))),
                            text(ie.get("secondCriticality"), theirs(ie.get("secondType"))));
            ies.add(text(ie.get("id"), ie.get("name"), ie.get("presence"), values));
        }
        return ies;
    }

    private static List<?> list(Map<?, ?> type, String key) {
        return (List<?>) Objects.requireNonNullElse(type.get(key), List.of());
    }

    private static String text(Object... parts) {
        return Arrays.toString(parts);
    }
}
