package io.iuload;

import static org.junit.jupiter.api.Assertions.assertTrue;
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

    /** A program of another Debian release, which {@code .ci/run} unpacks with {@code lab/from-suite}. */
    public static Path peer(String name) {
        Path program = Path.of(System.getProperty("iuload.root"), "target/peers", name);
        String absent = program + " is missing; see .ci/run";
        assumeTrue(Files.isExecutable(program) || System.getenv("CI") != null, absent);
        assertTrue(Files.isExecutable(program), absent);
        return program;
    }

    public static void libusrsctp() {
        assumeTrue(
                Files.exists(Path.of("/usr/share/doc/libusrsctp2")) || System.getenv("CI") != null,
                "libusrsctp2 is not installed");
    }

    /** A guest kernel that has SCTP. */
    public static void guest() {
        Path script = Path.of(System.getProperty("iuload.root"), "../shared/lab/kernel-sctp");
        boolean possible =
                Files.exists(script) && System.getProperty("user.name").equals("root");
        assumeTrue(possible || System.getenv("CI") != null, "needs root and " + script);
    }
}
