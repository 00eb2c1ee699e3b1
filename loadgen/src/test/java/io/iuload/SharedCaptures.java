package io.iuload;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The public captures, which are other people's work and so lie outside the repository, in {@code ../shared}. Without
 * them a test is skipped, or fails where CI is set.
 */
public final class SharedCaptures {
    private static final Path SHARED = Path.of(System.getProperty("iuload.root"), "../shared");

    private SharedCaptures() {}

    /** By file, how often each message occurs. */
    public static Map<Path, Map<String, Integer>> expected() throws IOException {
        Path table = need("ranap/captures/expected.tsv");
        Map<Path, Map<String, Integer>> expected = new TreeMap<>();
        Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> line.split("\t"))
                .forEach(cells -> expected.computeIfAbsent(table.resolveSibling(cells[0]), file -> new TreeMap<>())
                        .merge(cells[2], Integer.valueOf(cells[3]), Integer::sum));
        return expected;
    }

    public static List<Path> withConnections() throws IOException {
        List<Path> files = new ArrayList<>();
        expected().forEach((file, counts) -> {
            if (counts.containsKey("InitialUE-Message")) {
                files.add(file);
            }
        });
        return files;
    }

    public static Path need(String name) {
        Path file = SHARED.resolve(name).normalize();
        assumeTrue(
                Files.exists(file) || System.getenv("CI") != null,
                "needs the public captures, but " + file + " is absent");
        return file;
    }
}
