package io.iuload.results.tally;

import io.iuload.metrics.Evidence;
import java.util.List;
import java.util.stream.Stream;

/** The breaches of one rule, with the first offending PDUs. */
public record Violation(long count, String clause, List<Evidence> evidence) {
    private static final int MAX_EVIDENCE = 3;

    Violation plus(Violation later) {
        return new Violation(
                count + later.count,
                clause,
                Stream.concat(evidence.stream(), later.evidence.stream())
                        .limit(MAX_EVIDENCE)
                        .toList());
    }

    /** Returns the clause with its specification. */
    public String reference() {
        return clause.startsWith("TS ") ? clause : "TS 25.413, " + clause;
    }
}
