package io.iuload.results;

import static java.util.Objects.requireNonNull;

import io.iuload.results.queue.Entry;
import io.iuload.results.queue.LoadIntent;
import io.iuload.results.queue.RunDirectory;
import io.iuload.results.queue.Span;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * Adds runs up, histogram by histogram. Those that went on at the same time are laid side by side from their own starts,
 * and the others end to end, so that no rate or peak is made up.
 */
public final class SummaryMerger {
    private static final long NANOS_PER_SECOND = TimeUnit.SECONDS.toNanos(1);

    private SummaryMerger() {}

    public static Summary of(List<RunDirectory> directories, Window window) throws IOException {
        List<Summary> runs = new ArrayList<>();
        Set<Path> seen = new HashSet<>();
        for (RunDirectory directory :
                directories.stream().flatMap(RunDirectory::runs).toList()) {
            runs.add(Summary.read(directory, window));
            if (!seen.add(directory.path().toRealPath())) {
                throw new FileSystemException(directory.path().toString(), null, "is given twice");
            }
        }
        Summary all = runs.size() == 1 ? runs.get(0) : merge(runs, window);
        all.addProblems(ShardCheck.problems(all.parts()));
        return all;
    }

    private static Summary merge(List<Summary> runs, Window window) throws IOException {
        runs.sort(Comparator.comparingLong(SummaryMerger::epochMillis));
        Summary merged = new Summary(start(runs), window);
        long offsetNanos = 0;
        long overlappingLoadNanos = 0;
        long busyUntilMillis = Long.MAX_VALUE;
        for (Summary run : runs) {
            if (epochMillis(run) >= busyUntilMillis) {
                offsetNanos =
                        (merged.endNanos() - run.startNanos()) / NANOS_PER_SECOND * NANOS_PER_SECOND + NANOS_PER_SECOND;
                overlappingLoadNanos = 0;
            }
            long endMillis = epochMillis(run) + TimeUnit.NANOSECONDS.toMillis(run.endNanos());
            busyUntilMillis = busyUntilMillis == Long.MAX_VALUE ? endMillis : Math.max(busyUntilMillis, endMillis);
            merged.addRun(run, offsetNanos, Math.max(0, run.loadedNanos() - overlappingLoadNanos));
            overlappingLoadNanos = Math.max(overlappingLoadNanos, run.loadedNanos());
        }
        merged.setPhaseResults(phases(merged));
        return merged;
    }

    /** Percentiles cannot be added, so the queues are read again. Runs that lie side by side share their phases. */
    private static List<PhaseResult> phases(Summary merged) throws IOException {
        Map<Long, PhaseResultCollector> byOffset = new TreeMap<>();
        merged.parts()
                .forEach(part -> byOffset.computeIfAbsent(
                                part.offsetNanos(),
                                offsetNanos -> new PhaseResultCollector(merged.start(), offsetNanos))
                        .expectWorkers(part.start().workers()));
        TimeSeries.readIntervals(merged, (run, interval) -> {
            Summary.Part part = merged.parts().get(run);
            requireNonNull(byOffset.get(part.offsetNanos()))
                    .add(run, part.start().phases(), interval);
        });
        return byOffset.values().stream()
                .flatMap(table -> table.close().stream())
                .toList();
    }

    /** Every threshold of any run is held against the sum. */
    private static Entry.Start start(List<Summary> runs) {
        List<Entry.Start> starts = runs.stream().map(Summary::start).toList();
        Entry.Start first = starts.get(0);
        Map<String, Span> phases = new LinkedHashMap<>();
        starts.forEach(start -> start.phases().forEach(phase -> phases.putIfAbsent(phase.name(), phase)));
        return new Entry.Start(
                starts.stream().map(Entry.Start::name).distinct().collect(Collectors.joining(" + ")),
                first.seed(),
                starts.stream().mapToInt(Entry.Start::workers).sum(),
                first.idle(),
                first.epochMillis(),
                starts.stream()
                        .flatMap(start -> start.thresholds().stream())
                        .distinct()
                        .toList(),
                starts.stream().mapToLong(Entry.Start::intervalNanos).max().orElseThrow(),
                List.copyOf(phases.values()),
                starts.stream().anyMatch(Entry.Start::closedLoop),
                first.settings(),
                starts.stream().map(Entry.Start::intent).reduce(LoadIntent::and).orElseThrow());
    }

    private static long epochMillis(Summary run) {
        return run.parts().get(0).loadEpochMillis();
    }
}
