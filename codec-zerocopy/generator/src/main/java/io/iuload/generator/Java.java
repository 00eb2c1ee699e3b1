package io.iuload.generator;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds the helpers with which the generators write Java. */
final class Java {
    static final String PACKAGE = "io.iuload.ranap";
    static final ClassName DIRECT_BUFFER = ClassName.get("org.agrona", "DirectBuffer");
    static final ClassName MUTABLE_DIRECT_BUFFER = ClassName.get("org.agrona", "MutableDirectBuffer");

    private Java() {}

    static ClassName type(String simpleName) {
        return ClassName.get(PACKAGE, simpleName);
    }

    static ClassName decoder(Type.Constructed type) {
        return type(type.name().java() + "Decoder");
    }

    static ClassName encoder(Type.Constructed type) {
        return type(type.name().java() + "Encoder");
    }

    static String quote(String text) {
        return '"' + text + '"';
    }

    /** Begins a method whose body is the given lines. Empty lines are left out. */
    static MethodSpec.Builder method(String name, TypeName returns, String... body) {
        MethodSpec.Builder method = MethodSpec.methodBuilder(name).returns(returns);
        lines(body).lines().forEach(line -> method.addCode("$L\n", line));
        return method;
    }

    static MethodSpec.Builder override(String name, TypeName returns, String... body) {
        return method(name, returns, body).addAnnotation(Override.class);
    }

    static String lines(String... lines) {
        return lines(List.of(lines));
    }

    static String lines(List<String> lines) {
        return lines.stream().filter(line -> !line.isEmpty()).collect(Collectors.joining("\n"));
    }

    static String block(String head, String... body) {
        return head + " {\n" + lines(body).indent(4) + "}";
    }

    static String block(String head, List<String> body) {
        return block(head, lines(body));
    }

    static String quoteAll(Stream<String> texts) {
        return texts.map(Java::quote).collect(Collectors.joining(", ", "java.util.List.of(", ")"));
    }
}
