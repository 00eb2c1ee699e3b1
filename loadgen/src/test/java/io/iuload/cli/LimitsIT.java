package io.iuload.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Input beyond a limit is refused in one line that names the limit, within a small heap. */
class LimitsIT {
    private static final String FLOW = "flows: {f: {steps: [page]}}\n";

    @TempDir
    Path directory;

    static Stream<Arguments> inputs() {
        String aliases = IntStream.range(1, 30)
                .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                .collect(Collectors.joining("", "a0: &a0 x\n", ""));
        return Stream.of(
                Arguments.of("check /dev/zero", "", "a profile may have 64 MB at most"),
                Arguments.of("check input", "a: " + "[".repeat(900_000), "may be nested 64 deep at most"),
                Arguments.of("check input", aliases, "may have 2,000,000 values at most"),
                Arguments.of("check input", "#".repeat(1_000_001), "a line may have 1,000,000 characters at most"),
                Arguments.of(
                        "check input",
                        FLOW + "load:\n" + "- {steps: 1..999, by: 1, each: 1s}\n".repeat(999),
                        "may have 50,000 phases at most"),
                Arguments.of("encode /dev/zero", "", "line 1: a line may have 16,000,000 characters at most"),
                Arguments.of("encode input", "[".repeat(100_000), "line 1: JSON may be nested 100 deep"),
                Arguments.of("record input", "time,voice-call\n" + "1\n".repeat(5_000_000), "5,000,000 lines"),
                Arguments.of(
                        "run input --out out",
                        FLOW + "load: {rate: 1/s, for: 1s}\nmax-ues: 16M",
                        "input:3:10: not enough memory: room for 16,000,000 UEs needs "));
    }

    @ParameterizedTest(name = "{0}: {2}")
    @MethodSource("inputs")
    void isRefused(String arguments, String input, String message) throws Exception {
        Files.writeString(directory.resolve("input"), input);
        List<String> command = new ArrayList<>(List.of(
                "env",
                "IULOAD_JAVA_OPTS=-Xmx256m",
                Program.ROOT.resolve("iuload").toString()));
        command.addAll(List.of(arguments.split(" ")));
        try (Program program = new Program(directory, "", command)) {
            String error = program.err().replaceAll("(?m)^warning: .*\n", "");

            assertTrue(error.contains(message) && error.lines().count() == 1, error);
            assertEquals(Main.BAD_INPUT, program.exitCode());
            assertFalse(Files.exists(directory.resolve("out/intervals")));
        }
    }
}
