package io.iuload.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.profile.ProfileException;
import io.iuload.profile.Units;
import io.iuload.profile.YamlNode;
import io.iuload.report.CsvReport;
import io.iuload.report.HistogramLog;
import io.iuload.report.HtmlReport;
import io.iuload.report.JsonReport;
import io.iuload.report.JunitReport;
import io.iuload.report.TextReport;
import io.iuload.results.Capacity;
import io.iuload.results.CapacityFile;
import io.iuload.results.Summary;
import io.iuload.results.SummaryMerger;
import io.iuload.results.Window;
import io.iuload.results.queue.RunDirectory;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code iuload report}. */
@Command(
        name = "report",
        exitCodeList = {"0:the report was written, whatever the verdict", "2:bad arguments or input"},
        sortOptions = false,
        description = "Report on a stored run, even if it was killed or is still running. Several runs are added up.",
        footer = "  iuload report monday --from 10m --to 15m --format html > peak.html")
final class ReportCommand implements Callable<Integer> {
    private enum Format {
        TEXT,
        JSON,
        CSV,
        HLOG,
        HTML,
        JUNIT,
        FLOWS
    }

    @Parameters(
            arity = "1..*",
            paramLabel = "DIR",
            description = "The --out directory of a run, or a directory that contains those of several shards.")
    private List<Path> directories = List.of();

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "text (the default), json, csv, hlog, html, junit, or flows for the records of flows as CSV.")
    private String format = "text";

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description =
                    "Report from this time on: a time after the start of the load, such as 90s, or a date, such as 2026-01-31T14:00:00Z.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "Report up to this time, written as for --from.")
    private @Nullable String to;

    @Override
    public Integer call() throws IOException {
        Format chosen = YamlNode.scalar("--format", format).oneOf(Format.class);
        Window window = window();
        List<RunDirectory> runs = directories.stream().map(RunDirectory::new).toList();
        Summary summary = SummaryMerger.of(runs, window);
        if (summary.isEmpty() && !window.equals(Window.ALL)) {
            throw new ProfileException(
                    from != null ? "--from" : "--to",
                    "no interval lies in that window: the intervals are "
                            + Units.time(summary.start().intervalNanos()) + " long, and end at "
                            + Units.time(SummaryMerger.of(runs, Window.ALL).endNanos()));
        }
        if (chosen == Format.FLOWS && summary.notableFlows().slowest().isEmpty()) {
            throw new ProfileException("--format", "there are no records of flows: run with --flow-records");
        }
        if (chosen != Format.TEXT) {
            Stream.concat(summary.problems().stream(), summary.judgement().warnings().stream())
                    .forEach(Output::warn);
        }
        write(
                chosen,
                summary,
                runs.size() == 1 && window.equals(Window.ALL) ? CapacityFile.read(runs.get(0)) : Optional.empty());
        return 0;
    }

    private static void write(Format chosen, Summary summary, Optional<Capacity> search) throws IOException {
        Writer out = new OutputStreamWriter(System.out, UTF_8);
        switch (chosen) {
            case TEXT ->
                out.write(TextReport.format(summary)
                        + search.map(found -> "\n" + TextReport.format(found)).orElse(""));
            case JSON -> out.write(JsonReport.format(summary));
            case CSV -> CsvReport.intervals(summary, out);
            case HLOG -> HistogramLog.write(summary, System.out);
            case HTML ->
                out.write(search.isPresent() ? HtmlReport.format(search.get(), summary) : HtmlReport.format(summary));
            case JUNIT -> {
                if (search.isPresent()) {
                    JunitReport.write(search.get(), summary, out);
                } else {
                    JunitReport.write(summary, out);
                }
            }
            case FLOWS -> CsvReport.flows(summary, out);
        }
        out.flush();
        Output.checkStandardOutput();
    }

    private Window window() {
        Window window = new Window(
                from == null ? Window.ALL.from() : moment("--from", from),
                to == null ? Window.ALL.to() : moment("--to", to));
        if (window.from().wallClock() == window.to().wallClock()
                && window.to().nanos() <= window.from().nanos()) {
            throw new ProfileException("--to", "the window must end after it starts");
        }
        return window;
    }

    private static Window.Moment moment(String option, String text) {
        if (!text.contains(":")) {
            return new Window.Moment(YamlNode.scalar(option, text).durationNanos(), false);
        }
        try {
            return new Window.Moment(
                    TimeUnit.MILLISECONDS.toNanos(
                            OffsetDateTime.parse(text).toInstant().toEpochMilli()),
                    true);
        } catch (DateTimeParseException e) {
            throw new ProfileException(
                    option,
                    "expected a time such as 90s, or a date with its zone such as 2026-01-31T14:00:00Z, found \"" + text
                            + "\"");
        }
    }
}
