package io.iuload.cli;

import io.iuload.profile.YamlNode;
import io.iuload.recording.BaseProfile;
import io.iuload.recording.capture.CaptureProfileWriter;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code iuload record}. */
@Command(
        name = "record",
        exitCodeList = {"0:the profile was written", "2:bad arguments or input"},
        sortOptions = false,
        description = "Turn captures or a counter export into a profile. The profile contains no subscriber data.",
        footer = "  iuload record monday.pcapng -o monday.yaml")
final class RecordCommand implements Callable<Integer> {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "PROFILE",
            description = "The file to write. Default: standard output.")
    private @Nullable Path output;

    @Option(names = "--force", description = "Replace that file if it exists.")
    private boolean force;

    @Option(
            names = "--flows",
            paramLabel = "N",
            description =
                    "The maximum number of flows to write. A rarer sequence of steps is counted with the most similar flow. Default: "
                            + CaptureProfileWriter.DEFAULT_MAX_FLOWS + ".")
    private int flows = CaptureProfileWriter.DEFAULT_MAX_FLOWS;

    @Mixin
    private final InputOptions input = new InputOptions();

    @Override
    public Integer call() throws IOException {
        int maxFlows = YamlNode.scalar("--flows", Integer.toString(flows)).integer(1, 10_000);
        Path file = output == null || output.toString().equals("-") ? null : output;
        InputFiles.Kind kind = input.kind();
        if (file != null) {
            requireWritable(file);
        }
        BaseProfile base = input.readBaseProfile();
        String name = file == null ? "recorded" : InputFiles.nameOf(file);
        String text = switch (kind) {
            case CAPTURE -> CaptureProfileWriter.write(input.readCapture(false), name, maxFlows, base);
            case COUNTERS -> input.readCounters(base).toProfile(name);
            case PROFILE -> throw new FileSystemException(input.first().toString(), null, "is a profile already");
        };
        if (file == null) {
            System.out.print(text);
        } else {
            Files.writeString(file, text);
            System.err.println("Wrote " + file);
        }
        Output.checkStandardOutput();
        return 0;
    }

    /**
     * This comes before the reading, which may take minutes. An existing profile may hold edits, so it is not replaced.
     */
    private void requireWritable(Path file) throws IOException {
        input.refuseToOverwrite(file);
        Path directory = file.toAbsolutePath().getParent();
        InputFiles.refuseDirectory(file);
        if (directory != null && !Files.isDirectory(directory)) {
            throw new NoSuchFileException(directory.toString());
        } else if (!force && Files.isRegularFile(file) && Files.size(file) > 0) {
            throw new FileSystemException(file.toString(), null, "already exists; --force replaces it");
        }
    }
}
