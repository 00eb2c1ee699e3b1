package io.iuload.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** A reader can follow every link of the manual, and copy every whole profile. {@code ArchiveIT} covers the archive. */
class ManualTest {
    @TempDir
    Path directory;

    @Test
    void noLinkIsDead() throws IOException {
        assertEquals(List.of(), MarkdownPage.findDeadLinks(Program.ROOT));
    }

    @Test
    void aLinkIsDeadIfItsFileOrHeadingIsMissingOrItLeavesTheRoot() throws IOException {
        Path root = Files.createDirectories(directory.resolve("root/docs")).getParent();
        Files.writeString(directory.resolve("outside.md"), "");
        Files.writeString(root.resolve("docs/a.md"), """
                # 1. The `network` section
                ## Twice
                ## Twice
                ```sh
                # comment [in a block](ignored.md)
                ```
                [up](../README.md) [here](#twice-1) [comment](#comment) `[in a span](ignored.md)`
                """);
        Files.writeString(root.resolve("README.md"), """
                [`a`](docs/a.md#1-the-network-section) [directory](docs) [web](https://example.org/b.md)
                [heading](docs/a.md#twice-2) ![file](docs/b.png) [outside](../outside.md)
                """);
        assertEquals(
                List.of(
                        "README.md -> docs/a.md#twice-2",
                        "README.md -> docs/b.png",
                        "README.md -> ../outside.md",
                        "docs/a.md -> #comment"),
                MarkdownPage.findDeadLinks(root));
    }

    /** A YAML block is a whole profile if it has the top-level key {@code flows}. Any other is a fragment. */
    static Stream<Arguments> wholeProfiles() throws IOException {
        return MarkdownPage.readManual(Program.ROOT).stream()
                .flatMap(page -> page.codeBlocks().stream()
                        .filter(block -> block.language().equals("yaml"))
                        .filter(block -> block.text().lines().anyMatch(line -> line.startsWith("flows:")))
                        .map(block -> Arguments.of(page.fileName() + ":" + block.line(), block.text())));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("wholeProfiles")
    void checkAcceptsEachWholeProfile(String place, String profile) throws IOException {
        Path file = Files.writeString(directory.resolve(place + ".yaml"), profile);
        CheckCommand check = CommandLine.populateCommand(new CheckCommand(), file.toString());
        PrintStream out = System.out;
        PrintStream err = System.err;
        PrintStream discard = new PrintStream(OutputStream.nullOutputStream(), true, UTF_8);
        System.setOut(discard);
        System.setErr(discard);
        try {
            assertEquals(0, check.call());
        } finally {
            System.setOut(out);
            System.setErr(err);
        }
    }
}
