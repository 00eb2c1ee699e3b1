package io.iuload.metrics;

import java.util.Arrays;
import org.HdrHistogram.Histogram;

/** One procedure's share of an interval. */
public final class ProcedureStats {
    private final Histogram response = Latency.histogram();
    private final Histogram service = Latency.histogram();
    private final long[] outcomes = new long[Outcome.values().length];
    private final long[] causes;
    private long attempted;
    private boolean empty = true;

    ProcedureStats(int causeCount) {
        causes = new long[causeCount];
    }

    public void attempt() {
        attempted++;
        empty = false;
    }

    /** A cause of 0 is none. */
    public void end(Outcome outcome, int cause) {
        outcomes[outcome.ordinal()]++;
        causes[cause]++;
        empty = false;
    }

    public void recordTimes(long responseNanos, long serviceNanos) {
        Latency.record(response, responseNanos);
        Latency.record(service, serviceNanos);
    }

    public boolean isEmpty() {
        return empty;
    }

    public long attempted() {
        return attempted;
    }

    public long count(Outcome outcome) {
        return outcomes[outcome.ordinal()];
    }

    public long cause(int cause) {
        return causes[cause];
    }

    public Histogram response() {
        return response;
    }

    public Histogram service() {
        return service;
    }

    void reset() {
        if (!empty) {
            response.reset();
            service.reset();
            Arrays.fill(outcomes, 0);
            Arrays.fill(causes, 0);
            attempted = 0;
            empty = true;
        }
    }
}
