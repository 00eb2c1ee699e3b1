package io.iuload.generator;

import static java.util.Objects.requireNonNull;
import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Generates the decoder and the encoder of RANAP-PDU, with a method for each message. */
final class PduFlyweights implements Flyweights {
    private static final ClassName MESSAGE_TYPE = Java.type("MessageType");
    private static final String NO_MESSAGE = "default -> throw new IllegalArgumentException(\"not a known message\");";

    private final List<Schema.Procedure> procedures;

    PduFlyweights(Schema schema) {
        procedures = schema.procedures();
    }

    @Override
    public TypeSpec decoder() {
        ClassName self = Java.type("RanapPduDecoder");
        TypeSpec.Builder spec = root(self, "PduDecoder", "Decodes")
                .addMethods(WrapMethods.ofDecoder(self, "read(buffer, offset, length);", "return this;"));
        for (Schema.Procedure procedure : procedures) {
            for (Schema.Message message : procedure.messages()) {
                ClassName type = Java.decoder(message.type());
                String body = "return ((%1$s) flyweight(MessageType.%2$s)).select(slotOf(MessageType.%2$s));"
                        .formatted(type.simpleName(), constant(message));
                spec.addMethod(Java.method(method(message), type, body)
                        .addModifiers(PUBLIC)
                        .build());
            }
        }
        Function<Schema.Message, String> name =
                message -> Java.decoder(message.type()).simpleName();
        ClassName decoder = Java.type("Decoder");
        return spec.addMethod(byType("readMessage", TypeName.LONG, m -> name.apply(m) + ".read(reader)")
                        .build())
                .addMethod(byType("create", decoder, m -> "new " + name.apply(m) + "(reader)")
                        .build())
                .addMethod(byType("message", decoder, m -> method(m) + "()").build())
                .build();
    }

    @Override
    public TypeSpec encoder() {
        ClassName self = Java.type("RanapPduEncoder");
        TypeSpec.Builder spec = root(self, "PduEncoder", "Encodes");
        spec.addMethods(WrapMethods.ofEncoder(self, "start(buffer, offset, length);", "beginPdu();", "return this;"));
        Map<String, String> constructors = new HashMap<>();
        Map<Integer, String> names = new TreeMap<>();
        int offset = 1;
        for (Schema.Procedure procedure : procedures) {
            for (Schema.Message message : procedure.messages()) {
                spec.addMethod(begin(procedure, message, offset));
                constructors.put(
                        constant(message),
                        "new " + Java.encoder(message.type()).simpleName() + "(writer, " + offset + ")");
                names.put(offset, message.type().name().standard());
                offset += Places.inOpenType(message.type());
            }
        }
        names.put(offset, "the message of RANAP-PDU");
        ClassName encoder = Java.type("Encoder");
        return spec.addMethod(MethodSpec.constructorBuilder()
                        .addModifiers(PUBLIC)
                        .addStatement("super($L)", offset)
                        .build())
                .addMethod(byType("create", encoder, m -> requireNonNull(constructors.get(constant(m))))
                        .build())
                .addMethod(byType("message", encoder, m -> method(m) + "()")
                        .addModifiers(PUBLIC)
                        .build())
                .addMethod(EncoderClass.nameOf(names).build())
                .build();
    }

    private static MethodSpec begin(Schema.Procedure procedure, Schema.Message message, int offset) {
        ClassName type = Java.encoder(message.type());
        int criticality = ContainerFlyweights.ordinal(procedure.criticality());
        return Java.method(
                        method(message),
                        type,
                        "beginMessage(%s, %s, %s, %s);"
                                .formatted(offset, Schema.KINDS.indexOf(message.kind()), procedure.code(), criticality),
                        "writer.openUntil(" + (offset + Places.of(message.type())) + ");",
                        "return ((%s) flyweight(MessageType.%s)).begin();"
                                .formatted(type.simpleName(), constant(message)))
                .addModifiers(PUBLIC)
                .build();
    }

    private static TypeSpec.Builder root(ClassName self, String superclass, String verb) {
        return TypeSpec.classBuilder(self)
                .addJavadoc("$L any RANAP message. Keep one for each thread.\n", verb)
                .addModifiers(PUBLIC, FINAL)
                .superclass(Java.type(superclass));
    }

    private MethodSpec.Builder byType(String name, TypeName returns, Function<Schema.Message, String> result) {
        Stream<String> cases = procedures.stream()
                .flatMap(procedure -> procedure.messages().stream())
                .map(message -> "case " + constant(message) + " -> " + result.apply(message) + ";");
        String body = Java.block(
                "return switch (type)",
                Stream.concat(cases, Stream.of(NO_MESSAGE)).toList());
        return Java.override(name, returns, body + ";").addParameter(MESSAGE_TYPE, "type");
    }

    static String constant(Schema.Message message) {
        return Names.constant(message.type().name().standard());
    }

    private static String method(Schema.Message message) {
        return Names.lowerCamel(message.type().name().standard());
    }
}
