package io.iuload.flow;

import io.iuload.load.Draws;
import io.iuload.profile.Domain;
import io.iuload.profile.FlowOutline;
import io.iuload.profile.Weights;
import io.iuload.table.Column;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Lays out a flow's holds, loops and branches as a straight program with jumps. The role compiles the other steps. */
public final class FlowCompiler {
    /** A role's own steps. */
    public interface Steps {
        /** Emits the instructions of one step. */
        void compile(FlowOutline.Named step);

        /** Compiles each branch of a {@code choose} in turn, from what the steps before them have left. */
        default void branch(List<Runnable> branches) {
            branches.forEach(Runnable::run);
        }
    }

    /** A shorter hold is a gap within the set-up, unless the flow has no longer one. */
    private static final long LEAST_HOLDING_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Flows flows;
    private final Programs programs;
    private final List<Column> loopCounters = new ArrayList<>();
    private final List<Step> code = new ArrayList<>();

    private final List<Set<String>> proceduresByProgram = new ArrayList<>(List.of(new HashSet<>()));
    private final Set<String> timedBySteps = new HashSet<>();

    private int loops;
    private long holdingNanos;
    private boolean hasSteps;

    public FlowCompiler(Flows flows) {
        this.flows = flows;
        programs = flows.programs;
    }

    /** Adds an instruction to the program that is being compiled. */
    public Step emit(Domain domain) {
        Step step = programs.newStep(domain);
        code.add(step);
        return step;
    }

    /** The step that is being compiled can make this procedure run. */
    public void leadsTo(Procedure procedure) {
        proceduresByProgram.get(program()).add(procedure.name());
    }

    /** The step waits for an answer in a procedure that is otherwise only counted. */
    public void times(Procedure procedure) {
        timedBySteps.add(procedure.name());
    }

    /** Call once all flows are compiled. */
    public ProcedureForecast forecast(Transactions transactions) {
        Set<String> timed = new HashSet<>(timedBySteps);
        Set<String> onlyBySteps = new HashSet<>();
        for (Procedure procedure : transactions.procedures()) {
            if (!procedure.countedOnly) {
                timed.add(procedure.name());
            }
            if (procedure.needsStep) {
                onlyBySteps.add(procedure.name());
            }
        }
        return new ProcedureForecast(timed, onlyBySteps, proceduresByProgram);
    }

    /** The place of the next instruction. */
    public int place() {
        return code.size();
    }

    /** The number of the program that is being compiled. */
    public int program() {
        return programs.count();
    }

    public boolean isInLoop() {
        return loops > 0;
    }

    /** Emits the steps of the profile's next flow. Call {@link #finish} after it. */
    public void compile(FlowOutline outline, Steps steps) {
        holdingNanos = Math.min(LEAST_HOLDING_NANOS, outline.longestHoldNanos());
        hasSteps = false;
        assemble(outline, steps, place());
        flows.milestones.seal(program(), place());
    }

    /** Ends the program with what the two given parts emit: see {@link Programs.Program}. Returns its number. */
    public int finish(BitSet tolerated, Runnable tidyUp, Runnable release) {
        int tidyUpAt = place();
        tidyUp.run();
        int releaseAt = place();
        release.run();
        programs.add(new Programs.Program(code, tidyUpAt, releaseAt, tolerated));
        code.clear();
        proceduresByProgram.add(new HashSet<>());
        return programs.count() - 1;
    }

    /** For a flow that stands at {@code start} or later, the first step of these is the next. */
    private void assemble(FlowOutline outline, Steps steps, int start) {
        int from = start;
        for (FlowOutline.Part part : outline.parts()) {
            int place = place();
            if (part instanceof FlowOutline.Hold hold) {
                hold(hold.nanos(), hold.exponential());
            } else if (part instanceof FlowOutline.Repeat repeat) {
                repeat(repeat, steps, from);
            } else if (part instanceof FlowOutline.Choice choice) {
                flows.milestones.mark(program(), "choose", from, place);
                from = place + 1;
                choose(choice, steps);
            } else {
                FlowOutline.Named step = (FlowOutline.Named) part;
                flows.milestones.mark(program(), step.name().text(), from, place);
                from = place + 1;
                hasSteps = true;
                steps.compile(step);
            }
        }
    }

    /** Adds an instruction that sends nothing, so that its domain does not matter. */
    private void steer(IntConsumer action) {
        emit(Domain.CS).does((step, flow, context) -> action.accept(flow));
    }

    private void hold(long nanos, boolean exponential) {
        boolean endsSetUp = hasSteps && nanos > 0 && nanos >= holdingNanos;
        steer(flow -> {
            if (endsSetUp) {
                flows.milestones.onSetUp(flow);
            }
            long drawn = exponential ? (long) ((double) nanos * Draws.exponential(flows.draw(flow))) : nanos;
            flows.hold(flow, flows.selector.holdNanos(flow, drawn));
        });
    }

    private void repeat(FlowOutline.Repeat repeat, Steps steps, int from) {
        if (loopCounters.size() == loops) {
            loopCounters.add(flows.table().column());
        }
        Column left = loopCounters.get(loops++);
        int times = repeat.times();
        steer(flow -> left.set(flow, times));
        int top = place();
        assemble(repeat.body(), steps, from);
        steer(flow -> {
            if (left.add(flow, -1) > 0) {
                flows.jump(flow, top);
            }
        });
        loops--;
    }

    private void choose(FlowOutline.Choice choice, Steps steps) {
        Weights weights = choice.weights();
        int end = choice.branches().size();
        int[] starts = new int[end + 1];
        steer(flow -> flows.jump(flow, starts[weights.pick(Draws.uniform(flows.draw(flow)))]));
        steps.branch(IntStream.range(0, end)
                .<Runnable>mapToObj(i -> () -> {
                    starts[i] = place();
                    assemble(choice.branches().get(i), steps, place());
                    steer(flow -> flows.jump(flow, starts[end]));
                })
                .toList());
        starts[end] = place();
    }
}
