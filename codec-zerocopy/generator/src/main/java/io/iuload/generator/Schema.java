package io.iuload.generator;

import java.util.List;
import java.util.Map;

/** Holds the whole protocol. {@code declarations} has every type that gets a class, including the inline ones. */
record Schema(
        List<Procedure> procedures, Map<String, Integer> ieIds, Map<String, Type> types, List<Type> declarations) {
    static final List<String> KINDS =
            List.of("initiatingMessage", "successfulOutcome", "unsuccessfulOutcome", "outcome");

    record Procedure(String name, int code, int procedureClass, String criticality, List<Message> messages) {}

    record Message(String kind, Type.Sequence type) {}
}
