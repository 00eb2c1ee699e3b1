package io.iuload.recording.replay;

import io.iuload.profile.Phase;
import io.iuload.profile.Profile;
import io.iuload.profile.Segment;
import io.iuload.profile.Weights;
import io.iuload.recording.ProfileText;
import io.iuload.recording.capture.FlowPattern;
import io.iuload.recording.capture.RecordedStep;
import io.iuload.recording.capture.Recording;
import io.iuload.recording.capture.StepKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A profile to run, and what was recorded of each of its flows and procedures.
 *
 * @param notes why some counts must differ
 * @param durationNanos about when the last UE has gone
 */
public record ReplayPlan(
        Profile profile,
        List<ExpectedCount> flows,
        List<ExpectedCount> procedures,
        List<String> notes,
        long durationNanos) {
    private static final long DEFAULT_DRAIN_NANOS = TimeUnit.SECONDS.toNanos(30);
    private static final int MAX_UES = 8_000_000;

    /** Labs number their subscribers from the start of the test network, as our own captures do. */
    private static final String IMSIS = "001019000000001..001019999999999";

    /**
     * A row of the comparison.
     *
     * @param parts the names under which the run counts it
     * @param scaled what the recorded count comes to with scale and loops
     */
    public record ExpectedCount(String name, List<String> parts, double recorded, double scaled) {
        ExpectedCount plus(ExpectedCount other) {
            return new ExpectedCount(
                    name,
                    Stream.concat(parts.stream(), other.parts.stream())
                            .distinct()
                            .toList(),
                    recorded + other.recorded,
                    scaled + other.scaled);
        }
    }

    /** Plans to play each connection at its recorded moment, with its own gaps. */
    public static ReplayPlan of(Recording recording, String name, ReplaySettings settings) {
        ReplaySchedule schedule = new ReplaySchedule(recording, settings);
        long[] counts = schedule.arrivalsByFlow(recording.patterns().size());
        Map<String, ExpectedCount> flows = new TreeMap<>();
        Map<String, ExpectedCount> procedures = new TreeMap<>();
        Set<String> names = new HashSet<>();
        StringBuilder text = new StringBuilder("flows:\n");
        for (FlowPattern pattern : recording.patterns()) {
            String unique = ProfileText.uniqueName(pattern.name(), names);
            names.add(unique);
            text.append(flowYaml(unique, pattern, settings));
            add(flows, pattern.name(), unique, (double) pattern.connectionCount(), (double) counts[pattern.index()]);
            pattern.steps().stream()
                    .flatMap(step -> step.kind().procedures().stream())
                    .forEach(procedure ->
                            add(procedures, procedure, procedure, (double) pattern.connectionCount(), (double)
                                    counts[pattern.index()]));
        }
        text.append(recording.bearersYaml());
        long loadNanos = schedule.dueNanos(schedule.size() - 1) + TimeUnit.MILLISECONDS.toNanos(1);
        long drainNanos = DEFAULT_DRAIN_NANOS
                + (settings.limitNanos() < ReplaySettings.MAX_NANOS
                        ? 0
                        : Math.min(ReplaySettings.MAX_NANOS, schedule.longestHeldNanos()));
        text.append("load: [{rate: ").append(ProfileText.exact((double) schedule.size() * 1e9 / (double) loadNanos));
        text.append(", for: ")
                .append(ReplaySettings.time((double) loadNanos))
                .append("}]\ndrain: ")
                .append(ReplaySettings.time((double) drainNanos));
        text.append("\nidentities: {imsi: " + IMSIS + "}");
        text.append("\nmax-ues: ")
                .append(Math.min(MAX_UES, schedule.maxConcurrentUes() + 1024))
                .append('\n');
        procedures.putIfAbsent("paging", new ExpectedCount("paging", List.of("paging"), 0, 0));
        return new ReplayPlan(
                Profile.of(name, text.toString()).withScript(schedule),
                List.copyOf(flows.values()),
                List.copyOf(procedures.values()),
                notes(recording),
                Math.min(loadNanos + drainNanos, schedule.endNanos()));
    }

    /** The holds are the means. The script replaces them, and they remain for whoever runs the stored profile. */
    private static String flowYaml(String name, FlowPattern pattern, ReplaySettings settings) {
        StringBuilder text = new StringBuilder("  " + name + ":\n    weight: " + pattern.connectionCount()
                + "\n    domain: " + pattern.domain() + "\n    steps:\n");
        int[] held = ReplaySchedule.stepsWithHolds(pattern);
        for (int i = 0; i < pattern.steps().size(); i++) {
            if (Arrays.binarySearch(held, i) >= 0) {
                text.append(ProfileText.stepLine(
                        "hold: "
                                + ProfileText.roundedDuration(
                                        pattern.gapBefore(i).meanSeconds() / settings.speed()),
                        ""));
            }
            text.append(ProfileText.stepLine(pattern.steps().get(i).toYaml(), ""));
        }
        return text.toString();
    }

    private static List<String> notes(Recording recording) {
        Set<StepKind> kinds = recording.patterns().stream()
                .flatMap(pattern -> pattern.steps().stream())
                .map(RecordedStep::kind)
                .collect(Collectors.toSet());
        List<String> notes = new ArrayList<>();
        if (kinds.contains(StepKind.ORIGINATED)) {
            notes.add(
                    "UEs that started their own connections are paged instead, because a core cannot make a UE call.");
        }
        if (kinds.contains(StepKind.UNANSWERED)) {
            notes.add("A page that no UE answered in the capture may be answered here, and the UE is then released.");
        }
        if (kinds.contains(StepKind.CUT) || kinds.contains(StepKind.LOST)) {
            notes.add("Connections whose Iu Release is not in the capture get one.");
        }
        return notes;
    }

    /** Plans to play a profile's load, with its flows drawn by their weights. */
    public static ReplayPlan of(Profile recorded, Profile paced) {
        Map<String, ExpectedCount> flows = new LinkedHashMap<>();
        double[] before = expectedCounts(recorded);
        double[] after = expectedCounts(paced);
        for (int i = 0; i < before.length; i++) {
            String name = recorded.flows().get(i).name();
            add(flows, name, name, before[i], after[i]);
        }
        return new ReplayPlan(
                paced,
                List.copyOf(flows.values()),
                List.of(),
                List.of("Flows are drawn by their weights, so their counts vary by chance."),
                paced.loadNanos());
    }

    private static double[] expectedCounts(Profile profile) {
        double[] counts = new double[profile.flows().size()];
        Iterator<Segment> segments = profile.load().segments().iterator();
        long endNanos = 0;
        for (Phase phase : profile.load().phases()) {
            double arrivals = 0;
            while (endNanos < phase.endNanos()) {
                Segment segment = segments.next();
                arrivals += segment.flows();
                endNanos += segment.nanos();
            }
            Weights weights = profile.weights(phase);
            for (int i = 0; weights != null && i < counts.length; i++) {
                counts[i] += arrivals * weights.share(i);
            }
        }
        return counts;
    }

    private static void add(
            Map<String, ExpectedCount> lines, String name, String part, double recorded, double scaled) {
        lines.merge(name, new ExpectedCount(name, List.of(part), recorded, scaled), ExpectedCount::plus);
    }
}
