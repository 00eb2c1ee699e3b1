package io.iuload.metrics;

/** One flow that has ended. It waited for the peer for the sum of its response times. The cause may be empty. */
public record FlowRecord(
        String flow,
        String imsi,
        long startNanos,
        long endNanos,
        long waitedNanos,
        String slowestProcedure,
        long slowestNanos,
        String outcome,
        String cause) {
    public boolean hasFailed() {
        return outcome.equals(Count.FAILED.key());
    }
}
