package io.iuload.recording;

import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.profile.Phase;
import io.iuload.profile.Profile;
import io.iuload.profile.Segment;
import io.iuload.profile.Units;
import io.iuload.profile.Weights;
import io.iuload.results.Counts;
import io.iuload.results.ProcedureTally;
import io.iuload.results.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A profile to run, and what was recorded of each of its flows and procedures.
 *
 * @param notes why some counts must differ
 * @param nanos about when the last UE has gone
 */
public record Replay(Profile profile, List<Line> flows, List<Line> procedures, List<String> notes, long nanos) {
    private static final long USUAL_DRAIN = TimeUnit.SECONDS.toNanos(30);
    private static final int MAX_UES = 8_000_000;

    /** Labs number their subscribers from the start of the test network, as our own captures do. */
    private static final String IMSIS = "001019000000001..001019999999999";

    /**
     * A row of the comparison.
     *
     * @param parts the names under which the run counts it
     * @param scaled what the recorded count comes to with scale and loops
     */
    public record Line(String name, List<String> parts, double recorded, double scaled) {
        Line plus(Line other) {
            return new Line(
                    name,
                    Stream.concat(parts.stream(), other.parts.stream())
                            .distinct()
                            .toList(),
                    recorded + other.recorded,
                    scaled + other.scaled);
        }
    }

    /** Each connection at its recorded moment, with its own gaps. */
    public static Replay of(Recording recording, String name, Pace pace) {
        Timetable timetable = new Timetable(recording, pace);
        long[] counts = timetable.counts(recording.shapes.size());
        Map<String, Line> flows = new TreeMap<>();
        Map<String, Line> procedures = new TreeMap<>();
        Set<String> names = new HashSet<>();
        StringBuilder text = new StringBuilder("flows:\n");
        for (Shape shape : recording.shapes) {
            String unique = Words.unique(shape.name(), names);
            names.add(unique);
            text.append(flow(unique, shape, pace));
            add(flows, shape.name(), unique, (double) shape.count, (double) counts[shape.index]);
            shape.steps().stream()
                    .flatMap(step -> step.kind().procedures().stream())
                    .forEach(procedure ->
                            add(procedures, procedure, procedure, (double) shape.count, (double) counts[shape.index]));
        }
        text.append(recording.bearers.yaml(recording.shapes.stream().flatMap(shape -> shape.steps().stream())));
        long length = timetable.due(timetable.size() - 1) + TimeUnit.MILLISECONDS.toNanos(1);
        long drain =
                USUAL_DRAIN + (pace.limitNanos() < Pace.LONGEST ? 0 : Math.min(Pace.LONGEST, timetable.longestNanos()));
        text.append("load: [{rate: ").append(Words.exact((double) timetable.size() * 1e9 / (double) length));
        text.append(", for: ")
                .append(Pace.time((double) length))
                .append("}]\ndrain: ")
                .append(Pace.time((double) drain));
        text.append("\nidentities: {imsi: " + IMSIS + "}");
        text.append("\nmax-ues: ")
                .append(Math.min(MAX_UES, timetable.mostUes() + 1024))
                .append('\n');
        procedures.putIfAbsent("paging", new Line("paging", List.of("paging"), 0, 0));
        return new Replay(
                Profile.of(name, text.toString()).scripted(timetable),
                List.copyOf(flows.values()),
                List.copyOf(procedures.values()),
                notes(recording),
                Math.min(length + drain, timetable.endNanos()));
    }

    /** The holds are the means. The script replaces them, and they remain for whoever runs the stored profile. */
    private static String flow(String name, Shape shape, Pace pace) {
        StringBuilder text = new StringBuilder("  " + name + ":\n    weight: " + shape.count + "\n    domain: "
                + shape.key.domain() + "\n    steps:\n");
        int[] held = Timetable.heldGaps(shape);
        for (int i = 0; i < shape.gaps.length; i++) {
            if (Arrays.binarySearch(held, i) >= 0) {
                text.append(ProfileWriter.line("hold: " + Words.time(shape.gaps[i].mean() / pace.speed()), ""));
            }
            text.append(ProfileWriter.line(shape.steps().get(i).yaml(), ""));
        }
        return text.toString();
    }

    private static List<String> notes(Recording recording) {
        Set<Step.Kind> kinds = recording.shapes.stream()
                .flatMap(shape -> shape.steps().stream())
                .map(Step::kind)
                .collect(Collectors.toSet());
        List<String> notes = new ArrayList<>();
        if (kinds.contains(Step.Kind.ORIGINATED)) {
            notes.add("UEs that called by themselves are paged, as a core cannot make them call.");
        }
        if (kinds.contains(Step.Kind.UNANSWERED)) {
            notes.add("A page that no UE answered in the capture may be answered here, and the UE is then released.");
        }
        if (kinds.contains(Step.Kind.CUT) || kinds.contains(Step.Kind.LOST)) {
            notes.add("Connections whose Iu Release is not in the capture get one.");
        }
        return notes;
    }

    /** A profile's load, with its flows drawn by their weights. */
    public static Replay of(Profile recorded, Profile paced) {
        Map<String, Line> flows = new LinkedHashMap<>();
        double[] before = expected(recorded);
        double[] after = expected(paced);
        for (int i = 0; i < before.length; i++) {
            String name = recorded.flows().get(i).name();
            add(flows, name, name, before[i], after[i]);
        }
        return new Replay(
                paced,
                List.copyOf(flows.values()),
                List.of(),
                List.of("Flows are drawn by their weights, so their counts vary by chance."),
                paced.loadNanos());
    }

    private static double[] expected(Profile profile) {
        double[] counts = new double[profile.flows().size()];
        Iterator<Segment> segments = profile.load().segments().iterator();
        long end = 0;
        for (Phase phase : profile.load().phases()) {
            double arrivals = 0;
            while (end < phase.endNanos()) {
                Segment segment = segments.next();
                arrivals += segment.flows();
                end += segment.nanos();
            }
            Weights weights = profile.weights(phase);
            for (int i = 0; weights != null && i < counts.length; i++) {
                counts[i] += arrivals * weights.share(i);
            }
        }
        return counts;
    }

    private static void add(Map<String, Line> lines, String name, String part, double recorded, double scaled) {
        lines.merge(name, new Line(name, List.of(part), recorded, scaled), Line::plus);
    }

    /** Recorded and replayed counts side by side. An endless replay has no scaled counts to reach. */
    public String compare(Tally replayed, boolean endless) {
        int width = Stream.concat(flows.stream(), procedures.stream())
                .mapToInt(line -> line.name().length())
                .reduce(12, Math::max);
        String row = "%-" + width + "s %12s" + (endless ? "" : " %3$12s") + " %4$12s %5$12s%n";
        StringBuilder text =
                new StringBuilder(String.format(row, "Flow", "recorded", "scaled", "replayed", "succeeded"));
        Optional<Line> all =
                flows.size() < 2 ? Optional.empty() : flows.stream().reduce(Line::plus);
        for (Line line : flows) {
            text.append(flowRow(row, Words.oneLine(line.name()), line, replayed));
        }
        all.ifPresent(line -> text.append(flowRow(row, "all", line, replayed)));
        if (!procedures.isEmpty()) {
            text.append(String.format("%n" + row, "Procedure", "recorded", "scaled", "replayed", "succeeded"));
        }
        Map<String, ProcedureTally> tallies = replayed.procedures();
        for (Line line : procedures) {
            ProcedureTally tally = tallies.get(line.name());
            text.append(row(
                    row,
                    line.name(),
                    line,
                    tally == null ? 0 : tally.attempted(),
                    tally == null ? 0 : tally.count(Outcome.SUCCEEDED)));
        }
        notes.forEach(note -> text.append(note).append(System.lineSeparator()));
        return text.toString();
    }

    private static String flowRow(String format, String name, Line line, Tally replayed) {
        Map<String, Counts> flows = replayed.flows();
        ToLongFunction<Count> sum = count -> line.parts().stream()
                .map(flows::get)
                .filter(Objects::nonNull)
                .mapToLong(counts -> counts.get(count.key()))
                .sum();
        return row(
                format,
                name,
                line,
                sum.applyAsLong(Count.PLANNED) - sum.applyAsLong(Count.NOT_STARTED),
                sum.applyAsLong(Count.SUCCEEDED));
    }

    private static String row(String format, String name, Line line, long replayed, long succeeded) {
        return String.format(
                format,
                name,
                Units.grouped(line.recorded()),
                Units.grouped(line.scaled()),
                Units.grouped((double) replayed),
                Units.grouped((double) succeeded));
    }
}
