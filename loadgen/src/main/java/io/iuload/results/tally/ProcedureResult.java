package io.iuload.results.tally;

/** A {@link ProcedureTally} without its histograms, which makes it small enough to keep for each of many phases. */
public record ProcedureResult(Counts counts, Counts causes, Percentiles response, Percentiles service) {
    public static ProcedureResult of(ProcedureTally tally) {
        return new ProcedureResult(
                tally.counts(), tally.causes(), Percentiles.of(tally.response()), Percentiles.of(tally.service()));
    }

    public long attempted() {
        return counts.get(ProcedureTally.ATTEMPTED);
    }
}
