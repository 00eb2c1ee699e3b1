package io.iuload.generator;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Numbers the fields and ends of a type in sending order. An encoder checks the order of its calls by these numbers,
 * called places. A value's own place is 0, and its members follow. A value inside an open type is followed by a place
 * for the end of that open type.
 */
final class Places {
    private Places() {}

    static int of(Type type) {
        if (type instanceof Type.Sequence sequence) {
            // There is one place for unknown additions, and one for the end.
            return offset(
                            sequence.fields(),
                            sequence.rootCount(),
                            sequence.fields().size())
                    + 2;
        }
        if (type instanceof Type.Choice choice) {
            return offset(choice.fields(), choice.rootCount(), choice.fields().size()) + 1;
        }
        if (type instanceof Type.SequenceOf list) {
            // The list and its count come before the item. The ends of the items and of the list follow it.
            return 2 + of(list.item()) + 2;
        }
        if (type instanceof Type.Container container) {
            return offset(container, container.ies().size()) + 1;
        }
        return 1;
    }

    static int inOpenType(Type type) {
        return of(type) + 1;
    }

    static int offset(List<Type.Field> fields, int rootCount, int index) {
        return 1
                + IntStream.range(0, index)
                        .map(i -> of(fields.get(i).type()) + (i < rootCount ? 0 : 1))
                        .sum();
    }

    static int offset(Type.Container container, int index) {
        return 1
                + container.ies().subList(0, index).stream()
                        .flatMap(ie -> ie.values().stream())
                        .mapToInt(value -> inOpenType(value.type()))
                        .sum();
    }
}
