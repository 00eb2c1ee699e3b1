package io.iuload;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** What a test needs from the machine. Without it the test is skipped, or fails where CI is set. */
public final class Needs {
    /** The tag of tests that need root, a guest or a {@link #peer}. Only the Maven profile of this name runs them. */
    public static final String LAB = "lab";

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

    /** Root, which a guest kernel and a namespace both need. */
    public static void root() {
        boolean root = System.getProperty("user.name").equals("root");
        assumeTrue(root || System.getenv("CI") != null, "needs root");
        assertTrue(root, "needs root");
    }

    /** A guest kernel that has SCTP, which {@code lab/kernel-sctp} boots. */
    public static void guest() {
        root();
        program("linux.uml");
    }
}
