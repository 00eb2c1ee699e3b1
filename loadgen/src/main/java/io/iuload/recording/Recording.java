package io.iuload.recording;

import io.iuload.capture.CaptureReader;
import io.iuload.capture.CaptureSummary;
import io.iuload.capture.AsyncCaptureListener;
import io.iuload.recording.Step.Kind;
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

/** What a capture's connections did, grouped by shape. Its size does not depend on how many there were. */
public final class Recording {
    private static final int MAX_SHAPES = 1000;
    private static final int MAX_SHARED_STEPS = 20_000;
    private static final Duration LONGEST = Duration.ofDays(300);
    private static final Step CUT = Step.of(Kind.CUT).remark("the capture ended here");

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

    final Bearers bearers = new Bearers();
    final List<Shape> shapes = new ArrayList<>();
    final Arrivals arrivals = new Arrivals();
    final Timings timings = new Timings();

    /** Those that the end of the capture cut, with their shapes. */
    final Map<Track, Shape> cut = new LinkedHashMap<>();

    private final Settings settings;
    private final Map<Shape.Key, Shape> byKey = new HashMap<>();
    private final Map<Shape.Key, Shape> byOutline = new HashMap<>();
    private final Map<Step, Step> shared = new HashMap<>();
    private final Map<String, long[]> leftOut = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private long simplified;
    private long pdus;
    private long cutAtStart;
    private double seconds;

    private Recording(Settings settings) {
        this.settings = settings;
    }

    /** Throws {@link RecordingException} if there is no connection to record. */
    public static Recording of(String name, Source source, Settings settings) throws IOException {
        Recording recording = new Recording(settings);
        Follower follower = new Follower(recording);
        CaptureSummary findings;
        try (AsyncCaptureListener handover = new AsyncCaptureListener(follower)) {
            findings = source.read(handover);
            handover.finish();
        }
        follower.finish(findings.lastNanos());
        recording.conclude(name, findings);
        return recording;
    }

    private void conclude(String name, CaptureSummary findings) {
        pdus = findings.pdus();
        cutAtStart = findings.cutAtStart();
        seconds = (findings.lastNanos() - findings.firstNanos()) / 1e9;
        warnings.addAll(findings.warnings());
        if (findings.pairedByOrder() > 0) {
            warnings.add("SCCP's confirmation is missing from " + Words.count(findings.pairedByOrder(), "connection")
                    + ", whose directions were paired by their order; filter for sccp rather than for ranap");
        }
        if (simplified > 0) {
            warnings.add("there are over " + MAX_SHAPES + " shapes, so " + Words.count(simplified, "rare connection")
                    + " lost NAS messages or their exact sizes");
        }
        String problem = null;
        if (pdus == 0) {
            problem = findings.describeWithoutRanap();
        } else if (shapes.isEmpty()) {
            problem = (cutAtStart > 0 ? "no UE connection begins in it" : "no UE connection") + "; it holds only "
                    + leftOut();
        } else if (loadSeconds() > LONGEST.toSeconds()) {
            problem = "its packets are " + Math.round(seconds / 86400) + " days apart; take each period on its own";
        }
        if (problem != null) {
            throw new RecordingException(name + ": " + problem
                    + warnings.stream().map(line -> "\n  " + line).collect(Collectors.joining()));
        }
    }

    /** Open connections are many, and their steps few. */
    Step share(Step step) {
        if (step.isPlain()) {
            return Step.of(step.kind());
        }
        Step known = shared.size() < MAX_SHARED_STEPS ? shared.putIfAbsent(step, step) : shared.get(step);
        return known == null ? step : known;
    }

    void leaveOut(String what) {
        leftOut.computeIfAbsent(what, key -> new long[1])[0]++;
    }

    void cut(Track track, long endNanos) {
        track.add(CUT, endNanos);
        Shape shape = add(track);
        if (shape != null) {
            cut.put(track, shape);
        }
    }

    @Nullable
    Shape add(Track track) {
        if (!settings.cues()) {
            track.removeAll(Kind::isCued);
            Step last = track.steps[track.count - 1];
            if (last.kind().isCued()) {
                track.steps[track.count - 1] = Step.of(Kind.RELEASE).remark("in place of " + last.yaml());
            }
        }
        Shape shape = shapeOf(track);
        if (shape == null) {
            leaveOut("connections of rare shapes");
            return null;
        }
        shape.add(track.gaps);
        arrivals.add(track.startNanos);
        if (settings.timing()) {
            timings.add(track, shape);
        }
        return shape;
    }

    /** Once there are too many, a new shape does without its exact NAS sizes, and then without its NAS. */
    private @Nullable Shape shapeOf(Track track) {
        Shape.Key key = new Shape.Key(track.domain, track.list());
        Shape shape = byKey.get(key);
        if (shape != null || shapes.size() < MAX_SHAPES) {
            return shape != null ? shape : create(key);
        }
        shape = byOutline.get(key.outline());
        if (shape == null && shapes.size() < 2 * MAX_SHAPES) {
            return create(key);
        }
        if (shape == null) {
            track.removeAll(Kind::isNas);
            key = new Shape.Key(track.domain, track.list());
            shape = byKey.containsKey(key) || shapes.size() == 3 * MAX_SHAPES ? byKey.get(key) : create(key);
        }
        simplified += shape == null ? 0 : 1;
        return shape;
    }

    private Shape create(Shape.Key key) {
        Shape shape = new Shape(shapes.size(), key);
        shapes.add(shape);
        byKey.put(key, shape);
        byOutline.putIfAbsent(key.outline(), shape);
        return shape;
    }

    /** How long the arrivals go on. A lone one is given the whole capture. */
    double loadSeconds() {
        return arrivals.count() < 2 ? seconds : arrivals.seconds();
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** What the capture held, and what became of it. */
    public List<String> account() {
        long unanswered = count(Kind.UNANSWERED);
        List<String> lines = new ArrayList<>();
        lines.add(Words.count(pdus, "RANAP PDU") + " in " + Words.time(seconds) + ".");
        lines.add(String.format(
                Locale.ROOT,
                "%s: %,d paged, %,d originated by the UE, %,d relocated in. %s.",
                Words.count(arrivals.count() - unanswered, "connection"),
                count(Kind.PAGED),
                count(Kind.ORIGINATED),
                count(Kind.RELOCATED_IN),
                Words.count(unanswered, "unanswered page")));
        lines.add(String.format(
                Locale.ROOT,
                "Cut by the end of the capture: %,d of those. Cut by its start, and left out: %,d more.",
                cut.size(),
                cutAtStart));
        if (!leftOut.isEmpty()) {
            lines.add("Not used: " + leftOut() + ".");
        }
        return lines;
    }

    private long count(Kind first) {
        return shapes.stream()
                .filter(shape -> shape.steps().get(0).kind() == first)
                .mapToLong(shape -> shape.count)
                .sum();
    }

    private String leftOut() {
        return CaptureSummary.describeCounts(leftOut);
    }
}
