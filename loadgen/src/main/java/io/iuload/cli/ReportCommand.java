package io.iuload.cli;

import io.iuload.report.JsonReport;
import io.iuload.report.TextReport;
import io.iuload.results.RunDirectory;
import io.iuload.results.Summary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code iuload report}. */
@Command(name = "report", description = "Compute the summary of runs again, from their queues.")
final class ReportCommand implements Callable<Integer> {
    private enum Format {
        TEXT,
        JSON
    }

    @Parameters(arity = "1..*", paramLabel = "DIR", description = "What run wrote under --out.")
    private List<Path> directories = List.of();

    @Option(names = "--format", paramLabel = "text|json", description = "Default: text.")
    private Format format = Format.TEXT;

    @Override
    public Integer call() throws IOException {
        List<String> reports = new ArrayList<>();
        for (Path directory : directories) {
            Summary summary = Summary.read(new RunDirectory(directory));
            reports.add(format == Format.JSON ? JsonReport.format(summary) : TextReport.format(summary));
        }
        System.out.print(String.join("\n", reports));
        return 0;
    }
}
