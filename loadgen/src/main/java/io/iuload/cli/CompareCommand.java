package io.iuload.cli;

import io.iuload.profile.YamlNode;
import io.iuload.report.Comparison;
import io.iuload.results.CapacityFile;
import io.iuload.results.SummaryMerger;
import io.iuload.results.Window;
import io.iuload.results.queue.RunDirectory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code iuload compare}. */
@Command(
        name = "compare",
        exitCodeList = {
            "0:the second has not regressed",
            "1:the second has regressed",
            "2:bad arguments or input",
            "3:one of the two is invalid"
        },
        sortOptions = false,
        description = "Compare two runs or two searches. ",
        footer = "  iuload compare release-1 release-2 --tolerance 5%%")
final class CompareCommand implements Callable<Integer> {
    @Parameters(arity = "2", paramLabel = "DIR", description = "The baseline, then the candidate.")
    private List<Path> directories = List.of();

    @Option(names = "--format", paramLabel = "text|html", description = "Default: text.")
    private String format = "text";

    @Option(
            names = "--tolerance",
            paramLabel = "SHARE",
            description = "By how much a latency may rise, or a capacity fall. Default: 10%%.")
    private String tolerance = "10%";

    @Option(
            names = "--slack",
            paramLabel = "TIME",
            description = "A rise in latency up to this time is never a regression. Default: 1ms.")
    private String slack = "1ms";

    @Option(
            names = "--success-tolerance",
            paramLabel = "SHARE",
            description = "By how many percentage points a success ratio may fall. Default: 0.1%%.")
    private String successTolerance = "0.1%";

    @Override
    public Integer call() throws IOException {
        boolean html = YamlNode.scalar("--format", format)
                .word("format", List.of("text", "html"))
                .equals("html");
        Comparison.Tolerance limits = new Comparison.Tolerance(
                YamlNode.scalar("--tolerance", tolerance).percentage(),
                YamlNode.scalar("--slack", slack).durationNanos(),
                YamlNode.scalar("--success-tolerance", successTolerance).share());
        Comparison comparison = new Comparison(side(directories.get(0)), side(directories.get(1)), limits);
        System.out.print(html ? comparison.toHtml() : comparison.toText());
        return comparison.verdict().exitCode();
    }

    private static Comparison.Side side(Path path) throws IOException {
        RunDirectory directory = new RunDirectory(path);
        return new Comparison.Side(
                path.toString(), SummaryMerger.of(List.of(directory), Window.ALL), CapacityFile.read(directory));
    }
}
