package io.iuload.rnc.rab;

import static io.iuload.table.Table.NONE;

import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;

/** The RAB IDs of one request, split into those that are established and those that are not. One instance is reused. */
public final class RabQuery {
    private static final int MAX_RABS = 256;

    private final Rabs rabs;
    private final int[] knownRabs = new int[MAX_RABS];
    private final int[] unknownIds = new int[MAX_RABS];
    private int knownCount;
    private int unknownCount;

    public RabQuery(Rabs rabs) {
        this.rabs = rabs;
    }

    public void clear() {
        knownCount = 0;
        unknownCount = 0;
    }

    public void add(int connection, int id) {
        int rab = rabs.find(connection, id);
        if (rab != NONE && rabs.is(rab, Flag.ESTABLISHED)) {
            knownRabs[knownCount++] = rab;
        } else {
            unknownIds[unknownCount++] = id;
        }
    }

    public int knownCount() {
        return knownCount;
    }

    public int knownRab(int index) {
        return knownRabs[index];
    }

    public int unknownCount() {
        return unknownCount;
    }

    public int unknownId(int index) {
        return unknownIds[index];
    }
}
