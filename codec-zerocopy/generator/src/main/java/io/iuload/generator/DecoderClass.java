package io.iuload.generator;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import java.util.List;

/** Builds the decoder of one constructed type. */
final class DecoderClass {
    private final ClassName self;
    private final TypeSpec.Builder spec;

    /** {@code superArguments} are the superclass's arguments after the reader, each with a comma before it. */
    DecoderClass(Type.Constructed type, String superclass, String superArguments) {
        self = Java.decoder(type);
        String name = Java.quote(type.name().standard());
        spec = TypeSpec.classBuilder(self)
                .addJavadoc(
                        "Decodes {@code $L}. It is not thread-safe.\n",
                        type.name().standard())
                .addModifiers(PUBLIC, FINAL)
                .superclass(Java.type(superclass))
                .addMethod(MethodSpec.constructorBuilder()
                        .addParameter(Java.type("PerReader"), "parentReader")
                        .addStatement("super(parentReader$L)", superArguments)
                        .build());
        if (!type.name().inline()) {
            spec.addMethod(MethodSpec.constructorBuilder()
                    .addModifiers(PUBLIC)
                    .addStatement("this(null)")
                    .build());
            spec.addMethods(WrapMethods.ofDecoder(
                    self,
                    "begin(buffer, offset, length, " + name + ");",
                    "long slot = read(reader);",
                    "reader.end(" + name + ");",
                    "return select(slot);"));
        }
    }

    void read(List<String> body) {
        String text = Java.lines(body);
        add(Java.method("read", TypeName.LONG, text.contains("outer = ") ? "long outer;" : "", text)
                .addModifiers(STATIC)
                .addParameter(Java.type("PerReader"), "reader"));
    }

    void select(String... body) {
        add(Java.method("select", self, Java.lines(body), "return this;").addParameter(long.class, "slot"));
    }

    void appendJer(String... body) {
        add(Java.override("appendJer", TypeName.VOID, body).addParameter(Java.type("JerWriter"), "out"));
    }

    /** Adds the accessor and the {@code has} method of a member that may be absent. */
    void optional(Member member, String present, String slot) {
        add(Java.method("has" + Names.upperCamel(member.name()), TypeName.BOOLEAN, "return " + present + ";")
                .addModifiers(PUBLIC));
        String guard = Java.block("if (!" + member.has() + ")", "throw reader.absent(" + member.literal() + ");");
        accessor(member, member.method(), "", guard, slot);
    }

    /** Adds an accessor, and returns its type. {@code index} names its parameter, if it has one. */
    TypeName accessor(Member member, String method, String index, String guard, String slot) {
        Type type = member.type();
        if (type == Type.Simple.NULL) {
            return TypeName.VOID;
        }
        TypeName returns = type instanceof Type.Constructed child
                ? Java.decoder(child)
                : member.coding().valueType();
        String value;
        if (returns.isPrimitive()) {
            value = member.coding().fromSlot().formatted(slot);
        } else {
            spec.addField(FieldSpec.builder(returns, method + "View", PRIVATE, FINAL)
                    .initializer("new $T(reader)", returns)
                    .build());
            value = method + "View.select(" + slot + ")";
        }
        boolean hidden = type instanceof Type.Enumerated values && !values.extensible();
        add(indexed(Java.method(member.codingMethod(method), returns, guard, "return " + value + ";"), index)
                .addJavadoc("{@code $L}\n", member.path())
                .addModifiers(hidden ? PRIVATE : PUBLIC));
        if (type instanceof Type.Enumerated values) {
            String java = values.name().java();
            returns = Java.type(java);
            String body = "return %s.of(%s(%s));".formatted(java, member.codingMethod(method), index);
            add(indexed(Java.method(method, returns, body), index).addModifiers(PUBLIC));
        }
        return returns;
    }

    private static MethodSpec.Builder indexed(MethodSpec.Builder method, String index) {
        return index.isEmpty() ? method : method.addParameter(int.class, index);
    }

    void add(MethodSpec.Builder method) {
        spec.addMethod(method.build());
    }

    TypeSpec build() {
        return spec.build();
    }
}
