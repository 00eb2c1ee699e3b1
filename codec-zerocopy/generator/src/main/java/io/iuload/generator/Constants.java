package io.iuload.generator;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Generates the enumerations and named numbers of the schema's types, procedures, messages and IEs. */
final class Constants {
    private static final ClassName STRING = ClassName.get(String.class);

    private Constants() {}

    static TypeSpec enumerated(Type.Enumerated type) {
        ClassName self = Java.type(type.name().java());
        TypeSpec.Builder spec = named(self, "{@code " + type.name().standard() + "}, in wire order.", Map.of());
        type.values().forEach(value -> spec.addEnumConstant(Names.constant(value), arguments(Java.quote(value))));
        if (type.extensible()) {
            spec.addEnumConstant(
                    "UNKNOWN_ADDITION",
                    TypeSpec.anonymousClassBuilder("$S", "unknown")
                            .addJavadoc(
                                    "Stands for any value of a later release. It is encoded as the first of them.\n")
                            .build());
        }
        String index = type.extensible() ? "Math.min(index, " + type.values().size() + ")" : "index";
        return spec.addMethod(Java.method("of", self, "return VALUES[" + index + "];")
                        .addModifiers(STATIC)
                        .addParameter(int.class, "index")
                        .build())
                .build();
    }

    static TypeSpec numbers(String java, String doc, Map<String, ? extends Number> named) {
        TypeSpec.Builder spec = TypeSpec.classBuilder(java)
                .addJavadoc("$L\n", doc)
                .addModifiers(PUBLIC, FINAL)
                .addMethod(MethodSpec.constructorBuilder().addModifiers(PRIVATE).build());
        List<String> cases = new ArrayList<>();
        named.forEach((name, value) -> {
            spec.addField(FieldSpec.builder(int.class, Names.constant(name), PUBLIC, STATIC, FINAL)
                    .initializer("$L", value)
                    .build());
            cases.add("case " + value + " -> " + Java.quote(name) + ";");
        });
        cases.add("default -> Integer.toString(value);");
        return spec.addMethod(Java.method("nameOf", STRING, Java.block("return switch (value)", cases) + ";")
                        .addJavadoc("Returns the standard's name, or the number if it has none.\n")
                        .addModifiers(PUBLIC, STATIC)
                        .addParameter(int.class, "value")
                        .build())
                .build();
    }

    static TypeSpec procedureCodes(Schema schema) {
        Map<String, Integer> codes = new LinkedHashMap<>();
        schema.procedures().forEach(procedure -> codes.put(procedure.name(), procedure.code()));
        return numbers("ProcedureCode", "Holds the code of each elementary procedure.", codes);
    }

    static TypeSpec messageTypes(Schema schema) {
        ClassName self = Java.type("MessageType");
        Map<String, TypeName> properties = new LinkedHashMap<>();
        properties.put("kind", Java.type("MessageKind"));
        properties.put("procedureCode", TypeName.INT);
        TypeSpec.Builder spec = named(self, "Names the messages of all procedures.", properties);
        List<String> tables = new ArrayList<>();
        for (Schema.Procedure procedure : schema.procedures()) {
            for (Schema.Message message : procedure.messages()) {
                String constant = PduFlyweights.constant(message);
                String name = Java.quote(message.type().name().standard());
                String kind = "MessageKind." + Names.constant(message.kind());
                spec.addEnumConstant(constant, arguments(name + ", " + kind + ", " + procedure.code()));

                tables.add("case " + constant + " -> " + Java.quote(ieTable(message.type())) + ";");
            }
        }
        spec.addField(FieldSpec.builder(ArrayTypeName.of(self), "BY_CODE", PRIVATE, STATIC, FINAL)
                        .initializer("new MessageType[MessageKind.COUNT * 256]")
                        .build())
                .addStaticBlock(CodeBlock.builder()
                        .addStatement("java.util.Arrays.fill(BY_CODE, UNKNOWN)")
                        .beginControlFlow("for (int i = 0; i < UNKNOWN.ordinal(); i++)")
                        .addStatement(
                                "BY_CODE[MessageKind.COUNT * VALUES[i].procedureCode + VALUES[i].kind.ordinal()] = VALUES[i]")
                        .endControlFlow()
                        .build());
        tables.add("default -> \"\";");
        TypeName rows = ParameterizedTypeName.get(ClassName.get(List.class), Java.type("IeSpec"));
        spec.addMethod(Java.method("ies", rows, Java.block("return IeSpec.parse(switch (this)", tables) + ");")
                .addJavadoc("Returns a new list of the message's IEs and extensions, in sending order.\n")
                .addModifiers(PUBLIC)
                .build());

        return spec.addEnumConstant("UNKNOWN", arguments("\"unknown\", MessageKind.INITIATING_MESSAGE, -1"))
                .addMethod(Java.method(
                                "of",
                                self,
                                "return procedureCode < 0 || procedureCode > 255 ? UNKNOWN : BY_CODE[MessageKind.COUNT * procedureCode + kind.ordinal()];")
                        .addModifiers(PUBLIC, STATIC)
                        .addParameter(Java.type("MessageKind"), "kind")
                        .addParameter(int.class, "procedureCode")
                        .build())
                .addMethod(Java.method("at", self, "return VALUES[ordinal];")
                        .addModifiers(STATIC)
                        .addParameter(int.class, "ordinal")
                        .build())
                .build();
    }

    private static String ieTable(Type.Sequence message) {
        StringJoiner rows = new StringJoiner(" ");
        for (Type.Field field : message.fields()) {
            if (field.type() instanceof Type.Container container) {
                int extension = container.layout() == Type.Layout.EXTENSIONS ? 1 : 0;
                for (Type.Ie ie : container.ies()) {
                    int criticality =
                            ContainerFlyweights.ordinal(ie.values().get(0).criticality());
                    rows.add(Integer.toString(ie.id() << 4 | criticality << 2 | (ie.mandatory() ? 2 : 0) | extension));
                }
            }
        }
        return rows.toString();
    }

    /** Begins an enum whose constants print as the standard's names. */
    private static TypeSpec.Builder named(ClassName self, String doc, Map<String, TypeName> properties) {
        TypeSpec.Builder spec = TypeSpec.enumBuilder(self)
                .addJavadoc("$L\n", doc)
                .addModifiers(PUBLIC)
                .addField(FieldSpec.builder(ArrayTypeName.of(self), "VALUES", PRIVATE, STATIC, FINAL)
                        .initializer("values()")
                        .build())
                .addField(STRING, "standardName", PRIVATE, FINAL);
        MethodSpec.Builder constructor = MethodSpec.constructorBuilder()
                .addParameter(STRING, "standardName")
                .addStatement("this.standardName = standardName");
        properties.forEach((name, type) -> {
            constructor.addParameter(type, name).addStatement("this.$1L = $1L", name);
            spec.addField(type, name, PRIVATE, FINAL);
            spec.addMethod(Java.method(name, type, "return " + name + ";")
                    .addModifiers(PUBLIC)
                    .build());
        });
        return spec.addMethod(constructor.build())
                .addMethod(Java.override("toString", STRING, "return standardName;")
                        .addModifiers(PUBLIC)
                        .build());
    }

    private static TypeSpec arguments(String text) {
        return TypeSpec.anonymousClassBuilder("$L", text).build();
    }
}
