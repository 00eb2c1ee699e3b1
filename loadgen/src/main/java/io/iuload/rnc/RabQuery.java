package io.iuload.rnc;

import io.iuload.table.Table;

/** A request about some RABs, split into those that the connection has and those that it has not. */
final class RabQuery {
    final int[] known = new int[256];
    final int[] unknownIds = new int[256];
    int knownCount;
    int unknownCount;

    private final Rabs rabs;
    private final boolean answersNothing;

    RabQuery(Rnc rnc, String rule) {
        rabs = rnc.rabs;
        answersNothing = rnc.settings.breaks(rule);
    }

    void clear() {
        knownCount = 0;
        unknownCount = 0;
    }

    void add(int connection, int id) {
        if (answersNothing) {
            return;
        }
        int rab = rabs.find(connection, id);
        if (rab != Table.NONE && rabs.flags.has(rab, Rabs.ESTABLISHED)) {
            known[knownCount++] = rab;
        } else {
            unknownIds[unknownCount++] = id;
        }
    }
}
