package io.iuload.results.queue;

import io.iuload.metrics.Evidence;
import io.iuload.results.tally.Counts;
import io.iuload.results.tally.ProcedureTally;
import io.iuload.results.tally.StepTally;
import io.iuload.results.tally.Tally;
import io.iuload.results.tally.Violation;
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

/** Writes and reads the fields of an {@code interval} entry. */
final class IntervalCodec {
    private IntervalCodec() {}

    static void write(WireOut out, Entry.WorkerInterval interval) {
        Tally tally = interval.tally();
        out.write("worker").int32(interval.worker());
        out.write("startNanos").int64(interval.startNanos());
        out.write("endNanos").int64(interval.endNanos());
        out.write("activeUes").int32(interval.activeUes());
        out.write("peakUes").int32(interval.peakUes());
        out.write("activeRabs").int32(interval.activeRabs());
        out.write("longestPause").int64(interval.longestPauseNanos());
        WireValues.write(out, "counts", tally.counts());
        WireValues.write(out, "flowFailures", tally.flowFailures());
        WireValues.write(out, "events", tally.events());
        WireValues.write(out, "flows", tally.flows(), (one, counts) -> WireValues.write(one, "counts", counts));
        WireValues.write(out, "procedures", tally.procedures(), IntervalCodec::writeProcedure);
        WireValues.write(out, "violations", tally.violations(), IntervalCodec::writeViolation);
        WireValues.write(out, "lag", tally.lag());
        WireValues.write(
                out, "unexpected", tally.unexpected(), (one, counts) -> WireValues.write(one, "counts", counts));
        WireValues.write(out, "lost", tally.lost());
        WireValues.write(
                out,
                "forcedReleases",
                "procedure",
                tally.forcedReleases().counts().total() == 0 ? List.of() : List.of(tally.forcedReleases()),
                IntervalCodec::writeProcedure);
        WireValues.write(out, "steps", tally.steps(), IntervalCodec::writeSteps);
    }

    static Entry.WorkerInterval read(WireIn in) {
        return new Entry.WorkerInterval(
                in.read("worker").int32(),
                in.read("startNanos").int64(),
                in.read("endNanos").int64(),
                in.read("activeUes").int32(),
                in.read("peakUes").int32(),
                in.read("activeRabs").int32(),
                in.read("longestPause").int64(),
                new Tally(
                        WireValues.counts(in, "counts"),
                        WireValues.counts(in, "flowFailures"),
                        WireValues.counts(in, "events"),
                        readFlows(in),
                        WireValues.map(in, "procedures", IntervalCodec::readProcedure),
                        WireValues.map(in, "violations", IntervalCodec::readViolation),
                        WireValues.histogram(in, "lag"),
                        WireValues.map(in, "unexpected", one -> WireValues.counts(one, "counts")),
                        WireValues.counts(in, "lost"),
                        WireValues.list(in, "forcedReleases", IntervalCodec::readProcedure).stream()
                                .findFirst()
                                .orElseGet(ProcedureTally::empty),
                        WireValues.map(in, "steps", IntervalCodec::readSteps)));
    }

    /** In an older run, names that were damaged alike come more than once. */
    private static SortedMap<String, Counts> readFlows(WireIn in) {
        SortedMap<String, Counts> flows = new TreeMap<>();
        WireValues.each(
                in,
                "flows",
                (name, value) -> value.marshallable(
                        one -> flows.computeIfAbsent(name, key -> new Counts()).add(WireValues.counts(one, "counts"))));
        return flows;
    }

    private static void writeSteps(WireOut out, StepTally steps) {
        out.write("reached").text(HexFormat.of().formatHex(steps.reached().toByteArray()));
        WireValues.write(out, "cutOff", "step", List.copyOf(steps.cutOff().entrySet()), (one, step) -> {
            one.write("number").int32(step.getKey());
            one.write("name").text(step.getValue());
        });
    }

    private static StepTally readSteps(WireIn in) {
        StepTally steps =
                new StepTally(BitSet.valueOf(HexFormat.of().parseHex(WireValues.text(in, "reached"))), new TreeMap<>());
        WireValues.list(in, "cutOff", one -> Map.entry(one.read("number").int32(), WireValues.text(one, "name")))
                .forEach(step -> steps.cutOff().put(step.getKey(), step.getValue()));
        return steps;
    }

    private static void writeProcedure(WireOut out, ProcedureTally procedure) {
        WireValues.write(out, "counts", procedure.counts());
        WireValues.write(out, "causes", procedure.causes());
        WireValues.write(out, "response", procedure.response());
        WireValues.write(out, "service", procedure.service());
    }

    private static ProcedureTally readProcedure(WireIn in) {
        return new ProcedureTally(
                WireValues.counts(in, "counts"),
                WireValues.counts(in, "causes"),
                WireValues.histogram(in, "response"),
                WireValues.histogram(in, "service"));
    }

    private static void writeViolation(WireOut out, Violation violation) {
        out.write("count").int64(violation.count());
        out.write("clause").text(violation.clause());
        out.write("pdus").text(violation.evidence().stream().map(Evidence::pdu).collect(Collectors.joining(" ")));
        WireValues.write(out, "owners", "owner", violation.evidence(), (one, evidence) -> {
            one.write("flow").text(evidence.flow());
            one.write("imsi").text(evidence.imsi());
            WireValues.write(one, "ladder", "rung", evidence.ladder(), (each, rung) -> {
                each.write("sent").bool(rung.sent());
                each.write("peer").int32(rung.peer());
                each.write("message").text(rung.message());
            });
        });
    }

    private static Violation readViolation(WireIn in) {
        long count = in.read("count").int64();
        String clause = WireValues.text(in, "clause");
        Iterator<String> pdus = Stream.of(WireValues.text(in, "pdus").split(" ", -1))
                .filter(hex -> !hex.isEmpty())
                .iterator();
        List<Evidence> evidence = WireValues.list(
                in,
                "owners",
                one -> new Evidence(
                        pdus.next(),
                        WireValues.text(one, "flow"),
                        WireValues.text(one, "imsi"),
                        WireValues.list(
                                one,
                                "ladder",
                                each -> new Evidence.Rung(
                                        each.read("sent").bool(),
                                        each.read("peer").int32(),
                                        WireValues.text(each, "message")))));
        pdus.forEachRemaining(pdu -> evidence.add(new Evidence(pdu, "", "", List.of())));
        return new Violation(count, clause, evidence);
    }
}
