package io.iuload.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class HelpTest {
    static Stream<String> commands() {
        return Stream.concat(Stream.of(""), new CommandLine(Main.class).getSubcommands().keySet().stream());
    }

    @ParameterizedTest(name = "iuload {0}")
    @MethodSource("commands")
    void theHelpEndsWithAnExampleOfItsOwnCommandThatParses(String name) {
        CommandLine main = new CommandLine(Main.class);
        String help = main.getSubcommands().getOrDefault(name, main).getUsageMessage(CommandLine.Help.Ansi.OFF);
        assertTrue(help.contains("\nExample:\n"), help);
        String example = help.substring(help.indexOf("\nExample:\n") + "\nExample:\n".length());
        assertEquals(1, example.lines().count(), "a line that wraps cannot be pasted: " + example);
        assertTrue(example.startsWith("  iuload " + name), "give the command a footer of its own: " + example);

        List<String> words = List.of(example.replaceFirst(" > .*", "").strip().split(" "));
        main.parseArgs(words.subList(1, words.size()).toArray(String[]::new));
        words.stream()
                .filter(word -> word.startsWith("profiles/"))
                .forEach(profile -> assertTrue(Files.exists(Program.ROOT.resolve(profile)), profile));
    }
}
