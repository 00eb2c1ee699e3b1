package io.iuload.ranap;

import java.util.Arrays;
import java.util.List;

/** Describes one row of a message's table of IEs. An extension goes into {@code protocolExtensions}. */
public record IeSpec(int id, Criticality criticality, boolean mandatory, boolean extension) {
    /** Reads the compact form in which the generator writes a table: a number for each row. */
    static List<IeSpec> parse(String rows) {
        return Arrays.stream(rows.split(" ", -1))
                .filter(row -> !row.isEmpty())
                .map(Integer::parseInt)
                .map(row -> new IeSpec(row >>> 4, Criticality.of(row >>> 2 & 3), (row & 2) != 0, (row & 1) != 0))
                .toList();
    }
}
