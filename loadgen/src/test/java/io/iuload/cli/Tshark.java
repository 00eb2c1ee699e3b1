package io.iuload.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What Wireshark makes of a capture, with no settings changed. */
final class Tshark {
    private Tshark() {}

    /** Whatever it finds malformed or remarks on, in any layer. */
    static Set<String> complaints(Path directory, String file) throws IOException, InterruptedException {
        return values(directory, file, "_ws.malformed", "_ws.expert.message");
    }

    /** All that these fields hold, in any frame. */
    static Set<String> values(Path directory, String file, String... fields) throws IOException, InterruptedException {
        Program tshark = new Program(
                directory,
                "",
                Stream.concat(
                                Stream.of("tshark", "-n", "-r", file, "-T", "fields"),
                                Stream.of(fields).flatMap(field -> Stream.of("-e", field)))
                        .toList());
        assertEquals(0, tshark.exitCode(), tshark.err());
        return Pattern.compile("[\t\n]")
                .splitAsStream(tshark.out())
                .filter(value -> !value.isEmpty())
                .collect(Collectors.toSet());
    }
}
