package io.iuload.load;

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
import java.util.concurrent.TimeUnit;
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

    /** A shorter hold is a gap within the set-up, unless the flow has no longer one. */
    private static final long LEAST_HOLDING_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Table table;
    private final Casting casting;
    private final Machine machine;
    private final List<Column> loopCounters = new ArrayList<>();
    private final Milestones milestones;
    private int loops;
    private int flowNumber;
    private long holdingNanos;
    private boolean hasSteps;

    protected Assembler(Table table, Casting casting, Machine machine, Milestones milestones) {
        this.milestones = milestones;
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

    /** Each flow of the profile in turn, as a program that starts at place 0. */
    protected final void assemble(Outline outline) {
        holdingNanos = Math.min(LEAST_HOLDING_NANOS, outline.longestHoldNanos());
        hasSteps = false;
        assemble(outline, place());
        milestones.seal(flowNumber++, place());
    }

    /** For a flow that stands at {@code start} or later, the first step of these is the next. */
    private void assemble(Outline outline, int start) {
        int from = start;
        for (Outline.Part part : outline.parts()) {
            int place = place();
            if (part instanceof Outline.Hold hold) {
                hold(hold.nanos(), hold.exponential());
            } else if (part instanceof Outline.Repeat repeat) {
                repeat(repeat.times(), repeat.body(), from);
            } else if (part instanceof Outline.Choice choice) {
                milestones.mark(flowNumber, "choose", from, place);
                from = place + 1;
                choose(choice.weights(), choice.branches());
            } else {
                Outline.Named step = (Outline.Named) part;
                milestones.mark(flowNumber, step.name().text(), from, place);
                from = place + 1;
                hasSteps = true;
                compile(step);
            }
        }
    }

    private void hold(long nanos, boolean exponential) {
        boolean endsSetUp = hasSteps && nanos > 0 && nanos >= holdingNanos;
        steer(row -> {
            if (endsSetUp) {
                milestones.onSetUp(row);
            }
            long drawn = exponential ? (long) ((double) nanos * Draws.exponential(machine.draw(row))) : nanos;
            machine.hold(row, casting.hold(row, drawn));
        });
    }

    private void repeat(int times, Outline body, int from) {
        if (loopCounters.size() == loops) {
            loopCounters.add(table.column());
        }
        Column left = loopCounters.get(loops++);
        steer(row -> left.set(row, times));
        int top = place();
        assemble(body, from);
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
                    assemble(branches.get(i), place());
                    steer(row -> machine.jump(row, starts[end]));
                })
                .toList());
        starts[end] = place();
    }
}
