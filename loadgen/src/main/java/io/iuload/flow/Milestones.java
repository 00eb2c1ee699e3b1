package io.iuload.flow;

import io.iuload.metrics.Catalog;
import io.iuload.metrics.Count;
import io.iuload.metrics.Meter;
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
final class Milestones {
    /** It is the next step for a flow that stands anywhere from that place up to its own. */
    private record Mark(Catalog.Step step, int from, int place) {}

    private static final int NO_STEP = -1;
    /** For a program that the role has added. */
    private static final int[] NO_STEPS = {};

    private final Meter meter;
    private final Bits setUp;
    private final List<Mark> compiling = new ArrayList<>();
    private final Mark[][] marks;

    /** By flow and place: the index of the step that begins there, until it has been reached. */
    private final int[][] unreached;

    Milestones(int flows, Table table, Meter meter) {
        this.meter = meter;
        setUp = table.bits(1);
        marks = new Mark[flows][];
        unreached = new int[flows][];
    }

    void mark(int flow, String name, int from, int place) {
        compiling.add(new Mark(meter.catalog().step(flow, compiling.size(), name), from, place));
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
    void onInstruction(int flow, int place) {
        int[] steps = flow < unreached.length ? unreached[flow] : NO_STEPS;
        if (place < steps.length && steps[place] != NO_STEP) {
            meter.current().stepsReached().set(steps[place]);
            steps[place] = NO_STEP;
        }
    }

    /** The end of the run keeps a flow from starting the instruction at that place. */
    void onCutShort(int flow, int place) {
        for (int i = 0; flow < marks.length && i < marks[flow].length; i++) {
            Mark mark = marks[flow][i];
            if (mark.from <= place && place <= mark.place && unreached[flow][mark.place] == mark.step.index()) {
                meter.current().stepsCutOff().set(mark.step.index());
            }
        }
    }

    /** Counts each flow once. Call it also for a flow that ends without any failure. */
    void onSetUp(int row) {
        if (setUp.get(row) == 0) {
            setUp.set(row, 1);
            meter.current().increment(Count.SET_UP);
        }
    }
}
