package io.iuload.results;

import static java.util.Objects.requireNonNull;

import io.iuload.metrics.Count;
import io.iuload.profile.Threshold;
import io.iuload.profile.Units;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.QueueReader;
import io.iuload.results.queue.RunDirectory;
import io.iuload.results.queue.Span;
import io.iuload.results.tally.Tally;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run, a window of one, or several runs, added up from their queues. */
public final class Summary {
    /** One of the runs, and where its time 0 lies among them. */
    public record Part(
            RunDirectory directory, Entry.Start start, Entry.Shard shard, long loadEpochMillis, long offsetNanos) {}

    private final Entry.Start start;
    private final Window window;
    private final Set<Threshold> thresholds = new LinkedHashSet<>();

    /** Only phases that have thresholds are here, by their names. The run itself has the empty name. */
    private final Map<String, PhaseTally> phaseTallies = new HashMap<>();

    /** The counts from before the window, which tell what was still going on when it began. */
    private final Tally beforeWindow = Tally.empty();

    private final ConcurrencyPeaks peaks = new ConcurrencyPeaks();
    private final NotableFlows notable = new NotableFlows();
    private final List<Entry.LinkEvent> linkEvents = new ArrayList<>();
    private final List<String> problems = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final List<Part> parts = new ArrayList<>();
    private final PhaseResultCollector phaseCollector;
    private final LinkStates linkStates;
    private final List<String> linkFailures = new ArrayList<>();

    /** The parts of the planned load that a run did not get to. */
    private final List<Span> loadLeftOut = new ArrayList<>();

    private List<PhaseResult> phaseResults = List.of();
    private Entry.Shard shard = Entry.Shard.WHOLE;
    private Entry.@Nullable End end;
    private long loadEpochMillis;
    private long firstNanos = Long.MAX_VALUE;
    private long lastNanos;
    private long loadedNanos;

    private long carriedIn;
    private boolean interrupted;
    private String earlyStopReason = "";

    public Summary(Entry.Start start, Window window) {
        this.start = start;
        this.window = window;
        loadEpochMillis = start.epochMillis();
        thresholds.addAll(start.thresholds());
        phaseCollector = new PhaseResultCollector(start, 0);
        phaseCollector.expectWorkers(start.workers());
        linkStates = new LinkStates(start);
        long loadEndNanos = start.loadEndNanos();
        Set<String> judged = thresholds.stream().map(Threshold::phase).collect(Collectors.toSet());
        Stream.concat(
                        Stream.of(new Span("", 0, loadEndNanos)),
                        start.phases().stream().filter(phase -> judged.contains(phase.name())))
                .forEach(span -> phaseTallies.put(
                        span.name(), new PhaseTally(span, span.endNanos() == loadEndNanos, followsGrowth(span))));
        // A phase whose name an older run damaged beyond repair is never reached.
        judged.forEach(name ->
                phaseTallies.computeIfAbsent(name, key -> new PhaseTally(new Span(key, 0, 0), false, false)));
    }

    private boolean followsGrowth(Span span) {
        return thresholds.stream()
                .anyMatch(each -> each.kind() == Threshold.Kind.BACKLOG_GROWTH
                        && each.phase().equals(span.name()));
    }

    public static Summary read(RunDirectory directory) throws IOException {
        return read(directory, Window.ALL);
    }

    public static Summary read(RunDirectory directory, Window window) throws IOException {
        try (QueueReader queue = new QueueReader(directory)) {
            if (!(queue.next() instanceof Entry.Start first)) {
                throw new FileSystemException(
                        directory.path().toString(),
                        null,
                        queue.damage().isEmpty() ? "its queue is empty" : queue.damage());
            }
            FirstReleaseRepair repair = first.intent().recorded() ? null : new FirstReleaseRepair(directory, first);
            Summary summary = new Summary(repair == null ? first : repair.start(), window);
            for (Entry entry = queue.next(); entry != null; entry = queue.next()) {
                summary.add(entry);
            }
            if (summary.end == null) {
                summary.problems.add(
                        queue.damage().isEmpty()
                                ? "the run has no recorded end: it was killed, or is still running"
                                : queue.damage() + "; the report has everything before that point");
                summary.close(summary.lastNanos, true);
            }
            if (repair != null) {
                repair.restoreNames(summary.total());
            }
            summary.parts.add(new Part(directory, summary.start, summary.shard, summary.loadEpochMillis, 0));
            return summary;
        }
    }

    public void add(Entry entry) {
        if (entry instanceof Entry.Shard place) {
            shard = place;
        } else if (entry instanceof Entry.Warning warning) {
            warnings.add(warning.text());
        } else if (entry instanceof Entry.LoadStart load) {
            loadEpochMillis = load.epochMillis();
            ShardCheck.lateness(shard, load).ifPresent(problems::add);
        } else if (entry instanceof Entry.WorkerInterval interval) {
            add(interval);
        } else if (entry instanceof Entry.Flows flows) {
            flows.records().stream()
                    .filter(flow -> window.contains(flow.endNanos(), loadEpochMillis))
                    .forEach(notable::add);
        } else if (entry instanceof Entry.LinkEvent event) {
            add(event);
        } else if (entry instanceof Entry.End last) {
            end = last;
            earlyStopReason = last.earlyStopReason();
            Stream.of(last.problem()).filter(problem -> !problem.isEmpty()).forEach(problems::add);
            if (last.interrupted() && last.problem().isEmpty() && earlyStopReason.isEmpty()) {
                judgeInterruption(last.loadedNanos());
            }
            close(last.loadedNanos(), last.interrupted());
            judgeLinks();
        }
    }

    private void add(Entry.LinkEvent event) {
        if (window.contains(event.nanos(), loadEpochMillis)) {
            linkEvents.add(event);
        }
        if (event.nanos() < window.to().nanosFromLoadStart(loadEpochMillis)) {
            linkStates.add(event);
        }
    }

    /** A window that ends before the interruption has lost nothing by it. */
    private void judgeInterruption(long atNanos) {
        if (!start.intent().mayEndBySignal()
                && atNanos < Math.min(start.loadEndNanos(), window.to().nanosFromLoadStart(loadEpochMillis))) {
            problems.add("the run was interrupted after " + Units.time(atNanos) + " of the planned "
                    + Units.time(start.loadEndNanos()) + " of load");
        }
    }

    /** The peer of a core that only answers leaves when its own load is over, and takes no flow with it. */
    private void judgeLinks() {
        List<String> down = linkStates.describeDownLinks();
        if (down.isEmpty() && total().count(Count.LINK_DOWN_AT_END) > 0) {
            down = List.of("a link to the peer was still down at the end");
        }
        if (start.intent().onlyAnswers() && total().flowFailures().get("link-down") == 0) {
            warnings.addAll(down);
        } else if (!isEmpty() && loadedNanos > 0) {
            linkFailures.addAll(down);
        }
    }

    private void add(Entry.WorkerInterval interval) {
        if (window.startsAfter(interval.middleNanos(), loadEpochMillis)) {
            beforeWindow.addCounts(interval.tally());
        } else if (window.contains(interval.middleNanos(), loadEpochMillis)) {
            phaseTallies.values().forEach(phaseTally -> phaseTally.add(interval));
            peaks.add(interval);
            firstNanos = Math.min(firstNanos, interval.startNanos());
            lastNanos = Math.max(lastNanos, interval.endNanos());
            phaseCollector.add(0, start.phases(), interval);
        }
    }

    private void close(long loadEndNanos, boolean cutShort) {
        interrupted = cutShort;
        loadedNanos = window.equals(Window.ALL)
                ? loadEndNanos
                : Math.max(0, Math.min(loadEndNanos, lastNanos) - startNanos());
        phaseResults = phaseCollector.close();
        if (cutShort && loadEndNanos < start.loadEndNanos() && !start.phases().isEmpty()) {
            phaseResults = phaseResults.stream()
                    .map(phase -> phase.until(loadEndNanos))
                    .toList();
            if (!problems.isEmpty()) {
                loadLeftOut.add(new Span("", loadEndNanos, start.loadEndNanos()));
            }
        }
        carriedIn = beforeWindow.openFlows();
        total().carryIn(beforeWindow);
        // A whole run that ended has counted these itself.
        if (!problems.isEmpty() || !window.equals(Window.ALL)) {
            total().countOpenAsUnfinished();
        }
    }

    /** Adds a run whose time 0 lies at the offset. Its problems are listed under its directory. */
    void addRun(Summary run, long offsetNanos, long moreLoadedNanos) {
        Part part = run.parts.get(0);
        parts.add(new Part(part.directory, part.start, part.shard, part.loadEpochMillis, offsetNanos));
        run.problems.forEach(problem -> problems.add(part.directory.path() + ": " + problem));
        run.phaseTallies.forEach((name, phaseTally) -> phaseTally(name).add(phaseTally));
        run.linkEvents.forEach(
                event -> linkEvents.add(new Entry.LinkEvent(event.nanos() + offsetNanos, event.link(), event.event())));
        run.notable.all().forEach(notable::add);
        warnings.addAll(run.warnings);
        peaks.add(run.peaks, offsetNanos);
        if (!run.isEmpty()) {
            firstNanos = Math.min(firstNanos, offsetNanos + run.startNanos());
            lastNanos = Math.max(lastNanos, offsetNanos + run.lastNanos);
        }
        loadedNanos += moreLoadedNanos;
        run.linkFailures.forEach(failure -> linkFailures.add(part.directory.path() + ": " + failure));
        run.loadLeftOut.forEach(span ->
                loadLeftOut.add(new Span(span.name(), offsetNanos + span.startNanos(), offsetNanos + span.endNanos())));
        carriedIn += run.carriedIn;
        interrupted |= run.interrupted;
        earlyStopReason = earlyStopReason.isEmpty() ? run.earlyStopReason : earlyStopReason;
    }

    /** For several runs, it returns the first one's start with the names and workers of all. */
    public Entry.Start start() {
        return start;
    }

    public Window window() {
        return window;
    }

    public List<Part> parts() {
        return parts;
    }

    public boolean wasInterrupted() {
        return interrupted;
    }

    public List<Entry.LinkEvent> linkEvents() {
        return linkEvents;
    }

    public Tally total() {
        return phaseTally("").total;
    }

    /** They are empty unless the run kept records of its flows. */
    public NotableFlows notableFlows() {
        return notable;
    }

    /** Returns whether the window holds no interval. */
    public boolean isEmpty() {
        return firstNanos == Long.MAX_VALUE;
    }

    /** Returns where the first interval starts. */
    public long startNanos() {
        return Math.min(firstNanos, lastNanos);
    }

    public long endNanos() {
        return lastNanos;
    }

    /** Returns for how long flows arrived. */
    public double seconds() {
        return (double) loadedNanos / 1e9;
    }

    /** This includes the time that the last flows took to end. */
    public double elapsedSeconds() {
        return (double) (lastNanos - startNanos()) / 1e9;
    }

    /** Counts the flows that were going on when the window began. They count as planned, so that the counts add up. */
    public long carriedIn() {
        return carriedIn;
    }

    /** Counts the flows that the generator started itself. */
    public long scheduled() {
        return total().count(Count.PLANNED) - carriedIn - total().count(Count.ANSWERED);
    }

    /** Returns the phases of each run, only once where runs lie side by side. */
    public List<Span> phases() {
        return parts.stream()
                .flatMap(part -> part.start.phases().stream()
                        .map(phase -> new Span(
                                phase.name(),
                                part.offsetNanos + phase.startNanos(),
                                part.offsetNanos + phase.endNanos())))
                .distinct()
                .toList();
    }

    /** Returns a result for each phase that has an interval in the window. */
    public List<PhaseResult> phaseResults() {
        List<String> unshown = drainProblems();
        List<PhaseResult> results = new ArrayList<>();
        for (PhaseResult phase : phaseResults) {
            PhaseResult judged = phase;
            if (!linkFailures.isEmpty() && results.size() == phaseResults.size() - 1) {
                judged = judged.overruled(Judgement.Verdict.FAIL, linkFailures.get(0));
            }
            if (loadLeftOut.stream()
                    .anyMatch(left -> left.startNanos() <= phase.span().endNanos()
                            && phase.span().startNanos() < left.endNanos())) {
                judged = judged.overruled(Judgement.Verdict.INVALID, "the load stopped before the end of this phase");
            } else if (!unshown.isEmpty() && judged.verdict() == Judgement.Verdict.PASS) {
                judged = judged.overruled(Judgement.Verdict.INVALID, unshown.get(0));
            }
            results.add(judged);
        }
        return results;
    }

    void setPhaseResults(List<PhaseResult> results) {
        phaseResults = results;
    }

    public double flowsPerSecond() {
        return loadedNanos == 0 ? 0 : (double) (total().count(Count.PLANNED) - carriedIn) / seconds();
    }

    public long peakUes() {
        return peaks.peakUes();
    }

    public long peakRabs() {
        return peaks.peakRabs();
    }

    public long longestPauseNanos() {
        return phaseTally("").longestPauseNanos();
    }

    /** Returns the share of the time under load in which the workers had something to do. */
    public double busyShare() {
        return phaseTally("").busyShare();
    }

    public double allocatedBytesPerMessage() {
        long messages = total().count(Count.SENT) + total().count(Count.RECEIVED);
        return messages == 0 ? 0 : (double) total().count(Count.ALLOCATED_BYTES) / (double) messages;
    }

    public Judgement judgement() {
        return Judgement.of(this);
    }

    /** Returns what makes the run invalid whatever its numbers. */
    public List<String> problems() {
        return problems;
    }

    /** Returns the warnings that were kept with the run. The judgement adds those that follow from its figures. */
    Set<String> warnings() {
        return warnings;
    }

    void addProblems(List<String> more) {
        problems.addAll(more);
    }

    /** Only a whole run that went as planned can be blamed on its drain. */
    List<String> drainProblems() {
        return window.equals(Window.ALL) && problems.isEmpty() && earlyStopReason.isEmpty()
                ? UnfinishedFlows.problems(this)
                : List.of();
    }

    List<String> linkFailures() {
        return linkFailures;
    }

    /** Returns whether the run is one rate of a search. */
    boolean isTrial() {
        return phaseTallies.containsKey(Trial.PHASE);
    }

    Set<Threshold> thresholds() {
        return thresholds;
    }

    PhaseTally phaseTally(String phase) {
        return requireNonNull(phaseTallies.get(phase));
    }

    String earlyStopReason() {
        return earlyStopReason;
    }

    long loadedNanos() {
        return loadedNanos;
    }
}
