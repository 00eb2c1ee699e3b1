package io.iuload.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.iuload.csv.CsvException;
import io.iuload.profile.ProfileException;
import io.iuload.profile.SafeText;
import io.iuload.recording.RecordingException;
import io.iuload.results.Judgement;
import io.iuload.run.HeapEstimate;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code iuload} command. */
@Command(
        name = "iuload",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        description = "A load generator for RANAP, the signalling protocol of the UMTS Iu interface.",
        subcommands = {
            RunCommand.class,
            RncCommand.class,
            CapacityCommand.class,
            RecordCommand.class,
            ReplayCommand.class,
            CheckCommand.class,
            ReportCommand.class,
            CompareCommand.class,
            DecodeCommand.class,
            EncodeCommand.class
        },
        footerHeading = "%nExample:%n",
        footer = "  iuload run --rate 1000 --duration 5s",
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:pass: the peer met the thresholds",
            "1:fail: the peer missed a threshold",
            "2:bad arguments or input; nothing was sent",
            "3:invalid: the run cannot be used to judge the peer"
        })
public final class Main {
    static final int BAD_INPUT = 2;

    /** Takes the version from the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"iuload " + Main.class.getPackage().getImplementationVersion()};
        }
    }

    private Main() {}

    public static void main(String[] args) {
        System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "error");
        // JNA would unpack its library under "?" in the working directory for a user who has no home.
        if (System.getProperty("jna.tmpdir") == null && !new File(System.getProperty("user.home")).isAbsolute()) {
            System.setProperty("jna.tmpdir", System.getProperty("java.io.tmpdir"));
        }
        // Profiles are UTF-8, so their names come out whole whatever the locale.
        System.setOut(new PrintStream(System.out, true, UTF_8));
        System.setErr(new PrintStream(System.err, true, UTF_8));
        try {
            System.exit(execute(args));
        } catch (OutOfMemoryError e) {
            // A run checks its plan against the heap, so this is an input that is within its limits but large.
            System.err.println("iuload: this input does not fit in a heap of "
                    + HeapEstimate.format(HeapEstimate.availableBytes()) + ": raise -Xmx in IULOAD_JAVA_OPTS");
            System.exit(BAD_INPUT);
        }
    }

    private static int execute(String[] args) {
        return new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((error, given) -> onBadArguments(error))
                .setExecutionExceptionHandler((error, command, parsed) -> onError(error))
                .execute(args);
    }

    private static int onBadArguments(CommandLine.ParameterException error) {
        PrintWriter err = error.getCommandLine().getErr();
        err.println("iuload: " + error.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(error, err);
        if (error.getCommandLine().getParent() == null && !(error instanceof CommandLine.UnmatchedArgumentException)) {
            error.getCommandLine().usage(err);
        } else {
            err.println("See '" + error.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        }
        return BAD_INPUT;
    }

    @SuppressWarnings("CatchAndPrintStackTrace") // Only for a fault in iuload, where the trace is what a report needs.
    private static int onError(Exception error) {
        if (error instanceof ProfileException) {
            System.err.println(error.getMessage());
            return BAD_INPUT;
        }
        if (error instanceof CsvException || error instanceof RecordingException) {
            String.valueOf(error.getMessage()).lines().map(SafeText::escape).forEach(System.err::println);
            return BAD_INPUT;
        }
        if (error instanceof IOException io) {
            System.err.println("iuload: " + describe(io));
            return BAD_INPUT;
        }
        error.printStackTrace();
        return Judgement.Verdict.INVALID.exitCode();
    }

    static String describe(IOException error) {
        if (error instanceof FileSystemException about && about.getReason() == null) {
            String cause = error instanceof NoSuchFileException
                    ? "no such file or directory"
                    : error instanceof AccessDeniedException ? "permission denied" : "already exists";
            return SafeText.escape(about.getFile() + ": " + cause);
        }
        return SafeText.escape(String.valueOf(error.getMessage()));
    }
}
