package io.iuload.recording.capture;

import io.iuload.capture.AsyncCaptureListener;
import io.iuload.capture.CaptureReader;
import io.iuload.capture.CaptureSummary;
import io.iuload.recording.ProfileText;
import io.iuload.recording.RecordingException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a capture's connections did, grouped by pattern. Its size does not depend on how many there were. */
public final class Recording {
    private static final int MAX_INTERNED_STEPS = 20_000;
    private static final Duration MAX_SPAN = Duration.ofDays(300);
    private static final RecordedStep CUT = RecordedStep.of(StepKind.CUT).remark("the capture ended here");

    /** Reads captures into a listener. */
    public interface Source {
        CaptureSummary read(CaptureReader.Listener listener) throws IOException;
    }

    /**
     * What to keep.
     *
     * @param cues whether to keep the steps that the radio side must be cued for
     * @param timing whether to keep the times of each connection, which a replay needs
     */
    public record Settings(boolean cues, boolean timing) {}

    final BearerCatalog bearers = new BearerCatalog();

    final ArrivalHistogram arrivals = new ArrivalHistogram();

    /** Holds the connections that the end of the capture cut, with their patterns. */
    final Map<UeHistory, FlowPattern> cutAtEnd = new LinkedHashMap<>();

    private final Settings settings;
    private final FlowPatternTable patternTable = new FlowPatternTable();
    private final ConnectionTimes times = new ConnectionTimes();
    private final Map<RecordedStep, RecordedStep> internedSteps = new HashMap<>();
    private final Map<String, long[]> unused = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private long pdus;
    private long cutAtStart;
    private double captureSeconds;

    private Recording(Settings settings) {
        this.settings = settings;
    }

    /** Throws {@link RecordingException} if there is no connection to record. */
    public static Recording of(String name, Source source, Settings settings) throws IOException {
        Recording recording = new Recording(settings);
        ConnectionTracker tracker = new ConnectionTracker(recording);
        CaptureSummary summary;
        try (AsyncCaptureListener asyncTracker = new AsyncCaptureListener(tracker)) {
            summary = source.read(asyncTracker);
            asyncTracker.finish();
        }
        tracker.finish(summary.lastNanos());
        recording.conclude(name, summary);
        return recording;
    }

    private void conclude(String name, CaptureSummary summary) {
        pdus = summary.pdus();
        cutAtStart = summary.cutAtStart();
        captureSeconds = (summary.lastNanos() - summary.firstNanos()) / 1e9;
        warnings.addAll(summary.warnings());
        if (summary.pairedByOrder() > 0) {
            warnings.add(
                    "SCCP's confirmation is missing from " + ProfileText.countOf(summary.pairedByOrder(), "connection")
                            + ", whose directions were paired by their order; filter for sccp rather than for ranap");
        }
        long simplified = patternTable.simplifiedConnections();
        if (simplified > 0) {
            warnings.add("there are over " + FlowPatternTable.MAX_EXACT_PATTERNS + " different sequences of steps, so "
                    + ProfileText.countOf(simplified, "rare connection") + " lost NAS messages or their exact sizes");
        }
        String problem = null;
        if (pdus == 0) {
            problem = summary.describeWithoutRanap();
        } else if (patterns().isEmpty()) {
            problem = (cutAtStart > 0 ? "no UE connection begins in it" : "no UE connection") + "; it contains only "
                    + describeUnused();
        } else if (loadSeconds() > MAX_SPAN.toSeconds()) {
            problem = "its packets are " + Math.round(captureSeconds / 86400)
                    + " days apart; record each period separately";
        }
        if (problem != null) {
            throw new RecordingException(name + ": " + problem
                    + warnings.stream().map(line -> "\n  " + line).collect(Collectors.joining()));
        }
    }

    /** Returns one instance for all equal steps, since open connections are many and their different steps few. */
    RecordedStep intern(RecordedStep step) {
        if (step.isPlain()) {
            return RecordedStep.of(step.kind());
        }
        RecordedStep known = internedSteps.size() < MAX_INTERNED_STEPS
                ? internedSteps.putIfAbsent(step, step)
                : internedSteps.get(step);
        return known == null ? step : known;
    }

    void countUnused(String what) {
        unused.computeIfAbsent(what, key -> new long[1])[0]++;
    }

    void addCut(UeHistory history, long endNanos) {
        history.add(CUT, endNanos);
        FlowPattern pattern = add(history);
        if (pattern != null) {
            cutAtEnd.put(history, pattern);
        }
    }

    @Nullable
    FlowPattern add(UeHistory history) {
        if (!settings.cues()) {
            history.removeAll(StepKind::isCued);
            RecordedStep last = history.steps[history.stepCount - 1];
            if (last.kind().isCued()) {
                history.steps[history.stepCount - 1] =
                        RecordedStep.of(StepKind.RELEASE).remark("in place of " + last.toYaml());
            }
        }
        FlowPattern pattern = patternTable.patternOf(history);
        if (pattern == null) {
            countUnused("connections with rare sequences of steps");
            return null;
        }
        pattern.add(history.gapSeconds);
        arrivals.add(history.startNanos);
        if (settings.timing()) {
            times.add(history, pattern);
        }
        return pattern;
    }

    /** Returns how long the arrivals go on. A single arrival is given the whole capture. */
    public double loadSeconds() {
        return arrivals.count() < 2 ? captureSeconds : arrivals.spanSeconds();
    }

    /** Returns the patterns, each at its own index. */
    public List<FlowPattern> patterns() {
        return patternTable.patterns();
    }

    /** Returns the times of each connection. They are empty unless the settings ask for them. */
    public ConnectionTimes times() {
        return times;
    }

    /** Returns the bearers section that the steps of all patterns need. */
    public String bearersYaml() {
        return bearers.toYaml(patterns().stream().flatMap(pattern -> pattern.steps().stream()));
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Says what the capture held, and what became of it. */
    public List<String> describe() {
        long unanswered = countBeginningWith(StepKind.UNANSWERED);
        List<String> lines = new ArrayList<>();
        lines.add(ProfileText.countOf(pdus, "RANAP PDU") + " in " + ProfileText.roundedDuration(captureSeconds) + ".");
        lines.add(String.format(
                Locale.ROOT,
                "%s: %,d paged, %,d originated by the UE, %,d relocated in. %s.",
                ProfileText.countOf(arrivals.count() - unanswered, "connection"),
                countBeginningWith(StepKind.PAGED),
                countBeginningWith(StepKind.ORIGINATED),
                countBeginningWith(StepKind.RELOCATED_IN),
                ProfileText.countOf(unanswered, "unanswered page")));
        lines.add(String.format(
                Locale.ROOT,
                "Still open at the end of the capture: %,d of those. Already open at its start, and left out: %,d more.",
                cutAtEnd.size(),
                cutAtStart));
        if (!unused.isEmpty()) {
            lines.add("Not used: " + describeUnused() + ".");
        }
        return lines;
    }

    private long countBeginningWith(StepKind first) {
        return patterns().stream()
                .filter(pattern -> pattern.steps().get(0).kind() == first)
                .mapToLong(pattern -> pattern.connectionCount())
                .sum();
    }

    private String describeUnused() {
        return CaptureSummary.describeCounts(unused);
    }
}
