package io.iuload;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** The runs that released versions wrote, which are kept compressed among the test resources. */
public final class StoredFormats {
    private StoredFormats() {}

    /** Makes a run directory of one, and returns where it is kept. */
    public static Path unpack(String name, Path run) throws IOException {
        Path stored = Path.of(System.getProperty("iuload.root"), "loadgen/src/test/resources", name);
        Path queue = Files.createDirectories(run.resolve("intervals"));
        try (Stream<Path> files = Files.list(stored.resolve("intervals"))) {
            for (Path file : files.toList()) {
                try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
                    Files.copy(in, queue.resolve(file.getFileName().toString().replace(".gz", "")));
                }
            }
        }
        Files.copy(stored.resolve("profile.yaml"), run.resolve("profile.yaml"));
        return stored;
    }
}
