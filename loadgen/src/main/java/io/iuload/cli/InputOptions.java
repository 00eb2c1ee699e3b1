package io.iuload.cli;

import io.iuload.capture.CaptureReader;
import io.iuload.cli.InputFiles.Kind;
import io.iuload.csv.CsvFile;
import io.iuload.profile.ProfileException;
import io.iuload.recording.BaseProfile;
import io.iuload.recording.capture.Recording;
import io.iuload.recording.counters.CounterExport;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files that {@code record} and {@code replay} take, and how to read them. */
final class InputOptions {

    @Parameters(
            arity = "1..*",
            paramLabel = "INPUT",
            description =
                    "One or more captures (- is standard input), or a counter export. replay also takes a profile.")
    private List<Path> files = List.of();

    @Option(
            names = "--profile",
            paramLabel = "FILE",
            description =
                    "Take the network, identities, timers and thresholds from this profile. For a counter export, take its flows too.")
    private @Nullable Path profile;

    @Option(
            names = "--no-cues",
            description =
                    "Leave out of a capture what a real RNC does not do on request: uplink NAS, and the procedures that the RNC starts.")
    private boolean noCues;

    @Mixin
    private final CounterOptions counterOptions = new CounterOptions();

    Path first() {
        return files.get(0);
    }

    /** Nothing that was given to read may be written. */
    void refuseToOverwrite(@Nullable Path output) throws IOException {
        for (Path input :
                Stream.concat(files.stream(), Stream.ofNullable(profile)).toList()) {
            if (output != null && Files.exists(output) && Files.exists(input) && Files.isSameFile(output, input)) {
                throw new FileSystemException(output.toString(), null, "is an input, and would be overwritten");
            }
        }
    }

    Kind kind() throws IOException {
        if (files.size() > 1) {
            InputFiles.requireCaptures(files);
        }
        Kind kind = InputFiles.kindOf(first());

        if (counterOptions.areGiven() && kind != Kind.COUNTERS) {
            throw new FileSystemException(
                    first().toString(),
                    null,
                    "is not a counter export, but some of the given options are only for counter exports");
        }
        if (noCues && kind != Kind.CAPTURE) {
            throw new ProfileException("--no-cues", "only for a capture");
        }
        return kind;
    }

    BaseProfile readBaseProfile() throws IOException {
        return profile == null ? BaseProfile.NONE : BaseProfile.read(profile);
    }

    /** Reads the captures. A replay needs the times of each connection to be kept. */
    Recording readCapture(boolean keepTimes) throws IOException {
        String name = InputFiles.describe(files);
        Recording recording;
        try (ReadingProgress progress = new ReadingProgress()) {
            recording = Recording.of(
                    name,
                    listener -> {
                        CaptureReader reader = new CaptureReader(listener, progress);
                        return InputFiles.isStandardInput(first())
                                ? reader.read(name, System.in, 0)
                                : reader.read(files);
                    },
                    new Recording.Settings(!noCues, keepTimes));
        } catch (OutOfMemoryError e) {
            throw InputFiles.tooLarge(name);
        }
        Output.printWarningsAndSummary(recording.warnings(), recording.describe());
        return recording;
    }

    CounterExport readCounters(BaseProfile base) throws IOException {
        CounterExport.Settings settings = counterOptions.settings();
        try (InputStream in = InputFiles.openUnzipped(first())) {
            CounterExport counters = new CounterExport(CsvFile.read(first().toString(), in), settings, base);
            Output.printWarningsAndSummary(counters.warnings(), counters.describe());
            return counters;
        } catch (EOFException | ZipException e) {
            throw InputFiles.damagedGzip(first());
        } catch (OutOfMemoryError e) {
            throw InputFiles.tooLarge(first().toString());
        }
    }
}
