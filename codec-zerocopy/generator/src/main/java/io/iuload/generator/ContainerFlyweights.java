package io.iuload.generator;

import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Generates the decoder and the encoder of a container of IEs, IE pairs or extensions. */
final class ContainerFlyweights implements Flyweights {
    private static final List<String> CRITICALITIES = List.of("reject", "ignore", "notify");

    private final Type.Container type;
    private final int valueCount;
    private final int minCount;
    private final String name;

    ContainerFlyweights(Type.Container type) {
        this.type = type;
        valueCount = type.layout() == Type.Layout.IE_PAIRS ? 2 : 1;
        minCount = type.layout() == Type.Layout.EXTENSIONS ? 1 : 0;
        name = Java.quote(type.name().standard());
    }

    static int ordinal(String criticality) {
        return CRITICALITIES.indexOf(criticality);
    }

    @Override
    public TypeSpec decoder() {
        DecoderClass decoder = valueCount == 2
                ? new DecoderClass(type, "PairContainerDecoder", "")
                : new DecoderClass(type, "ContainerDecoder", ", 1");
        List<String> cases = new ArrayList<>();
        List<String> jer = new ArrayList<>();
        List<String> required = new ArrayList<>();
        int known = 0;
        for (Type.Ie ie : type.ies()) {
            if (ie.mandatory()) {
                required.add("noteIfMissing(reader, present, %s, %s, %s);"
                        .formatted(known, ie.id(), ordinal(ie.values().get(0).criticality())));
            }
            List<String> reads = new ArrayList<>();
            for (int valueIndex = 0; valueIndex < valueCount; valueIndex++, known++) {
                Member member = member(ie, valueIndex);
                String store = "present = setKnown(reader, at, " + entry(valueIndex) + ", present, " + known + ", head"
                        + valueIndex + ", %s);";
                reads.add(member.readOpenType("contents" + valueIndex, store));
                decoder.optional(
                        member,
                        "(reader.get(at + 1) & 1L << " + known + ") != 0",
                        "reader.get(at + FIRST_VALUE + " + known + ")");
                jer.add(Java.block("case " + key(ie, valueIndex) + " ->", member.appendJer(member.method(), "")));
            }
            cases.add(Java.block("case " + ie.id() + " ->", reads));
        }
        List<String> each = new ArrayList<>();
        for (int valueIndex = 0; valueIndex < valueCount; valueIndex++) {
            each.add((valueIndex == 0 ? "int head0 = readHead(reader, " : "int head1 = readSecondHead(reader, head0, ")
                    + name + ");");
            each.add("long contents%1$s = readEntry(reader, %2$s, head%1$s, %3$s);"
                    .formatted(valueIndex, entry(valueIndex), name));
        }
        cases.add("default -> noteUnknown(reader, entry);");
        each.add(Java.block("switch (head0 >>> 2)", cases));
        decoder.read(List.of(
                "int at = readHeader(reader, %s, %s, %s, %s);".formatted(minCount, valueCount, known, name),
                "long present = 0;",
                "int entry = Per.start(reader.get(at));",
                "int end = entry + ENTRY * Per.length(reader.get(at));",
                Java.block("for (; entry < end; entry += " + valueCount + " * ENTRY)", each),
                "reader.set(at + 1, present);",
                Java.lines(required),
                "return at;"));
        decoder.select("at = (int) slot;", "cursor = 0;");
        decoder.add(layout());
        decoder.add(Java.override("appendKnown", TypeName.VOID, Java.block("switch (2 * id() + valueIndex)", jer))
                .addParameter(Java.type("JerWriter"), "out")
                .addParameter(int.class, "valueIndex"));
        return decoder.build();
    }

    @Override
    public TypeSpec encoder() {
        int end = Places.of(type) - 1;
        EncoderClass encoder = new EncoderClass(type, "ContainerEncoder", ", " + minCount + ", " + end);
        OptionalInt first = mandatoryFrom(0);
        encoder.begin(
                "beginContainer();",
                first.isPresent() ? "writer.requiredPlace = base + " + first.getAsInt() + ";" : "");
        List<String> entries = new ArrayList<>();
        encoder.name(end, "an IE of " + type.name().standard());
        List<String> jer = new ArrayList<>();
        for (int i = 0; i < type.ies().size(); i++) {
            Type.Ie ie = type.ies().get(i);
            String entry = addSetters(encoder, i);
            if (valueCount == 1) {
                entries.add(Java.block("case " + ie.id() + " ->", entry, "return true;"));
            }
            for (int valueIndex = 0; valueIndex < valueCount; valueIndex++) {
                Member member = member(ie, valueIndex);
                jer.add(Java.block(
                        "case " + key(ie, valueIndex) + " ->",
                        member.readJer(member.method(), "value"),
                        "return true;"));
            }
        }
        encoder.add(Java.override("beginKnownIe", TypeName.BOOLEAN, Java.block("switch (id)", entries), "return false;")
                .addParameter(int.class, "id"));
        encoder.add(unknownIe());
        encoder.add(layout());
        encoder.add(Java.override(
                        "readKnown",
                        TypeName.BOOLEAN,
                        Java.block("switch (id < 0 || id > 65535 ? -1 : 2 * id + valueIndex)", jer),
                        "return false;")
                .addParameter(int.class, "id")
                .addParameter(int.class, "valueIndex")
                .addParameter(Java.type("JerValue"), "value"));
        return encoder.build();
    }

    /** Returns the statement that begins the IE. */
    private String addSetters(EncoderClass encoder, int index) {
        Type.Ie ie = type.ies().get(index);
        int offset = Places.offset(type, index);
        int second = offset + Places.inOpenType(ie.values().get(0).type());
        OptionalInt next = mandatoryFrom(index + 1);
        String requiredPlace = next.isPresent() ? "requiredPlaceAfter(" + next.getAsInt() + ")" : "outerRequiredPlace";
        String entry = "beginIe(%s, %s, %s, %s, %s);"
                .formatted(
                        offset,
                        Places.offset(type, index + 1) - 1,
                        valueCount == 2 ? "base + " + second : requiredPlace,
                        ie.id(),
                        ordinal(ie.values().get(0).criticality()));
        encoder.setter(member(ie, 0), member(ie, 0).method(), offset, entry, true);
        if (valueCount == 2) {
            String secondEntry = Java.lines(
                    "writer.closeBefore(base + " + second + ");",
                    "enter(" + second + ", " + requiredPlace + ");",
                    "writeCriticality(" + ordinal(ie.values().get(1).criticality()) + ");");
            encoder.setter(member(ie, 1), member(ie, 1).method(), second, secondEntry, true);
        }
        return entry;
    }

    private MethodSpec.Builder unknownIe() {
        MethodSpec.Builder method = Java.method("unknownIe", Java.encoder(type), "beginUnknownIe(id);")
                .addJavadoc("Writes an IE from its encoding, after the IEs written so far.\n")
                .addModifiers(PUBLIC)
                .addParameter(int.class, "id");
        for (String suffix : valueCount == 2 ? List.of("1", "2") : List.of("")) {
            method.addParameter(Java.type("Criticality"), "criticality" + suffix)
                    .addParameter(Java.DIRECT_BUFFER, "source" + suffix)
                    .addParameter(int.class, "offset" + suffix)
                    .addParameter(int.class, "length" + suffix)
                    .addStatement("writeUnknownValue(criticality$1L, source$1L, offset$1L, length$1L)", suffix);
        }
        return method.addStatement("return this");
    }

    private OptionalInt mandatoryFrom(int index) {
        return IntStream.range(index, type.ies().size())
                .filter(i -> type.ies().get(i).mandatory())
                .map(i -> Places.offset(type, i))
                .findFirst();
    }

    private MethodSpec.Builder layout() {
        return Java.override("layout", Java.type("JerLayout"), "return JerLayout." + type.layout() + ";");
    }

    private Member member(Type.Ie ie, int valueIndex) {
        return Member.of(
                type,
                ie.values().get(valueIndex).name(),
                ie.values().get(valueIndex).type());
    }

    private static int key(Type.Ie ie, int valueIndex) {
        return 2 * ie.id() + valueIndex;
    }

    private static String entry(int valueIndex) {
        return valueIndex == 0 ? "entry" : "entry + ENTRY";
    }
}
