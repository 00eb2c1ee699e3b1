package io.iuload.load;

import io.iuload.metrics.Catalog;
import io.iuload.metrics.Count;
import io.iuload.table.Bits;
import io.iuload.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Follows how far flows get: whether each gets through its set-up, and which steps no flow reaches because the run
 * ends first. Flows are numbered as in the profile, a place is that of an instruction in a flow's program, and a row
 * is one running flow. Once the flows are compiled it does not allocate.
 */
public final class Milestones {
    /** It is the next step for a flow that stands anywhere from that place up to its own. */
    private record Mark(Catalog.Step step, int from, int place) {}

    private static final int NO_STEP = -1;

    private final Catalog catalog;
    private final Role role;
    private final Bits setUp;
    private final List<Mark> compiling = new ArrayList<>();
    private final Mark[][] marks;

    /** By flow and place: the index of the step that begins there, until it has been reached. */
    private final int[][] unreached;

    public Milestones(int flows, Table table, Catalog catalog, Role role) {
        this.catalog = catalog;
        this.role = role;
        setUp = table.bits(1);
        marks = new Mark[flows][];
        unreached = new int[flows][];
    }

    void mark(int flow, String name, int from, int place) {
        compiling.add(new Mark(catalog.step(flow, compiling.size(), name), from, place));
    }

    /** The flow's own steps end at that place. */
    void seal(int flow, int end) {
        marks[flow] = compiling.stream().filter(mark -> mark.place < end).toArray(Mark[]::new);
        compiling.clear();
        unreached[flow] = new int[end];
        Arrays.fill(unreached[flow], NO_STEP);
        for (Mark mark : marks[flow]) {
            unreached[flow][mark.place] = mark.step.index();
        }
    }

    /** The instruction at that place is starting, or is passed over as not needed. */
    public void onInstruction(int flow, int place) {
        int[] steps = unreached[flow];
        if (place < steps.length && steps[place] != NO_STEP) {
            role.meter().current().stepsReached().set(steps[place]);
            steps[place] = NO_STEP;
        }
    }

    /** The end of the run keeps a flow from starting the instruction at that place. */
    public void onCutShort(int flow, int place) {
        for (Mark mark : marks[flow]) {
            if (mark.from <= place && place <= mark.place && unreached[flow][mark.place] == mark.step.index()) {
                role.meter().current().stepsCutOff().set(mark.step.index());
            }
        }
    }

    /** Counts each flow once. Call it also for a flow that ends without any failure. */
    public void onSetUp(int row) {
        if (setUp.get(row) == 0) {
            setUp.set(row, 1);
            role.meter().current().increment(Count.SET_UP);
        }
    }
}
