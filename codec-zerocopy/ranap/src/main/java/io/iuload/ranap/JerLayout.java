package io.iuload.ranap;

import java.util.List;
import java.util.stream.Stream;

/** What the members of an IE are called in JER, by the kind of its container. */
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

    String criticality(int half) {
        return members.get(1 + 2 * half);
    }

    String value(int half) {
        return members.get(2 + 2 * half);
    }
}
