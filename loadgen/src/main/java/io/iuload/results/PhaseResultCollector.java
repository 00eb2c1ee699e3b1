package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.profile.Threshold;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.Span;
import io.iuload.results.tally.ProcedureResult;
import io.iuload.results.tally.Tally;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Adds up and judges each phase of runs that lie side by side. A phase keeps its histograms only until every worker
 * has passed its end, so a load may have tens of thousands.
 */
final class PhaseResultCollector {
    /** A phase that intervals may still come for, and the time that they cover so far. */
    private static final class OpenPhase {
        private final PhaseTally tally;
        private final boolean last;
        private long startNanos = Long.MAX_VALUE;
        private long endNanos;

        OpenPhase(PhaseTally tally, boolean last) {
            this.tally = tally;
            this.last = last;
        }
    }

    /** This is half of the shortest interval. */
    private static final long LATE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private final boolean closedLoop;
    private final long offsetNanos;

    /** The key is the name of a phase, or empty for the thresholds of the run. */
    private final Map<String, List<Threshold>> thresholds;

    private final Map<Span, OpenPhase> open = new LinkedHashMap<>();
    private final Map<Long, Long> reachedByWorker = new HashMap<>();
    private final List<PhaseResult> results = new ArrayList<>();
    private int workers;

    PhaseResultCollector(Entry.Start start, long offsetNanos) {
        this.offsetNanos = offsetNanos;
        closedLoop = start.closedLoop();
        thresholds = start.thresholds().stream().distinct().collect(Collectors.groupingBy(Threshold::phase));
    }

    /** Tells that so many more workers will give intervals. */
    void expectWorkers(int moreWorkers) {
        workers += moreWorkers;
    }

    /** The phases are those of the interval's own run, in order. */
    void add(int run, List<Span> phases, Entry.WorkerInterval interval) {
        if (phases.isEmpty()) {
            return;
        }
        int found = Collections.binarySearch(
                phases, new Span("", interval.middleNanos(), 0), Comparator.comparingLong(Span::startNanos));
        int index = found >= 0 ? found : Math.max(0, -found - 2);
        OpenPhase phase = open.computeIfAbsent(phases.get(index), span -> begin(span, index == phases.size() - 1));
        phase.tally.add(interval);
        phase.startNanos = Math.min(phase.startNanos, interval.startNanos());
        phase.endNanos = Math.max(phase.endNanos, interval.endNanos());
        reachedByWorker.put((long) run << Integer.SIZE | interval.worker(), interval.endNanos());
        if (open.size() > 1 && reachedByWorker.size() >= workers) {
            long reached = Collections.min(reachedByWorker.values());
            finish(each -> !each.last && each.tally.span.endNanos() <= reached);
        }
    }

    private OpenPhase begin(Span span, boolean last) {
        boolean growth = thresholdsOf(span).stream().anyMatch(each -> each.kind() == Threshold.Kind.BACKLOG_GROWTH);
        return new OpenPhase(new PhaseTally(span, last, growth), last);
    }

    private List<Threshold> thresholdsOf(Span span) {
        return Stream.of("", span.name())
                .flatMap(name -> thresholds.getOrDefault(name, List.of()).stream())
                .toList();
    }

    /** Returns the results of the phases that have any interval, in order. */
    List<PhaseResult> close() {
        finish(each -> true);
        results.sort(Comparator.comparingLong(result -> result.span().startNanos()));
        return results;
    }

    private void finish(Predicate<OpenPhase> isOver) {
        open.values().stream().filter(isOver).map(this::result).forEach(results::add);
        open.values().removeIf(isOver);
    }

    private PhaseResult result(OpenPhase phase) {
        Span span = phase.tally.span;
        Tally tally = phase.tally.total;
        Judgement judgement = Judgement.ofPhase(phase.tally, thresholdsOf(span), !thresholds.isEmpty(), closedLoop);
        SortedMap<String, ProcedureResult> procedures = new TreeMap<>();
        tally.procedures().forEach((name, procedure) -> procedures.put(name, ProcedureResult.of(procedure)));
        // An interval begins a little late, which must not shorten a phase that is covered whole.
        long start = phase.startNanos - span.startNanos() < LATE_NANOS
                ? span.startNanos()
                : Math.min(phase.startNanos, span.endNanos());
        Span covered = new Span(
                span.name(),
                offsetNanos + start,
                offsetNanos + Math.max(start, Math.min(phase.endNanos, span.endNanos())));
        Tally underLoad = phase.last ? phase.tally.beforeDrain : tally;
        long offered = tally.count(Count.PLANNED) - tally.count(Count.ANSWERED) + underLoad.count(Count.ANSWERED);
        return new PhaseResult(
                covered,
                judgement.verdict(),
                judgement.reasons(),
                tally.counts(),
                offered,
                underLoad.count(Count.SET_UP),
                procedures);
    }
}
