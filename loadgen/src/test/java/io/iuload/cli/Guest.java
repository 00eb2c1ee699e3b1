package io.iuload.cli;

import io.iuload.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A guest kernel that has SCTP, at 198.51.100.2, and the network namespace that it is joined to, at 198.51.100.1. */
final class Guest {
    static final String IULOAD = "'" + Program.ROOT.resolve("iuload") + "'";

    private static final Path BOOT = Program.ROOT.resolve("lab/kernel-sctp");

    private final Path directory;
    private final String namespace = "iuload" + Long.toHexString(System.nanoTime() & 0xFFFFFF);

    Guest(Path directory) {
        Needs.guest();
        this.directory = directory;
    }

    /** The shell command that runs the main method of a class of the tests. */
    static String java(Class<?> main) {
        return "'" + Path.of(System.getProperty("java.home"), "bin/java")
                + "' -XX:TieredStopAtLevel=1 -XX:+UseSerialGC --add-opens java.base/sun.nio.ch=ALL-UNNAMED"
                + " --add-exports java.base/jdk.internal.misc=ALL-UNNAMED -cp '"
                + System.getProperty("java.class.path") + "' " + main.getName();
    }

    /** Boots it for one shell command, with all its output on standard error. The first line is "booted". */
    Program inside(String command) throws IOException {
        Path script = Files.writeString(directory.resolve("guest.sh"), "echo booted\nexec " + command + "\n");
        return new Program(
                directory,
                "",
                List.of(
                        "sh",
                        "-c",
                        "exec \"$0\" --timeout 240 --netns " + namespace + " bash \"$1\" >&2",
                        BOOT.toString(),
                        script.toString()));
    }

    /** Runs a shell command in the namespace, which exists while the guest does. */
    Program outside(String command) throws IOException {
        return new Program(directory, "", List.of("sh", "-c", "exec ip netns exec " + namespace + " " + command));
    }
}
