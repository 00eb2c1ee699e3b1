package io.iuload.results;

import io.iuload.metrics.Count;
import io.iuload.metrics.Latency;
import io.iuload.results.tally.Tally;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One rate of a search. Its figures leave out the ramp-in; the cause is that of most failed flows, or empty. */
public record Trial(
        String directory,
        double flowsPerSecond,
        Judgement.Verdict verdict,
        List<String> reasons,
        List<String> warnings,
        String cause,
        double successRatio,
        long concurrentUes,
        long concurrentRabs,
        Map<String, Long> p99Micros) {
    /** The name of the phase that a search judges. The phases before it only fill the peer. */
    public static final String PHASE = "the trial";

    public static Trial of(String directory, double rate, Judgement judgement, Summary measured) {
        Tally total = measured.total();
        long ended = total.count(Count.SUCCEEDED) + total.count(Count.FAILED);
        Map<String, Long> p99 = new TreeMap<>();
        total.procedures().forEach((name, procedure) -> {
            if (procedure.response().getTotalCount() > 0) {
                p99.put(name, Latency.micros(procedure.response().getValueAtPercentile(99)));
            }
        });
        return new Trial(
                directory,
                rate,
                judgement.verdict(),
                judgement.reasons(),
                judgement.warnings(),
                total.flowFailures().asMap().entrySet().stream()
                        .max(Map.Entry.comparingByValue())
                        .map(Map.Entry::getKey)
                        .orElse(""),
                ended == 0 ? 0 : (double) total.count(Count.SUCCEEDED) / (double) ended,
                measured.peakUes(),
                measured.peakRabs(),
                p99);
    }

    public boolean passed() {
        return verdict == Judgement.Verdict.PASS;
    }
}
