package io.iuload.results.tally;

import io.iuload.metrics.Latency;
import io.iuload.metrics.Outcome;
import org.HdrHistogram.Histogram;

/** One procedure over some part of a run. The histograms are of nanoseconds. */
public record ProcedureTally(Counts counts, Counts causes, Histogram response, Histogram service) {
    static final String ATTEMPTED = "attempted";

    public static ProcedureTally empty() {
        return new ProcedureTally(new Counts(), new Counts(), Latency.growingHistogram(), Latency.growingHistogram());
    }

    void add(ProcedureTally other) {
        counts.add(other.counts);
        causes.add(other.causes);
        if (other.response.getTotalCount() > 0) {
            response.add(other.response);
            service.add(other.service);
        }
    }

    public long attempted() {
        return counts.get(ATTEMPTED);
    }

    public long count(Outcome outcome) {
        return counts.get(outcome.key());
    }

    /** Counts those that failed and those that timed out. */
    public long failures() {
        return count(Outcome.FAILED) + count(Outcome.TIMED_OUT);
    }

    /** Counts the attempts that have no outcome yet. */
    long openAttempts() {
        return 2 * attempted() - counts.total();
    }
}
