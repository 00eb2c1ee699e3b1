package io.iuload.results;

import java.util.List;
import java.util.stream.Stream;

/** The breaches of one rule, with the first offending PDUs in hex. */
public record Violation(long count, String clause, List<String> pdus) {
    private static final int KEPT = 3;

    Violation plus(Violation later) {
        return new Violation(
                count + later.count,
                clause,
                Stream.concat(pdus.stream(), later.pdus.stream()).limit(KEPT).toList());
    }
}
