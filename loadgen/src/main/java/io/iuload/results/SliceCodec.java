package io.iuload.results;

import io.iuload.metrics.Evidence;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.openhft.chronicle.wire.WireIn;
import net.openhft.chronicle.wire.WireOut;

/** The fields of an {@code interval} entry. */
final class SliceCodec {
    private SliceCodec() {}

    static void write(WireOut out, Entry.Slice slice) {
        Tally tally = slice.tally();
        out.write("worker").int32(slice.worker());
        out.write("startNanos").int64(slice.startNanos());
        out.write("endNanos").int64(slice.endNanos());
        out.write("activeUes").int32(slice.activeUes());
        out.write("peakUes").int32(slice.peakUes());
        out.write("activeRabs").int32(slice.activeRabs());
        out.write("longestPause").int64(slice.longestPause());
        Wires.write(out, "counts", tally.counts());
        Wires.write(out, "flowFailures", tally.flowFailures());
        Wires.write(out, "events", tally.events());
        Wires.write(out, "flows", tally.flows(), (one, counts) -> Wires.write(one, "counts", counts));
        Wires.write(out, "procedures", tally.procedures(), SliceCodec::writeProcedure);
        Wires.write(out, "violations", tally.violations(), SliceCodec::writeViolation);
        Wires.write(out, "lag", tally.lag());
        Wires.write(out, "unexpected", tally.unexpected(), (one, counts) -> Wires.write(one, "counts", counts));
        Wires.write(out, "lost", tally.lost());
        Wires.write(
                out,
                "forcedReleases",
                "procedure",
                tally.forcedReleases().counts().total() == 0 ? List.of() : List.of(tally.forcedReleases()),
                SliceCodec::writeProcedure);
        Wires.write(out, "steps", tally.steps(), SliceCodec::writeSteps);
    }

    static Entry.Slice read(WireIn in) {
        return new Entry.Slice(
                in.read("worker").int32(),
                in.read("startNanos").int64(),
                in.read("endNanos").int64(),
                in.read("activeUes").int32(),
                in.read("peakUes").int32(),
                in.read("activeRabs").int32(),
                in.read("longestPause").int64(),
                new Tally(
                        Wires.counts(in, "counts"),
                        Wires.counts(in, "flowFailures"),
                        Wires.counts(in, "events"),
                        readFlows(in),
                        Wires.map(in, "procedures", SliceCodec::readProcedure),
                        Wires.map(in, "violations", SliceCodec::readViolation),
                        Wires.histogram(in, "lag"),
                        Wires.map(in, "unexpected", one -> Wires.counts(one, "counts")),
                        Wires.counts(in, "lost"),
                        Wires.list(in, "forcedReleases", SliceCodec::readProcedure).stream()
                                .findFirst()
                                .orElseGet(ProcedureTally::empty),
                        Wires.map(in, "steps", SliceCodec::readSteps)));
    }

    /** In an older run, names that were damaged alike come more than once. */
    private static SortedMap<String, Counts> readFlows(WireIn in) {
        SortedMap<String, Counts> flows = new TreeMap<>();
        Wires.each(
                in,
                "flows",
                (name, value) -> value.marshallable(
                        one -> flows.computeIfAbsent(name, key -> new Counts()).add(Wires.counts(one, "counts"))));
        return flows;
    }

    private static void writeSteps(WireOut out, StepTally steps) {
        out.write("reached").text(HexFormat.of().formatHex(steps.reached().toByteArray()));
        Wires.write(out, "cutOff", "step", List.copyOf(steps.cutOff().entrySet()), (one, step) -> {
            one.write("number").int32(step.getKey());
            one.write("name").text(step.getValue());
        });
    }

    private static StepTally readSteps(WireIn in) {
        StepTally steps =
                new StepTally(BitSet.valueOf(HexFormat.of().parseHex(Wires.text(in, "reached"))), new TreeMap<>());
        Wires.list(in, "cutOff", one -> Map.entry(one.read("number").int32(), Wires.text(one, "name")))
                .forEach(step -> steps.cutOff().put(step.getKey(), step.getValue()));
        return steps;
    }

    private static void writeProcedure(WireOut out, ProcedureTally procedure) {
        Wires.write(out, "counts", procedure.counts());
        Wires.write(out, "causes", procedure.causes());
        Wires.write(out, "response", procedure.response());
        Wires.write(out, "service", procedure.service());
    }

    private static ProcedureTally readProcedure(WireIn in) {
        return new ProcedureTally(
                Wires.counts(in, "counts"),
                Wires.counts(in, "causes"),
                Wires.histogram(in, "response"),
                Wires.histogram(in, "service"));
    }

    private static void writeViolation(WireOut out, Violation violation) {
        out.write("count").int64(violation.count());
        out.write("clause").text(violation.clause());
        out.write("pdus").text(violation.evidence().stream().map(Evidence::pdu).collect(Collectors.joining(" ")));
        Wires.write(out, "owners", "owner", violation.evidence(), (one, evidence) -> {
            one.write("flow").text(evidence.flow());
            one.write("imsi").text(evidence.imsi());
            Wires.write(one, "ladder", "rung", evidence.ladder(), (each, rung) -> {
                each.write("sent").bool(rung.sent());
                each.write("peer").int32(rung.peer());
                each.write("message").text(rung.message());
            });
        });
    }

    private static Violation readViolation(WireIn in) {
        long count = in.read("count").int64();
        String clause = Wires.text(in, "clause");
        Iterator<String> pdus = Stream.of(Wires.text(in, "pdus").split(" ", -1))
                .filter(hex -> !hex.isEmpty())
                .iterator();
        List<Evidence> evidence = Wires.list(
                in,
                "owners",
                one -> new Evidence(
                        pdus.next(),
                        Wires.text(one, "flow"),
                        Wires.text(one, "imsi"),
                        Wires.list(
                                one,
                                "ladder",
                                each -> new Evidence.Rung(
                                        each.read("sent").bool(),
                                        each.read("peer").int32(),
                                        Wires.text(each, "message")))));
        pdus.forEachRemaining(pdu -> evidence.add(new Evidence(pdu, "", "", List.of())));
        return new Violation(count, clause, evidence);
    }
}
