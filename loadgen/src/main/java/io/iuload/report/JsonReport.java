package io.iuload.report;

import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Threshold;
import io.iuload.results.Entry;
import io.iuload.results.Judgement;
import io.iuload.results.ProcedureTally;
import io.iuload.results.Summary;
import io.iuload.results.Tally;
import io.iuload.results.Violation;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.HdrHistogram.Histogram;

/** {@code summary.json}. Scripts rely on its fields: add to them, and never rename or remove one. */
public final class JsonReport {
    private static final int FORMAT_VERSION = 1;

    private JsonReport() {}

    public static String format(Summary summary) throws IOException {
        Tally total = summary.total();
        Judgement judgement = summary.judgement();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("formatVersion", FORMAT_VERSION);
        json.put("verdict", judgement.verdict().toString());
        json.put("reasons", judgement.reasons());
        json.put("name", summary.start().name());
        json.put("seed", summary.start().seed());
        json.put(
                "startedAt", Instant.ofEpochMilli(summary.start().epochMillis()).toString());
        json.put("interrupted", summary.end().map(Entry.End::interrupted).orElse(true));
        json.put("seconds", millis(summary.seconds()));
        json.put("elapsedSeconds", millis(summary.elapsedSeconds()));
        json.put("peakConcurrentUes", summary.peakUes());
        json.put(
                "flows",
                counts(total, Count.PLANNED, Count.NOT_STARTED, Count.SUCCEEDED, Count.FAILED, Count.UNFINISHED));
        json.put("flowFailures", total.flowFailures().asMap());
        json.put("messages", counts(total, Count.SENT, Count.RECEIVED, Count.UNEXPECTED));
        json.put("generator", generator(summary));
        json.put("procedures", each(total.procedures(), JsonReport::procedure));
        json.put("events", total.events().asMap());
        json.put(
                "links",
                summary.linkEvents().stream()
                        .map(event -> new TreeMap<>(Map.of(
                                "seconds",
                                millis((double) event.nanos() / 1e9),
                                "link",
                                event.link(),
                                "event",
                                event.event())))
                        .toList());
        json.put("violations", each(total.violations(), Violation::count));
        Map<String, Object> details = new LinkedHashMap<>();
        for (Map.Entry<String, Violation> entry : total.violations().entrySet()) {
            details.put(entry.getKey(), evidence(entry.getValue()));
        }
        json.put("violationDetails", details);
        return JSON.std
                        .with(JSON.Feature.PRETTY_PRINT_OUTPUT)
                        .with(JSON.Feature.WRITE_NULL_PROPERTIES)
                        .asString(json) + "\n";
    }

    private static Map<String, Object> generator(Summary summary) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("allocatedBytesPerMessage", summary.allocatedBytesPerMessage());
        json.put("workers", summary.start().workers());
        json.put("idle", summary.start().idle());
        json.put("lagMicros", percentiles(summary.total().lag()));
        json.put("longestPauseMicros", micros(summary.longestPause()));
        json.putAll(counts(summary.total(), Count.BACK_PRESSURED, Count.TABLE_FULL));
        return json;
    }

    private static Map<String, Object> procedure(ProcedureTally tally) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("attempted", tally.attempted());
        for (Outcome outcome : Outcome.values()) {
            json.put(camel(outcome.key()), tally.count(outcome));
        }
        json.put("causes", tally.causes().asMap());
        json.put("responseMicros", percentiles(tally.response()));
        json.put("serviceMicros", percentiles(tally.service()));
        return json;
    }

    private static Map<String, Object> evidence(Violation violation) throws IOException {
        List<Map<String, Object>> pdus = new ArrayList<>();
        for (String hex : violation.pdus()) {
            String text = Pdus.describe(hex);
            pdus.add(new TreeMap<>(
                    text.startsWith("{")
                            ? Map.of("hex", hex, "value", JSON.std.anyFrom(text))
                            : Map.of("hex", hex, "error", text)));
        }
        return new TreeMap<>(Map.of("clause", violation.clause(), "pdus", pdus));
    }

    private static Map<String, Object> percentiles(Histogram histogram) {
        Map<String, Object> json = new LinkedHashMap<>();
        for (Threshold.Measure measure : Threshold.Measure.values()) {
            if (measure.isLatency()) {
                json.put(
                        measure.key(),
                        histogram.getTotalCount() == 0
                                ? 0
                                : micros(histogram.getValueAtPercentile(measure.percentile())));
            }
        }
        return json;
    }

    private static Map<String, Object> counts(Tally tally, Count... counts) {
        Map<String, Object> json = new LinkedHashMap<>();
        for (Count count : counts) {
            json.put(camel(count.key()), tally.count(count));
        }
        return json;
    }

    private static <T> Map<String, Object> each(Map<String, T> map, Function<T, Object> convert) {
        Map<String, Object> json = new LinkedHashMap<>();
        map.forEach((key, value) -> json.put(key, convert.apply(value)));
        return json;
    }

    /** Rounded up, so that no latency reads better than it was. */
    private static long micros(long nanos) {
        return (nanos + 999) / 1000;
    }

    private static double millis(double seconds) {
        return (double) Math.round(seconds * 1000) / 1000;
    }

    private static String camel(String key) {
        return Pattern.compile("-(.)")
                .matcher(key)
                .replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
    }
}
