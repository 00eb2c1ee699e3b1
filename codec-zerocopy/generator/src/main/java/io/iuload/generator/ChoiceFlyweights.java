package io.iuload.generator;

import com.palantir.javapoet.TypeSpec;
import java.util.ArrayList;
import java.util.List;

/** Generates the decoder and the encoder of a CHOICE. */
final class ChoiceFlyweights implements Flyweights {
    private final Type.Choice type;
    private final List<Member> members;
    private final int root;
    private final Range index;
    private final String name;

    ChoiceFlyweights(Type.Choice type) {
        this.type = type;
        members = type.fields().stream()
                .map(field -> Member.of(type, field.name(), field.type()))
                .toList();
        root = type.rootCount();
        index = new Range(0, root - 1L);
        name = Java.quote(type.name().standard());
    }

    @Override
    public TypeSpec decoder() {
        DecoderClass decoder = new DecoderClass(type, "ChoiceDecoder", ", " + root + ", " + members.size());
        String store = "reader.set(at + 1, %s);";
        String contents = "reader.readOpenType(" + name + ")";
        List<String> cases = new ArrayList<>();
        List<String> jer = new ArrayList<>();
        for (int i = 0; i < members.size(); i++) {
            Member member = members.get(i);
            cases.add(Java.block(
                    "case " + i + " ->",
                    i < root ? store.formatted(member.read()) : member.readOpenType(contents, store)));
            decoder.optional(member, "index() == " + i, "reader.get(at + 1)");
            jer.add(Java.block(
                    "if (" + member.has() + ")",
                    "out.name(" + Java.quote(member.name()) + ");",
                    member.appendJer(member.method(), "")));
        }
        cases.add("default -> " + store.formatted(contents));
        String readIndex = type.extensible()
                ? "reader.readIndex(%s, %s, %s, %s)".formatted(index.width(), root, members.size(), name)
                : index.read(name);
        decoder.read(List.of(
                "int at = reader.reserve(2);",
                "int index = (int) " + readIndex + ";",
                "reader.set(at, index);",
                Java.block("switch (index)", cases),
                "return at;"));
        decoder.select("at = (int) slot;");
        decoder.appendJer("out.beginObject();", Java.lines(jer), "appendUnknownAdditions(out);", "out.endObject();");
        return decoder.build();
    }

    @Override
    public TypeSpec encoder() {
        EncoderClass encoder = new EncoderClass(type, "ChoiceEncoder", "");
        int end = Places.of(type) - 1;
        int width = index.width() + (type.extensible() ? 1 : 0);
        encoder.begin("beginChoice(" + end + ");");
        encoder.name(end, "an alternative of " + type.name().standard());
        List<String> cases = new ArrayList<>();
        for (int i = 0; i < members.size(); i++) {
            Member member = members.get(i);
            int offset = Places.offset(type.fields(), root, i);
            String selector = i < root
                    ? "writer.put(" + i + ", " + width + ");"
                    : "writer.writeAdditionNumber(" + (i - root) + ", 0, " + name + ");";
            encoder.setter(member, member.method(), offset, "choose(" + offset + ");\n" + selector, i >= root);
            cases.add(Java.block(
                    "case " + Java.quote(member.name()) + " ->",
                    member.readJer(member.method(), "value.member(name)")));
        }
        if (type.extensible()) {
            encoder.unknownAddition(end, members.size() - root, name);
            cases.add("default -> " + EncoderClass.readUnknownAddition("name"));
        }
        String names = Java.quoteAll(members.stream().map(Member::name));
        encoder.readJer(
                "String name = value.alternative(" + names + ", " + type.extensible() + ");",
                Java.block("switch (name)", cases));
        return encoder.build();
    }
}
