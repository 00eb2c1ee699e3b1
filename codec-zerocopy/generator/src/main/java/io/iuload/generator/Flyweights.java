package io.iuload.generator;

import com.palantir.javapoet.TypeSpec;
import java.util.List;

/** Generates the two classes of one type. */
interface Flyweights {
    TypeSpec decoder();

    TypeSpec encoder();

    default List<TypeSpec> both() {
        return List.of(decoder(), encoder());
    }
}
