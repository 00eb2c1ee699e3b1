package io.iuload.iu;

import io.iuload.profile.YamlNode;
import java.util.List;
import java.util.stream.IntStream;

/** The names that profiles give to integrity and encryption algorithms. */
public final class Algorithms {
    public static final List<String> INTEGRITY = List.of("uia1", "uia2");
    public static final List<String> ENCRYPTION = List.of("uea0", "uea1", "uea2");
    public static final int NO_ENCRYPTION = 0;

    private Algorithms() {}

    /** Their numbers, in the order given. */
    public static int[] parse(YamlNode node, List<String> names) {
        return node.items(1, 16).stream()
                .mapToInt(item -> item.text().matches("\\d+")
                        ? item.integer(0, 15)
                        : names.indexOf(item.word("algorithm", names)))
                .toArray();
    }

    public static int mask(int[] algorithms) {
        return IntStream.of(algorithms).map(algorithm -> 1 << algorithm).reduce(0, (a, b) -> a | b);
    }
}
