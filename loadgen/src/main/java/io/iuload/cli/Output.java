package io.iuload.cli;

import io.iuload.profile.SafeText;
import io.iuload.report.JsonReport;
import io.iuload.results.Summary;
import io.iuload.results.queue.RunDirectory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** Writes what the commands have to say: reports, warnings and standard output. */
final class Output {
    static final String CANNOT_WRITE = "cannot write to standard output";

    private Output() {}

    /** Throws if anything that was printed has failed, as a {@link java.io.PrintStream} itself never does. */
    static void checkStandardOutput() throws IOException {
        if (System.out.checkError()) {
            throw new IOException(CANNOT_WRITE);
        }
    }

    static void warn(String warning) {
        System.err.println("warning: " + SafeText.escape(warning));
    }

    /** Writes a report. A failure is only a warning, because the results are in the queue. */
    static void writeFile(Path file, Callable<String> text) {
        tryToMake(file.toString(), () -> {
            RunDirectory.write(file, text.call());
            return file;
        });
    }

    static void print(Supplier<String> report) {
        tryToMake("the summary", () -> {
            System.out.print(report.get());
            return report;
        });
    }

    /** One output that fails must cost neither the other outputs nor the exit code of the verdict. */
    static <T> Optional<T> tryToMake(String output, Callable<T> job) {
        try {
            return Optional.of(job.call());
        } catch (IOException e) {
            System.err.println("warning: " + Main.describe(e) + "; use iuload report to make it again");
        } catch (Exception | OutOfMemoryError | StackOverflowError e) {
            System.err.println(SafeText.escape("warning: iuload could not make " + output + ": " + e));
        }
        return Optional.empty();
    }

    static void printWarningsAndSummary(List<String> warnings, List<String> summary) {
        warnings.forEach(Output::warn);
        summary.forEach(line -> System.err.println(SafeText.escape(line)));
    }

    /** Writes the two reports that the directory of a run or of a search has. */
    static void writeReports(RunDirectory directory, Summary summary, Callable<String> html) {
        writeFile(directory.summary(), () -> JsonReport.format(summary));
        writeFile(directory.report(), html);
    }
}
