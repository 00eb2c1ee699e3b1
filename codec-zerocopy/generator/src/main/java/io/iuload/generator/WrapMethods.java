package io.iuload.generator;

import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import java.util.List;

/** Builds the {@code wrap} methods of a root flyweight: for part of a buffer, for part of an array, and for an array. */
final class WrapMethods {
    private WrapMethods() {}

    static List<MethodSpec> ofDecoder(ClassName self, String... body) {
        return of(self, Java.DIRECT_BUFFER, "Checks and decodes the encoding that fills $L.\n", body);
    }

    static List<MethodSpec> ofEncoder(ClassName self, String... body) {
        return of(
                self,
                Java.MUTABLE_DIRECT_BUFFER,
                "Begins an encoding, which {@link #finish()} writes into $L.\n",
                body);
    }

    private static List<MethodSpec> of(ClassName self, ClassName buffer, String javadoc, String... body) {
        return List.of(
                ofRange(self, buffer, "buffer", body)
                        .addJavadoc(javadoc, "this part of the buffer")
                        .build(),
                ofRange(self, TypeName.get(byte[].class), "array", "return wrap(asBuffer(array), offset, length);")
                        .addJavadoc(javadoc, "this part of the array")
                        .build(),
                Java.method("wrap", self, "return wrap(array, 0, array.length);")
                        .addJavadoc(javadoc, "the array")
                        .addModifiers(PUBLIC)
                        .addParameter(byte[].class, "array")
                        .build());
    }

    private static MethodSpec.Builder ofRange(ClassName self, TypeName type, String name, String... body) {
        return Java.method("wrap", self, body)
                .addModifiers(PUBLIC)
                .addParameter(type, name)
                .addParameter(int.class, "offset")
                .addParameter(int.class, "length");
    }
}
