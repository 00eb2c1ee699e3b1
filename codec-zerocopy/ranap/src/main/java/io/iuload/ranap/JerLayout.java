package io.iuload.ranap;

import java.util.List;
import java.util.stream.Stream;

/** Gives the JER names of an IE's members, for each kind of container. */
enum JerLayout {
    IES("criticality", "value"),
    EXTENSIONS("criticality", "extensionValue"),
    IE_PAIRS("firstCriticality", "firstValue", "secondCriticality", "secondValue");

    @SuppressWarnings("ImmutableEnumChecker") // Stream.toList() is unmodifiable.
    private final List<String> members;

    JerLayout(String... names) {
        members = Stream.concat(Stream.of("id"), Stream.of(names)).toList();
    }

    List<String> members() {
        return members;
    }

    int valueCount() {
        return members.size() / 2;
    }

    String criticality(int valueIndex) {
        return members.get(1 + 2 * valueIndex);
    }

    String value(int valueIndex) {
        return members.get(2 + 2 * valueIndex);
    }
}
