package io.iuload;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** What a test needs from the machine. Without it the test is skipped, or fails where CI is set. */
public final class Needs {
    private Needs() {}

    public static Path program(String name) {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(":"))
                .map(directory -> Path.of(directory, name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent() || System.getenv("CI") != null, name + " is not installed");
        return found.orElseThrow(() -> new AssertionError(name + " is not installed"));
    }

    /** A guest kernel that has SCTP. */
    public static void guest() {
        Path script = Path.of(System.getProperty("iuload.root"), "../shared/lab/kernel-sctp");
        boolean possible =
                Files.exists(script) && System.getProperty("user.name").equals("root");
        assumeTrue(possible || System.getenv("CI") != null, "needs root and " + script);
    }
}
