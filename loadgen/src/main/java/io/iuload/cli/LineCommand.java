package io.iuload.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.iuload.profile.SafeText;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.CodecException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Turns each line of its input into a line of output. A bad line is reported with its number, and the rest go on. */
abstract class LineCommand implements Callable<Integer> {
    /** The whole PDU, and the containers that travel inside one as plain octets. */
    enum Type {
        PDU,
        SOURCE_TO_TARGET,
        TARGET_TO_SOURCE
    }

    @Option(
            names = "--type",
            paramLabel = "TYPE",
            description =
                    "pdu (the default), or a transparent container on its own: source-to-target or target-to-source.")
    private String type = "pdu";

    /** The result throws {@link IllegalArgumentException} or {@link CodecException} for a bad line. */
    abstract UnaryOperator<String> converter(Type what);

    final Type type() {
        return YamlNode.scalar("--type", type).oneOf(Type.class);
    }

    /** Opens the file, or standard input if there is no file or it is "-". */
    static BufferedInputStream open(@Nullable Path file) throws IOException {
        if (file != null) {
            InputFiles.refuseDirectory(file);
        }
        return new BufferedInputStream(isFile(file) ? Files.newInputStream(requireNonNull(file)) : System.in);
    }

    static boolean isFile(@Nullable Path file) {
        return file != null && !InputFiles.isStandardInput(file);
    }

    final int convert(@Nullable Path file, BufferedInputStream source) throws IOException {
        UnaryOperator<String> converter = converter(type());
        int exitCode = 0;
        PrintWriter out = new PrintWriter(System.out, false, UTF_8);
        try (source) {
            LineReader in = new LineReader(isFile(file) ? String.valueOf(file) : "", source);
            for (String line = in.next(); line != null; line = in.next()) {
                String text = line.replace('\uFEFF', ' ').replace('\u00A0', ' ').strip();
                try {
                    if (!text.isEmpty() && !text.startsWith("#")) {
                        out.println(converter.apply(text));
                    }
                } catch (IllegalArgumentException | CodecException e) {
                    out.flush();
                    System.err.println(
                            in.place() + ": " + SafeText.escape(SafeText.shortened(String.valueOf(e.getMessage()))));
                    exitCode = Main.BAD_INPUT;
                }
                if (!in.isReady() && (out.checkError() || System.out.checkError())) {
                    throw new IOException(Output.CANNOT_WRITE);
                }
            }
        } finally {
            out.flush();
        }
        return exitCode;
    }
}
