package io.iuload.generator;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Builds the encoder of one constructed type. */
final class EncoderClass {
    private final ClassName self;
    private final TypeSpec.Builder spec;
    private final Map<Integer, String> names = new TreeMap<>();

    /**
     * {@code superArguments} are the superclass's arguments after the writer and the base, each with a comma before it.
     */
    EncoderClass(Type.Constructed type, String superclass, String superArguments) {
        self = Java.encoder(type);
        spec = TypeSpec.classBuilder(self)
                .addJavadoc(
                        "Encodes {@code $L}. It is not thread-safe.\n",
                        type.name().standard())
                .addModifiers(PUBLIC, FINAL)
                .superclass(Java.type(superclass))
                .addMethod(MethodSpec.constructorBuilder()
                        .addParameter(Java.type("PerWriter"), "writer")
                        .addParameter(int.class, "base")
                        .addStatement("super(writer, base$L)", superArguments)
                        .build());
        if (!type.name().inline()) {
            spec.addMethod(MethodSpec.constructorBuilder()
                    .addModifiers(PUBLIC)
                    .addStatement("this(new PerWriter(), 0)")
                    .build());
            spec.addMethods(WrapMethods.ofEncoder(self, "start(buffer, offset, length);", "return begin();"));
        }
    }

    /**
     * Returns code that closes the values which end before the offset. It is repeated at each place that needs it, so
     * that the JIT profiles each place separately. At most places there is never anything to close.
     */
    static String closeBefore(int offset) {
        return Java.block(
                "if (writer.requiredPlace < base + " + offset + ")", "writer.closeBefore(base + " + offset + ");");
    }

    static MethodSpec.Builder nameOf(Map<Integer, String> names) {
        List<String> cases = new ArrayList<>();
        names.forEach((offset, name) -> cases.add("case " + offset + " -> " + Java.quote(name) + ";"));
        cases.add("default -> null;");
        String body = names.isEmpty() ? "return null;" : Java.block("return switch (offset)", cases) + ";";
        return Java.override("nameOf", ClassName.get(String.class), body).addParameter(int.class, "offset");
    }

    void begin(String... body) {
        add(Java.method("begin", self, Java.lines(body), "return this;"));
    }

    void readJer(String... body) {
        add(Java.override("readJer", TypeName.VOID, body).addParameter(Java.type("JerValue"), "value"));
    }

    void name(int offset, String name) {
        names.put(offset, name);
    }

    /** Adds the method for the member at that place. {@code entry} is what must come before its value. */
    void setter(Member member, String method, int offset, String entry, boolean inOpenType) {
        name(offset, member.path());
        Type type = member.type();
        if (type instanceof Type.Constructed child) {
            spec.addField(FieldSpec.builder(Java.encoder(child), method + "Encoder", PRIVATE, FINAL)
                    .initializer("new $T(writer, base + $L)", Java.encoder(child), offset)
                    .build());
            String open = inOpenType ? "writer.openUntil(base + " + (offset + Places.of(type)) + ");" : "";
            add(Java.method(method, Java.encoder(child), entry, open, "return " + method + "Encoder.begin();")
                    .addJavadoc("{@code $L}\n", member.path())
                    .addModifiers(PUBLIC));
            return;
        }
        String write = member.coding().write();
        if (inOpenType && type != Type.Simple.OPAQUE) {
            write = Java.lines("int start = writer.beginOpenType();", write, "writer.endOpenType(start);");
        }
        boolean hidden = type instanceof Type.Enumerated values && !values.extensible();
        add(Java.method(member.codingMethod(method), self, entry, write, "return this;")
                .addJavadoc("{@code $L}\n", member.path())
                .addParameters(member.coding().parameters())
                .addModifiers(hidden ? PRIVATE : PUBLIC));
        if (type instanceof Type.Enumerated values) {
            add(Java.method(method, self, "return " + member.codingMethod(method) + "(value.ordinal());")
                    .addParameter(Java.type(values.name().java()), "value")
                    .addModifiers(PUBLIC));
        }
    }

    void unknownAddition(int end, int known, String name) {
        String call = "writeUnknownAddition(%s, %s, number, source, offset, length, %s);".formatted(end, known, name);
        add(Java.method("unknownAddition", self, call, "return this;")
                .addJavadoc(
                        "Writes an extension addition of a later release. Numbers start at 0 and include known ones.\n")
                .addModifiers(PUBLIC)
                .addParameter(int.class, "number")
                .addParameters(Coding.slice("offset", "length")));
    }

    static String readUnknownAddition(String name) {
        return "unknownAddition(JerValue.additionNumber(%s), %s);"
                .formatted(name, Coding.OCTETS_FROM_JER.formatted("value.member(" + name + ")"));
    }

    void add(MethodSpec.Builder method) {
        spec.addMethod(method.build());
    }

    TypeSpec build() {
        return spec.addMethod(nameOf(names).build()).build();
    }
}
