package io.iuload.report;

import io.iuload.profile.SafeText;
import io.iuload.results.Summary;
import io.iuload.results.TimeSeries;
import java.io.IOException;
import java.io.PrintStream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;
import org.jspecify.annotations.Nullable;

/**
 * HdrHistogram's interval log, of nanoseconds. The lines without a tag are the response times of all procedures; each
 * procedure has its name as a tag, and that with ".service" for its service time.
 */
public final class HistogramLog {
    private HistogramLog() {}

    public static void write(Summary summary, PrintStream out) throws IOException {
        long epochMillis = summary.parts().get(0).loadEpochMillis();
        HistogramLogWriter log = new HistogramLogWriter(out);
        log.outputLogFormatVersion();
        summary.judgement().warnings().forEach(warning -> log.outputComment("warning: " + SafeText.escape(warning)));
        log.outputStartTime(epochMillis);
        log.outputBaseTime(epochMillis);
        log.outputLegend();
        TimeSeries.read(summary, summary.start().intervalNanos(), point -> {
            write(log, point, null, point.tally().responses());
            point.tally().procedures().forEach((name, procedure) -> {
                if (procedure.response().getTotalCount() > 0) {
                    write(log, point, name, procedure.response());
                    write(log, point, name + ".service", procedure.service());
                }
            });
        });
    }

    private static void write(
            HistogramLogWriter log, TimeSeries.Point point, @Nullable String tag, Histogram histogram) {
        histogram.setTag(tag);
        log.outputIntervalHistogram((double) point.startNanos() / 1e9, (double) point.endNanos() / 1e9, histogram);
    }
}
