package io.iuload.engine;

import static java.util.Objects.requireNonNull;

import io.iuload.profile.Outline;
import io.iuload.profile.Weights;
import io.iuload.table.Column;
import io.iuload.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Lays out a flow's holds, loops and branches as a straight program with jumps. Each role adds its own steps. */
public abstract class Assembler {
    /** What the steps that steer a flow need of the role. A flow is a row of its table. */
    public interface Machine {
        void jump(int row, int to);

        void hold(int row, long nanos);

        /** The next of the flow's random keys. */
        long draw(int row);
    }

    private final Table table;
    private final Casting casting;
    private final Machine machine;
    private final List<Column> loopCounters = new ArrayList<>();
    private int loops;

    protected Assembler(Table table, Casting casting, Machine machine) {
        this.table = table;
        this.casting = casting;
        this.machine = machine;
    }

    /** The place of the next instruction. */
    protected abstract int place();

    /** Adds an instruction that sends nothing. */
    protected abstract void steer(IntConsumer action);

    protected abstract void compile(Outline.Named step);

    /** Compiles each branch in turn, from what the steps before them have left. */
    protected void branch(List<Runnable> branches) {
        branches.forEach(Runnable::run);
    }

    protected final boolean isInLoop() {
        return loops > 0;
    }

    /** What a step's name stands for, among the role's kinds. */
    protected static <T> T kindOf(Outline.Named step, Map<String, T> kinds) {
        Set<String> names = new TreeSet<>(kinds.keySet());
        names.addAll(Outline.STEERING);
        return requireNonNull(kinds.get(step.name().word("step", names)));
    }

    protected final void assemble(Outline outline) {
        for (Outline.Part part : outline.parts()) {
            if (part instanceof Outline.Hold hold) {
                hold(hold.nanos(), hold.exponential());
            } else if (part instanceof Outline.Repeat repeat) {
                repeat(repeat.times(), repeat.body());
            } else if (part instanceof Outline.Choice choice) {
                choose(choice.weights(), choice.branches());
            } else {
                compile((Outline.Named) part);
            }
        }
    }

    private void hold(long nanos, boolean exponential) {
        if (exponential) {
            steer(row -> machine.hold(
                    row, casting.hold(row, (long) ((double) nanos * Draws.exponential(machine.draw(row))))));
        } else {
            steer(row -> machine.hold(row, casting.hold(row, nanos)));
        }
    }

    private void repeat(int times, Outline body) {
        if (loopCounters.size() == loops) {
            loopCounters.add(table.column());
        }
        Column left = loopCounters.get(loops++);
        steer(row -> left.set(row, times));
        int top = place();
        assemble(body);
        steer(row -> {
            if (left.add(row, -1) > 0) {
                machine.jump(row, top);
            }
        });
        loops--;
    }

    private void choose(Weights weights, List<Outline> branches) {
        int end = branches.size();
        int[] starts = new int[end + 1];
        steer(row -> machine.jump(row, starts[weights.pick(Draws.uniform(machine.draw(row)))]));
        branch(IntStream.range(0, end)
                .<Runnable>mapToObj(i -> () -> {
                    starts[i] = place();
                    assemble(branches.get(i));
                    steer(row -> machine.jump(row, starts[end]));
                })
                .toList());
        starts[end] = place();
    }
}
