package io.iuload.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The targets by name, and what Jazzer calls. {@code bench/fuzz} runs it. */
public final class Fuzzer {
    static final Map<String, Supplier<Target>> TARGETS = new TreeMap<>(Map.of(
            "profile", ProfileTarget::new,
            "jer", JerTarget::new,
            "nas", NasTarget::new,
            "csv", CsvTarget::new,
            "user-plane", UserPlaneTarget::new,
            "m3ua", M3uaTarget::new,
            "sccp", SccpTarget::new,
            "capture", CaptureTarget::new,
            "per", PerTarget::new));

    private static @Nullable Target target;

    private Fuzzer() {}

    /** Takes the target's name, and the directory that its seeds are to be added to. */
    public static void fuzzerInitialize(String[] arguments) throws IOException {
        target = TARGETS.get(arguments[0]).get();
        int count = 0;
        for (byte[] seed : target.seeds()) {
            // Jazzer instruments classes as they load, and would take that time for a hang on the first input.
            target.read(seed);
            Files.write(Path.of(arguments[1], "seed-" + count++), seed);
        }
        for (Path finding : findings(arguments[0])) {
            Files.write(Path.of(arguments[1], "seed-" + count++), Files.readAllBytes(finding));
        }
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        target.read(input);
    }

    /** Inputs that once showed a fault. */
    static List<Path> findings(String name) throws IOException {
        return Inputs.files("loadgen/src/test/resources/findings/" + name);
    }
}
