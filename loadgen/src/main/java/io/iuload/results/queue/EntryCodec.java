package io.iuload.results.queue;

import io.iuload.metrics.FlowRecord;
import io.iuload.profile.Threshold;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import net.openhft.chronicle.wire.WireIn;
import net.openhft.chronicle.wire.WireOut;

/** Entries as self-describing Chronicle Wire. docs/results.md lists the fields; they may be added to, not changed. */
final class EntryCodec {
    private EntryCodec() {}

    static void write(WireOut wire, Entry entry) {
        if (entry instanceof Entry.Start start) {
            wire.write("start").marshallable(out -> writeStart(out, start));
        } else if (entry instanceof Entry.Shard shard) {
            wire.write("shard").marshallable(out -> {
                out.write("number").int32(shard.number());
                out.write("count").int32(shard.count());
                out.write("startAtMillis").int64(shard.startAtMillis());
                out.write("plan").text(shard.plan());
            });
        } else if (entry instanceof Entry.Warning warning) {
            wire.write("warning").marshallable(out -> out.write("text").text(warning.text()));
        } else if (entry instanceof Entry.LoadStart load) {
            wire.write("load").marshallable(out -> out.write("epochMillis").int64(load.epochMillis()));
        } else if (entry instanceof Entry.WorkerInterval slice) {
            wire.write("interval").marshallable(out -> IntervalCodec.write(out, slice));
        } else if (entry instanceof Entry.Flows flows) {
            wire.write("flows")
                    .marshallable(
                            out -> WireValues.write(out, "records", "record", flows.records(), EntryCodec::writeFlow));
        } else if (entry instanceof Entry.LinkEvent event) {
            wire.write("link").marshallable(out -> {
                out.write("nanos").int64(event.nanos());
                out.write("link").text(event.link());
                out.write("event").text(event.event());
            });
        } else if (entry instanceof Entry.End end) {
            wire.write("end").marshallable(out -> {
                out.write("loadedNanos").int64(end.loadedNanos());
                out.write("interrupted").bool(end.interrupted());
                out.write("problem").text(end.problem());
                out.write("miss").text(end.earlyStopReason());
            });
        }
    }

    /** A kind of entry that a later release has added is left out. */
    static void read(WireIn wire, Consumer<Entry> reader) {
        String kind = wire.readEvent(String.class);
        wire.getValueIn().marshallable(in -> {
            switch (String.valueOf(kind)) {
                case "start" -> reader.accept(readStart(in));
                case "shard" ->
                    reader.accept(new Entry.Shard(
                            in.read("number").int32(),
                            in.read("count").int32(),
                            in.read("startAtMillis").int64(),
                            WireValues.text(in, "plan")));
                case "warning" -> reader.accept(new Entry.Warning(WireValues.text(in, "text")));
                case "load" ->
                    reader.accept(new Entry.LoadStart(in.read("epochMillis").int64()));
                case "interval" -> reader.accept(IntervalCodec.read(in));
                case "flows" -> reader.accept(new Entry.Flows(WireValues.list(in, "records", EntryCodec::readFlow)));
                case "link" ->
                    reader.accept(new Entry.LinkEvent(
                            in.read("nanos").int64(), WireValues.text(in, "link"), WireValues.text(in, "event")));
                case "end" ->
                    reader.accept(new Entry.End(
                            in.read("loadedNanos").int64(),
                            in.read("interrupted").bool(),
                            WireValues.text(in, "problem"),
                            WireValues.text(in, "miss")));
                default -> {}
            }
        });
    }

    private static void writeStart(WireOut out, Entry.Start start) {
        out.write("formatVersion").int32(Entry.FORMAT_VERSION);
        out.write("name").text(start.name());
        out.write("seed").int64(start.seed());
        out.write("workers").int32(start.workers());
        out.write("idle").text(start.idle());
        out.write("epochMillis").int64(start.epochMillis());
        // As text, because Wire would shorten a double to a float where that prints the same.
        out.write("thresholds")
                .marshallable(each -> start.thresholds()
                        .forEach(threshold -> WireValues.named(
                                        each, threshold.subject() + " " + threshold.measure() + " " + threshold.phase())
                                .text(Double.toString(threshold.limit()))));
        out.write("intervalNanos").int64(start.intervalNanos());
        WireValues.write(out, "phases", "phase", start.phases(), (one, phase) -> {
            one.write("name").text(phase.name());
            one.write("startNanos").int64(phase.startNanos());
            one.write("endNanos").int64(phase.endNanos());
        });
        out.write("closedLoop").bool(start.closedLoop());
        out.write("settings")
                .marshallable(each -> start.settings()
                        .forEach((name, value) -> WireValues.named(each, name).text(value)));
        WireValues.write(
                out,
                "intent",
                "flags",
                start.intent().recorded() ? List.of(start.intent()) : List.<LoadIntent>of(),
                (one, intent) -> {
                    one.write("endless").bool(intent.endless());
                    one.write("onlyAnswers").bool(intent.onlyAnswers());
                    one.write("population").bool(intent.population());
                    one.write("scripted").bool(intent.scripted());
                });
    }

    private static Entry.Start readStart(WireIn in) {
        int version = in.read("formatVersion").int32();
        if (version > Entry.FORMAT_VERSION) {
            throw new UnsupportedOperationException("it was written by a later iuload, in format " + version);
        }
        List<Threshold> thresholds = new ArrayList<>();
        WireValues.each(in, "thresholds", (key, value) -> {
            String[] parts = key.split(" ", 3);
            thresholds.add(new Threshold(
                    parts.length < 3 ? "" : parts[2],
                    parts[0],
                    parts[1].toLowerCase(Locale.ROOT),
                    Double.parseDouble(value.text())));
        });
        Map<String, String> settings = new LinkedHashMap<>();
        WireValues.each(in, "settings", (name, value) -> settings.put(name, value.text()));
        long interval = in.read("intervalNanos").int64();
        return new Entry.Start(
                WireValues.text(in, "name"),
                in.read("seed").int64(),
                in.read("workers").int32(),
                WireValues.text(in, "idle"),
                in.read("epochMillis").int64(),
                thresholds,
                interval == 0 ? TimeUnit.SECONDS.toNanos(1) : interval,
                WireValues.list(
                        in,
                        "phases",
                        one -> new Span(
                                WireValues.text(one, "name"),
                                one.read("startNanos").int64(),
                                one.read("endNanos").int64())),
                in.read("closedLoop").bool(),
                settings,
                WireValues.list(
                                in,
                                "intent",
                                one -> new LoadIntent(
                                        true,
                                        one.read("endless").bool(),
                                        one.read("onlyAnswers").bool(),
                                        one.read("population").bool(),
                                        one.read("scripted").bool()))
                        .stream()
                        .findFirst()
                        .orElse(LoadIntent.UNKNOWN));
    }

    private static void writeFlow(WireOut out, FlowRecord flow) {
        out.write("flow").text(flow.flow());
        out.write("imsi").text(flow.imsi());
        out.write("start").int64(flow.startNanos());
        out.write("end").int64(flow.endNanos());
        out.write("waited").int64(flow.waitedNanos());
        out.write("procedure").text(flow.slowestProcedure());
        out.write("slowest").int64(flow.slowestNanos());
        out.write("outcome").text(flow.outcome());
        out.write("cause").text(flow.cause());
    }

    private static FlowRecord readFlow(WireIn in) {
        return new FlowRecord(
                WireValues.text(in, "flow"),
                WireValues.text(in, "imsi"),
                in.read("start").int64(),
                in.read("end").int64(),
                in.read("waited").int64(),
                WireValues.text(in, "procedure"),
                in.read("slowest").int64(),
                WireValues.text(in, "outcome"),
                WireValues.text(in, "cause"));
    }
}
