package io.iuload.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A program that a test started, with its output in files. Closing it ends it. */
final class Program implements AutoCloseable {
    static final Path ROOT = Path.of(System.getProperty("iuload.root"));

    private static final Duration TIMEOUT = Duration.ofMinutes(5);
    private static final int SIGINT = 2;

    private final Process process;
    private final Path out;
    private final Path err;

    Program(Path directory, String input, List<String> command) throws IOException {
        out = Files.createTempFile(directory, "out", ".txt");
        err = Files.createTempFile(directory, "err", ".txt");
        process = new ProcessBuilder(withDefaultSigint(command))
                .directory(directory.toFile())
                .redirectInput(Files.writeString(Files.createTempFile(directory, "in", ".txt"), input)
                        .toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
    }

    /**
     * A shell starts a background job with SIGINT ignored. Every descendant inherits that, and a JVM then installs no
     * handler, so a test would wait in vain for the effect of its signal. {@code env} restores the default action.
     */
    private static List<String> withDefaultSigint(List<String> command) throws IOException {
        Path status = Path.of("/proc/self/status");
        boolean ignored = Files.exists(status)
                && Files.readAllLines(status).stream()
                        .filter(line -> line.startsWith("SigIgn:"))
                        .anyMatch(line -> new BigInteger(
                                        line.substring("SigIgn:".length()).strip(), 16)
                                .testBit(SIGINT - 1));
        return ignored
                ? Stream.concat(Stream.of("env", "--default-signal=INT"), command.stream())
                        .toList()
                : command;
    }

    static Program iuload(Path directory, String arguments) throws IOException {
        return iuload(directory, arguments, "");
    }

    static Program iuload(Path directory, String arguments, String input) throws IOException {
        return new Program(
                directory,
                input,
                Stream.concat(Stream.of(ROOT.resolve("iuload").toString()), Stream.of(arguments.split(" ")))
                        .toList());
    }

    int exitCode() throws InterruptedException {
        if (!process.waitFor(TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
            close();
            throw new AssertionError(process.info() + " did not end");
        }
        return process.exitValue();
    }

    String out() throws IOException, InterruptedException {
        exitCode();
        return Files.readString(out);
    }

    String err() throws IOException, InterruptedException {
        exitCode();
        return Files.readString(err);
    }

    String errSoFar() throws IOException {
        return Files.readString(err);
    }

    /** Until standard error has that text. */
    Program await(String text) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        while (!Files.readString(err).contains(text)) {
            assertTrue(process.isAlive() && System.nanoTime() < deadline, Files.readString(err));
            Thread.sleep(20);
        }
        return this;
    }

    void signal(String name) throws IOException, InterruptedException {
        assertEquals(
                0,
                new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor());
    }

    static int freePort() throws IOException {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        }
    }

    /** A value of a JSON document, by a path such as "flows.planned". */
    static Object at(String json, String path) throws IOException {
        Object value = JSON.std.anyFrom(json);
        for (String key : path.split("\\.")) {
            value = ((Map<?, ?>) value).get(key);
        }
        return value;
    }

    static long number(String json, String path) throws IOException {
        return ((Number) at(json, path)).longValue();
    }

    @Override
    public void close() {
        // Asking first lets a guest take its network namespace down.
        process.destroy();
        process.onExit().completeOnTimeout(process, 20, TimeUnit.SECONDS).join().destroyForcibly();
    }
}
