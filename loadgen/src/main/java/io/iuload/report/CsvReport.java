package io.iuload.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.iuload.metrics.Count;
import io.iuload.metrics.Latency;
import io.iuload.metrics.Outcome;
import io.iuload.profile.SafeText;
import io.iuload.profile.Threshold;
import io.iuload.results.Summary;
import io.iuload.results.TimeSeries;
import io.iuload.results.queue.Span;
import io.iuload.results.tally.Tally;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Rows for a spreadsheet. Scripts rely on the columns: add to their end. */
public final class CsvReport {
    /** A spreadsheet would run a cell that starts so. */
    private static final Pattern FORMULA = Pattern.compile("\\s*[-+=@].*");

    /** Warnings add a last column, which only the first row fills, because CSV has no comments. */
    private static final class Rows {
        private final CsvWriter csv;
        private List<String> warningsCell;

        Rows(Writer out, List<String> warnings, String... titles) {
            csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
            warningsCell = warnings.isEmpty() ? List.of() : List.of(String.join(" | ", warnings));
            csv.writeRecord(
                    Stream.concat(Stream.of(titles), warningsCell.stream().map(cell -> "warnings"))
                            .toList());
        }

        void add(Object... values) {
            csv.writeRecord(Stream.concat(Stream.of(values), warningsCell.stream())
                    .map(value -> value instanceof String text ? escapeFormula(text) : value.toString())
                    .toList());
            warningsCell = warningsCell.isEmpty() ? warningsCell : List.of("");
        }

        void flush() throws IOException {
            csv.flush();
        }
    }

    private CsvReport() {}

    /** Writes, for each interval, one row for the flows and one for each procedure. */
    public static void intervals(Summary summary, Writer out) throws IOException {
        Rows csv = new Rows(
                out,
                summary.judgement().warnings(),
                "startSeconds",
                "endSeconds",
                "phase",
                "name",
                "attempted",
                "succeeded",
                "failed",
                "timedOut",
                "unfinished",
                "activeUes",
                "p50Micros",
                "p90Micros",
                "p99Micros",
                "p999Micros",
                "maxMicros",
                "serviceP99Micros");
        TimeSeries.read(summary, summary.start().intervalNanos(), point -> {
            Tally tally = point.tally();
            String phase = phaseAt(summary, (point.startNanos() + point.endNanos()) / 2);
            csv.add(
                    seconds(point.startNanos()),
                    seconds(point.endNanos()),
                    phase,
                    Threshold.FLOWS,
                    tally.count(Count.PLANNED),
                    tally.count(Count.SUCCEEDED),
                    tally.count(Count.FAILED),
                    "",
                    tally.count(Count.UNFINISHED),
                    point.activeUes(),
                    "",
                    "",
                    "",
                    "",
                    "",
                    "");
            tally.procedures().forEach((name, procedure) -> {
                Histogram response = procedure.response();
                csv.add(
                        seconds(point.startNanos()),
                        seconds(point.endNanos()),
                        phase,
                        name,
                        procedure.attempted(),
                        procedure.count(Outcome.SUCCEEDED),
                        procedure.count(Outcome.FAILED),
                        procedure.count(Outcome.TIMED_OUT),
                        procedure.count(Outcome.UNFINISHED),
                        "",
                        micros(response, 50),
                        micros(response, 90),
                        micros(response, 99),
                        micros(response, 99.9),
                        micros(response, 100),
                        micros(procedure.service(), 99));
            });
        });
        csv.flush();
    }

    public static void flows(Summary summary, Writer out) throws IOException {
        Rows csv = new Rows(
                out,
                summary.judgement().warnings(),
                "flow",
                "imsi",
                "startSeconds",
                "endSeconds",
                "waitedMicros",
                "slowestProcedure",
                "slowestMicros",
                "outcome",
                "cause");
        TimeSeries.readFlows(
                summary,
                flow -> csv.add(
                        flow.flow(),
                        flow.imsi(),
                        seconds(flow.startNanos()),
                        seconds(flow.endNanos()),
                        Latency.micros(flow.waitedNanos()),
                        flow.slowestProcedure(),
                        Latency.micros(flow.slowestNanos()),
                        flow.outcome(),
                        flow.cause()));
        csv.flush();
    }

    private static String escapeFormula(String text) {
        String plain = SafeText.escape(text);
        return FORMULA.matcher(plain).matches() ? "'" + plain : plain;
    }

    private static String phaseAt(Summary summary, long nanos) {
        return summary.phases().stream()
                .filter(phase -> nanos >= phase.startNanos() && nanos < phase.endNanos())
                .map(Span::name)
                .findFirst()
                .orElse("");
    }

    private static BigDecimal seconds(long nanos) {
        return BigDecimal.valueOf(nanos / 1000, 6);
    }

    private static Object micros(Histogram histogram, double percentile) {
        return histogram.getTotalCount() == 0 ? "" : Latency.micros(histogram.getValueAtPercentile(percentile));
    }
}
