package io.iuload.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
        return Pattern.compile("[\t\n]")
                .splitAsStream(print(directory, file, List.of(), fields))
                .filter(value -> !value.isEmpty())
                .collect(Collectors.toSet());
    }

    /** These fields of each frame, with spaces between them. */
    static Set<String> lines(Path directory, String file, List<String> options, String... fields)
            throws IOException, InterruptedException {
        return print(directory, file, options, fields)
                .lines()
                .map(line -> line.strip().replace('\t', ' '))
                .collect(Collectors.toSet());
    }

    private static String print(Path directory, String file, List<String> options, String... fields)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("tshark", "-n", "-r", file, "-T", "fields"));
        command.addAll(options);
        Stream.of(fields).forEach(field -> command.addAll(List.of("-e", field)));
        Program tshark = new Program(directory, "", command);
        assertEquals(0, tshark.exitCode(), tshark.err());
        return tshark.out();
    }
}
