package io.iuload.report;

import com.fasterxml.jackson.jr.ob.JSON;
import io.iuload.metrics.Count;
import io.iuload.metrics.Evidence;
import io.iuload.metrics.FlowRecord;
import io.iuload.metrics.Interval;
import io.iuload.metrics.Latency;
import io.iuload.metrics.Outcome;
import io.iuload.results.Judgement;
import io.iuload.results.PhaseResult;
import io.iuload.results.Summary;
import io.iuload.results.tally.Counts;
import io.iuload.results.tally.Percentiles;
import io.iuload.results.tally.ProcedureResult;
import io.iuload.results.tally.Tally;
import io.iuload.results.tally.Violation;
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

/** Writes {@code summary.json}. Scripts rely on its fields: add to them, and never rename or remove one. */
public final class JsonReport {
    private static final int FORMAT_VERSION = 1;

    private JsonReport() {}

    public static String format(Summary summary) throws IOException {
        Tally total = summary.total();
        Judgement judgement = summary.judgement();
        Map<String, Object> json = overview(summary, judgement);
        json.put(
                "flows",
                counts(total, Count.PLANNED, Count.NOT_STARTED, Count.SUCCEEDED, Count.FAILED, Count.UNFINISHED));
        json.put(
                "arrivals",
                fields(
                        "scheduled",
                        summary.scheduled(),
                        "answered",
                        total.count(Count.ANSWERED),
                        "carriedIn",
                        summary.carriedIn()));
        if (summary.start().intent().recorded()) {
            json.put("flowsSetUp", total.count(Count.SET_UP));
            json.put("forcedReleases", procedure(ProcedureResult.of(total.forcedReleases())));
        }
        json.put(
                "phases",
                summary.phaseResults().stream()
                        .map(phase -> phase(phase, summary.start().intent().recorded()))
                        .toList());
        json.put("flowsByName", mapValues(total.flows(), JsonReport::flow));
        json.put("flowFailures", total.flowFailures().asMap());
        json.put("messages", counts(total, Count.SENT, Count.RECEIVED, Count.UNEXPECTED));
        json.put("unexpectedMessages", unexpected(total));
        json.put("lostMessages", total.lost().asMap());
        json.put("generator", generator(summary));
        json.put("procedures", mapValues(total.procedures(), tally -> procedure(ProcedureResult.of(tally))));
        json.put("events", total.events().asMap());
        json.put(
                "links",
                summary.linkEvents().stream()
                        .map(event ->
                                fields("seconds", seconds(event.nanos()), "link", event.link(), "event", event.event()))
                        .toList());
        json.put("violations", mapValues(total.violations(), Violation::count));
        Map<String, Object> details = new LinkedHashMap<>();
        for (Map.Entry<String, Violation> entry : total.violations().entrySet()) {
            details.put(entry.getKey(), evidence(entry.getKey(), entry.getValue()));
        }
        json.put("violationDetails", details);
        json.put(
                "thresholds",
                judgement.checks().stream()
                        .map(check -> fields(
                                "threshold",
                                check.threshold().toString(),
                                "measured",
                                check.found(),
                                "result",
                                check.status().toString()))
                        .toList());
        json.put(
                "slowestFlows",
                summary.notableFlows().slowest().stream()
                        .map(JsonReport::record)
                        .toList());
        json.put(
                "failedFlows",
                summary.notableFlows().failed().stream().map(JsonReport::record).toList());
        json.put("settings", summary.start().settings());
        return JSON.std
                        .with(JSON.Feature.PRETTY_PRINT_OUTPUT)
                        .with(JSON.Feature.WRITE_NULL_PROPERTIES)
                        .asString(json) + "\n";
    }

    private static Map<String, Object> overview(Summary summary, Judgement judgement) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("formatVersion", FORMAT_VERSION);
        json.put("verdict", judgement.verdict().toString());
        json.put("reasons", judgement.reasons());
        json.put("warnings", judgement.warnings());
        json.put("name", summary.start().name());
        json.put("seed", summary.start().seed());
        json.put(
                "startedAt", Instant.ofEpochMilli(summary.start().epochMillis()).toString());
        json.put("interrupted", summary.wasInterrupted());
        json.put("seconds", toThreeDecimals(summary.seconds()));
        json.put("elapsedSeconds", toThreeDecimals(summary.elapsedSeconds()));
        json.put("runs", summary.parts().size());
        json.put(
                "shards",
                summary.parts().stream()
                        .filter(part -> part.shard().count() > 1)
                        .map(part -> fields(
                                "number",
                                part.shard().number(),
                                "of",
                                part.shard().count(),
                                "loadStartedAt",
                                Instant.ofEpochMilli(part.loadEpochMillis()).toString()))
                        .toList());
        json.put("closedLoop", summary.start().closedLoop());
        json.put(
                "window",
                fields("fromSeconds", seconds(summary.startNanos()), "toSeconds", seconds(summary.endNanos())));
        json.put("peakConcurrentUes", summary.peakUes());
        json.put("peakConcurrentRabs", summary.peakRabs());
        return json;
    }

    private static List<Map<String, Object>> unexpected(Tally total) {
        List<Map<String, Object>> rows = new ArrayList<>();
        total.unexpected()
                .forEach((message, reasons) -> reasons.asMap()
                        .forEach((reason, count) ->
                                rows.add(fields("message", message, "reason", reason, "count", count))));
        return rows;
    }

    private static Map<String, Object> generator(Summary summary) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("allocatedBytesPerMessage", summary.allocatedBytesPerMessage());
        json.put("workers", summary.start().workers());
        json.put("idle", summary.start().idle());
        json.put("lagMicros", percentiles(Percentiles.of(summary.total().lag())));
        json.put("longestPauseMicros", Latency.micros(summary.longestPauseNanos()));
        json.put("busy", toThreeDecimals(summary.busyShare()));
        json.putAll(counts(summary.total(), Count.BACK_PRESSURED, Count.TABLE_FULL, Count.FLOW_RECORDS_LOST));
        return json;
    }

    private static Map<String, Object> phase(PhaseResult phase, boolean countsSetUps) {
        Map<String, Object> json = fields(
                "name",
                phase.span().name(),
                "verdict",
                phase.verdict().toString(),
                "reasons",
                phase.reasons(),
                "startSeconds",
                seconds(phase.span().startNanos()),
                "seconds",
                seconds(phase.span().nanos()),
                "offeredPerSecond",
                toThreeDecimals(phase.offeredPerSecond()));
        phase.successRatio().ifPresent(ratio -> json.put("successRatio", ratio));
        json.put("flows", flow(phase.counts()));
        if (countsSetUps) {
            json.put("flowsSetUp", phase.count(Count.SET_UP));
            json.put("setUpPerSecond", toThreeDecimals(phase.setUpPerSecond()));
        }
        json.put("procedures", mapValues(phase.procedures(), JsonReport::procedure));
        return json;
    }

    private static Map<String, Object> procedure(ProcedureResult tally) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("attempted", tally.attempted());
        for (Outcome outcome : Outcome.values()) {
            json.put(camelCase(outcome.key()), tally.counts().get(outcome.key()));
        }
        json.put("causes", tally.causes().asMap());
        json.put("responseMicros", percentiles(tally.response()));
        json.put("serviceMicros", percentiles(tally.service()));
        return json;
    }

    private static Map<String, Object> evidence(String check, Violation violation) throws IOException {
        List<Map<String, Object>> pdus = new ArrayList<>();
        for (Evidence evidence : violation.evidence()) {
            String text = EvidenceText.describe(check, evidence.pdu());
            Map<String, Object> json = new TreeMap<>(
                    text.startsWith("{")
                            ? Map.of("hex", evidence.pdu(), "value", JSON.std.anyFrom(text))
                            : Map.of("hex", evidence.pdu(), "error", text));
            if (!evidence.flow().isEmpty()) {
                json.put("flow", evidence.flow());
                json.put("imsi", evidence.imsi());
                json.put(
                        "ladder",
                        evidence.ladder().stream()
                                .map(rung ->
                                        fields("sent", rung.sent(), "peer", rung.peer(), "message", rung.message()))
                                .toList());
            }
            pdus.add(json);
        }
        return fields("clause", violation.clause(), "pdus", pdus);
    }

    private static Map<String, Object> percentiles(Percentiles nanos) {
        return fields(
                "p50",
                Latency.micros(nanos.p50()),
                "p90",
                Latency.micros(nanos.p90()),
                "p99",
                Latency.micros(nanos.p99()),
                "p999",
                Latency.micros(nanos.p999()),
                "p9999",
                Latency.micros(nanos.p9999()),
                "max",
                Latency.micros(nanos.max()));
    }

    private static Map<String, Object> flow(Counts counts) {
        Map<String, Object> json = new LinkedHashMap<>();
        Interval.FLOW_COUNTS.forEach(count -> json.put(camelCase(count.key()), counts.get(count.key())));
        return json;
    }

    private static Map<String, Object> record(FlowRecord flow) {
        return fields(
                "flow",
                flow.flow(),
                "imsi",
                flow.imsi(),
                "startSeconds",
                seconds(flow.startNanos()),
                "endSeconds",
                seconds(flow.endNanos()),
                "waitedMicros",
                Latency.micros(flow.waitedNanos()),
                "slowestProcedure",
                flow.slowestProcedure(),
                "slowestMicros",
                Latency.micros(flow.slowestNanos()),
                "outcome",
                flow.outcome(),
                "cause",
                flow.cause());
    }

    /** Takes names and values in turn. */
    private static Map<String, Object> fields(Object... pairs) {
        Map<String, Object> json = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            json.put((String) pairs[i], pairs[i + 1]);
        }
        return json;
    }

    private static double seconds(long nanos) {
        return toThreeDecimals((double) nanos / 1e9);
    }

    private static Map<String, Object> counts(Tally tally, Count... counts) {
        Map<String, Object> json = new LinkedHashMap<>();
        for (Count count : counts) {
            json.put(camelCase(count.key()), tally.count(count));
        }
        return json;
    }

    private static <T> Map<String, Object> mapValues(Map<String, T> map, Function<T, Object> convert) {
        Map<String, Object> json = new LinkedHashMap<>();
        map.forEach((key, value) -> json.put(key, convert.apply(value)));
        return json;
    }

    private static double toThreeDecimals(double seconds) {
        return (double) Math.round(seconds * 1000) / 1000;
    }

    private static String camelCase(String key) {
        return Pattern.compile("-(.)")
                .matcher(key)
                .replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
    }
}
