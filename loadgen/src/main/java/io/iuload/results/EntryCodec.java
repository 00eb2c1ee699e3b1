package io.iuload.results;

import static java.util.Objects.requireNonNull;

import io.iuload.metrics.Latency;
import io.iuload.profile.Threshold;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import net.openhft.chronicle.wire.ValueIn;
import net.openhft.chronicle.wire.WireIn;
import net.openhft.chronicle.wire.WireOut;
import org.HdrHistogram.Histogram;

/** Entries as self-describing Chronicle Wire. docs/results.md lists the fields; they may be added to, not changed. */
final class EntryCodec {
    private static final ThreadLocal<byte[]> SCRATCH =
            ThreadLocal.withInitial(() -> new byte[Latency.histogram().getNeededByteBufferCapacity()]);

    private EntryCodec() {}

    static void write(WireOut wire, Entry entry) {
        if (entry instanceof Entry.Start start) {
            wire.write("start").marshallable(out -> writeStart(out, start));
        } else if (entry instanceof Entry.Slice slice) {
            wire.write("interval").marshallable(out -> writeSlice(out, slice));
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
            });
        }
    }

    /** A kind of entry that a later release has added is left out. */
    static void read(WireIn wire, Consumer<Entry> reader) {
        String kind = wire.readEvent(String.class);
        wire.getValueIn().marshallable(in -> {
            switch (String.valueOf(kind)) {
                case "start" -> reader.accept(readStart(in));
                case "interval" -> reader.accept(readSlice(in));
                case "end" ->
                    reader.accept(new Entry.End(
                            in.read("loadedNanos").int64(),
                            in.read("interrupted").bool(),
                            text(in, "problem")));
                case "link" ->
                    reader.accept(new Entry.LinkEvent(in.read("nanos").int64(), text(in, "link"), text(in, "event")));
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
                        .forEach(threshold -> each.write(threshold.subject() + " " + threshold.measure())
                                .text(Double.toString(threshold.limit()))));
    }

    private static Entry.Start readStart(WireIn in) {
        int version = in.read("formatVersion").int32();
        if (version > Entry.FORMAT_VERSION) {
            throw new IllegalStateException("it was written by a later iuload, in format " + version);
        }
        Entry.Start start = new Entry.Start(
                text(in, "name"),
                in.read("seed").int64(),
                in.read("workers").int32(),
                text(in, "idle"),
                in.read("epochMillis").int64(),
                new ArrayList<>());
        each(in, "thresholds", (key, value) -> {
            String[] parts = key.split(" ", 2);
            start.thresholds()
                    .add(new Threshold(
                            parts[0], Threshold.Measure.valueOf(parts[1]), Double.parseDouble(value.text())));
        });
        return start;
    }

    private static void writeSlice(WireOut out, Entry.Slice slice) {
        Tally tally = slice.tally();
        out.write("worker").int32(slice.worker());
        out.write("startNanos").int64(slice.startNanos());
        out.write("endNanos").int64(slice.endNanos());
        out.write("activeUes").int32(slice.activeUes());
        out.write("peakUes").int32(slice.peakUes());
        out.write("longestPause").int64(slice.longestPause());
        write(out, "lag", tally.lag());
        write(out, "counts", tally.counts());
        write(out, "flowFailures", tally.flowFailures());
        write(out, "events", tally.events());
        out.write("procedures")
                .marshallable(each -> tally.procedures()
                        .forEach((name, procedure) -> each.write(name).marshallable(one -> {
                            write(one, "counts", procedure.counts());
                            write(one, "causes", procedure.causes());
                            write(one, "response", procedure.response());
                            write(one, "service", procedure.service());
                        })));
        out.write("violations")
                .marshallable(each -> tally.violations()
                        .forEach((name, violation) -> each.write(name).marshallable(one -> {
                            one.write("count").int64(violation.count());
                            one.write("clause").text(violation.clause());
                            one.write("pdus").text(String.join(" ", violation.pdus()));
                        })));
    }

    private static Entry.Slice readSlice(WireIn in) {
        Entry.Slice slice = new Entry.Slice(
                in.read("worker").int32(),
                in.read("startNanos").int64(),
                in.read("endNanos").int64(),
                in.read("activeUes").int32(),
                in.read("peakUes").int32(),
                in.read("longestPause").int64(),
                Tally.withLag(histogram(in, "lag")));
        Tally tally = slice.tally();
        tally.counts().add(counts(in, "counts"));
        tally.flowFailures().add(counts(in, "flowFailures"));
        tally.events().add(counts(in, "events"));
        each(
                in,
                "procedures",
                (name, value) -> value.marshallable(one -> tally.procedures()
                        .put(
                                name,
                                new ProcedureTally(
                                        counts(one, "counts"),
                                        counts(one, "causes"),
                                        histogram(one, "response"),
                                        histogram(one, "service")))));
        each(
                in,
                "violations",
                (name, value) -> value.marshallable(one -> tally.violations()
                        .put(
                                name,
                                new Violation(
                                        one.read("count").int64(),
                                        text(one, "clause"),
                                        Stream.of(text(one, "pdus").split(" ", -1))
                                                .filter(hex -> !hex.isEmpty())
                                                .toList()))));
        return slice;
    }

    private static void write(WireOut out, String key, Counts counts) {
        out.write(key)
                .marshallable(each ->
                        counts.asMap().forEach((name, count) -> each.write(name).int64(count)));
    }

    private static Counts counts(WireIn in, String key) {
        Counts counts = new Counts();
        each(in, key, (name, value) -> counts.add(name, value.int64()));
        return counts;
    }

    private static void write(WireOut out, String key, Histogram histogram) {

        byte[] octets = SCRATCH.get();
        out.write(key).bytes(Arrays.copyOf(octets, histogram.encodeIntoByteBuffer(ByteBuffer.wrap(octets))));
    }

    private static Histogram histogram(WireIn in, String key) {
        return Histogram.decodeFromByteBuffer(
                ByteBuffer.wrap(requireNonNull(in.read(key).bytes())), 0);
    }

    private static void each(WireIn in, String key, BiConsumer<String, ValueIn> reader) {
        in.read(key).marshallable(map -> {
            while (map.hasMore()) {
                reader.accept(map.readEvent(String.class), map.getValueIn());
            }
        });
    }

    private static String text(WireIn in, String key) {
        return Objects.requireNonNullElse(in.read(key).text(), "");
    }
}
