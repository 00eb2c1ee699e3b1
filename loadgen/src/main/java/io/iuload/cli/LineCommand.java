package io.iuload.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.iuload.profile.Node;
import io.iuload.ranap.CodecException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Turns each line of its input into a line of output. A bad line is reported with its number, and the rest go on. */
abstract class LineCommand implements Callable<Integer> {
    /** The whole PDU, and the containers that travel inside one as plain octets. */
    enum Type {
        PDU,
        SOURCE_TO_TARGET,
        TARGET_TO_SOURCE
    }

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "Default: standard input.")
    private @Nullable Path file;

    @Option(
            names = "--type",
            paramLabel = "TYPE",
            description =
                    "pdu (the default), or a transparent container on its own: source-to-target or target-to-source.")
    private String type = "pdu";

    /** The result throws {@link IllegalArgumentException} or {@link CodecException} for a bad line. */
    abstract UnaryOperator<String> converter(Type what);

    @Override
    public final Integer call() throws IOException {
        UnaryOperator<String> converter = converter(Node.scalar("--type", type).oneOf(Type.class));
        Path path = file == null || file.toString().equals("-") ? null : file;
        if (path != null && Files.isDirectory(path)) {
            throw new FileSystemException(path.toString(), null, "is a directory");
        }
        int exitCode = 0;
        PrintWriter out = new PrintWriter(System.out, false, UTF_8);
        try (BufferedReader in = open(path == null ? System.in : Files.newInputStream(path))) {
            long number = 1;
            for (String line = in.readLine(); line != null; line = in.readLine(), number++) {
                String text = line.replace('\uFEFF', ' ').replace('\u00A0', ' ').strip();
                try {
                    if (!text.isEmpty() && !text.startsWith("#")) {
                        out.println(converter.apply(text));
                    }
                } catch (IllegalArgumentException | CodecException e) {
                    out.flush();
                    System.err.println((path == null ? "" : path + ": ") + "line " + number + ": " + e.getMessage());
                    exitCode = Main.BAD_INPUT;
                }
                if (!in.ready() && (out.checkError() || System.out.checkError())) {
                    throw new IOException("cannot write to standard output");
                }
            }
        } finally {
            out.flush();
        }
        return exitCode;
    }

    /** UTF-8, unless a byte order mark says UTF-16, as it does after a redirection in PowerShell. */
    private static BufferedReader open(InputStream source) throws IOException {
        InputStream in = new BufferedInputStream(source);
        in.mark(1);
        Charset charset = in.read() >= 0xFE ? StandardCharsets.UTF_16 : UTF_8;
        in.reset();
        return new BufferedReader(new InputStreamReader(in, charset));
    }
}
