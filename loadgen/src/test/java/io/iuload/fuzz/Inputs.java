package io.iuload.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** Shorthand for making inputs. */
final class Inputs {
    static final Path ROOT = Path.of(System.getProperty("iuload.root"));

    private Inputs() {}

    /** Those in a directory of the repository, if it is there. */
    static List<Path> files(String directory) throws IOException {
        if (!Files.isDirectory(ROOT.resolve(directory))) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(ROOT.resolve(directory))) {
            return files.sorted().toList();
        }
    }

    static List<byte[]> texts(String... texts) {
        return Stream.of(texts).map(text -> text.getBytes(UTF_8)).toList();
    }

    static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    /** Each RANAP message, with all its optional parts. */
    static List<String> pdus() throws IOException {
        return Files.readAllLines(ROOT.resolve("codec-zerocopy/ranap/src/test/resources/messages.hex"));
    }
}
