package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.flow.FlowPlan;
import io.iuload.iu.Causes;
import io.iuload.load.Assembler;
import io.iuload.load.Drain;
import io.iuload.load.Draws;
import io.iuload.load.History;
import io.iuload.load.Milestones;
import io.iuload.metrics.Count;
import io.iuload.metrics.Interval;
import io.iuload.nas.InitialNasRequest;
import io.iuload.profile.Domain;
import io.iuload.table.Bits;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import io.iuload.table.ReadyQueue;
import io.iuload.table.Table;
import io.iuload.table.TimerWheel;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs each UE through its program. A UE that has something to do is only put on a list, and {@link #run()} takes it
 * from there once the current message or timer has been dealt with: no procedure is ever re-entered.
 */
final class Flows implements Assembler.Machine, Drain.Flows, History.Flows {
    private static final long NO_STEP = Long.MIN_VALUE;
    private static final int POLL_LIMIT = 128;

    /** A flow that only jumps must not keep the others waiting. */
    private static final int STEP_LIMIT = 64;

    private static final int RUNNING = 0;
    private static final int FAILED = 1;
    private static final int CUT_SHORT = 2;
    private static final int SUCCEEDED = 3;

    /** How far a flow that has its outcome has got with its last releases. */
    private static final int AWAITS_LINK = 1;

    private static final int RELEASED = 2;

    final Milestones milestones;

    private final CoreNetwork core;
    private final Table table;
    private final Bits programOf;
    private final Bits counter;
    private final Column awaited;
    private final Bits outcome;
    private final Bits failure;
    private final Bits windingUp;
    private final Bits departed;

    /** When the next step should start, had the generator never been late and the link never full. */
    private final LongColumn due;

    private final TimerWheel holds;
    private final ReadyQueue ready;
    private final BackPressure backPressure;
    private final long flowKey;
    private Program[] programs = {};

    private long stepDue = NO_STEP;
    private long deadline = Long.MAX_VALUE;
    private long answered;
    private int cutShort;

    Flows(CoreNetwork core) {
        this.core = core;
        table = core.ues.table;
        programOf = table.bits(core.profile.flows().size());
        counter = table.bits(() -> core.compiler.stepCount());
        awaited = table.column();
        outcome = table.bits(SUCCEEDED);
        failure = table.bits(Causes.NAMES.size() - 1);
        windingUp = table.bits(RELEASED);
        departed = table.bits((1 << Domain.COUNT) - 1);
        due = table.longColumn();
        holds = new TimerWheel(table, TimerWheel.FINE, core.now(), this::onHoldOver);
        milestones = new Milestones(core.profile.flows().size(), table, core.catalog, core);
        ready = new ReadyQueue(table);
        backPressure = new BackPressure(core);
        flowKey = Draws.derive(core.profile.seed(), 0);
    }

    void install(List<Program> compiled) {
        programs = compiled.toArray(Program[]::new);
        compiled.forEach(program -> core.catalog.flow(program.plan().name()));
    }

    List<FlowPlan> plans() {
        return Stream.of(programs).map(Program::plan).toList();
    }

    void arrive(long index, long dueAt) {
        if (!core.casting.hasArrivals()) {
            return;
        }
        long now = core.now();
        long key = Draws.derive(flowKey, index);
        core.stats().lag(now - dueAt);
        int flow = core.casting.flow(index, key, dueAt - core.meter().loadStart());
        if (core.procedures.overload.sheds(key, now) || (core.nas != null && !core.nas.admits(flow))) {
            core.stats().increment(Count.PLANNED, flow);
            core.stats().increment(Count.NOT_STARTED, flow);
        } else {
            core.casting.onStart(start(flow, key, dueAt), index);
            run();
        }
    }

    /** Starts the flow that answers such a UE, if there is one and the load is still on. */
    int answer(Domain domain, InitialNasRequest opening) {
        int flow = core.answers.flow(domain, opening);
        if (flow == Answers.NO_FLOW || deadline != Long.MAX_VALUE) {
            return NONE;
        }
        core.stats().increment(Count.ANSWERED);
        return start(flow, Draws.derive(~flowKey, answered++), core.now());
    }

    private int start(int program, long key, long dueAt) {
        Interval stats = core.stats();
        stats.increment(Count.PLANNED, program);
        int ue = core.ues.allocate(key);
        if (ue == NONE) {
            stats.increment(Count.NOT_STARTED, program);
            stats.increment(Count.TABLE_FULL);
            return NONE;
        }
        stats.ues(table.size());
        programOf.set(ue, program);
        due.set(ue, dueAt);
        core.history.onStart(ue, dueAt);
        wake(ue);
        return ue;
    }

    int poll(long now) {
        return holds.poll(now, POLL_LIMIT) + backPressure.poll(now);
    }

    boolean isBackPressured() {
        return backPressure.isAnyBlocked();
    }

    void wake(int ue) {
        ready.add(ue);
    }

    void run() {
        for (; ready.first() != NONE; ready.removeFirst()) {
            advance(ready.first());
        }
    }

    /** After the flows have been abandoned. */
    void forgetReady() {
        while (ready.first() != NONE) {
            ready.removeFirst();
        }
    }

    private void advance(int ue) {
        List<Step> steps = programs[programOf.get(ue)].steps();
        for (int count = 0; outcome.get(ue) == RUNNING; count++) {
            if (awaited.get(ue) > 0 || holds.isScheduled(ue) || backPressure.isBlocked(ue)) {
                return;
            }
            if (count == STEP_LIMIT) {
                holds.schedule(ue, core.now());
            } else if (counter.get(ue) < steps.size()) {
                Step step = steps.get(counter.get(ue));
                if (awaitsConnection(ue, step)) {
                    return;
                }
                execute(ue, step);
            } else if (core.transactions.first(ue) == NONE) {
                outcome.set(ue, SUCCEEDED);
            } else {
                return;
            }
        }
        windUp(ue);
    }

    /** A step that did not wait may still be opening it. */
    private boolean awaitsConnection(int ue, Step step) {
        return step.needs == Step.Needs.CONNECTION
                && core.connections.serving(ue, step.domain) == NONE
                && core.transactions.first(ue) != NONE;
    }

    private void execute(int ue, Step step) {
        int connection = core.connections.serving(ue, step.domain);
        if (step.needs == Step.Needs.CONNECTION && connection == NONE) {
            if (departed.has(ue, 1 << step.domain.ordinal())) {
                outcome.set(ue, SUCCEEDED);
            } else {
                fail(ue, Causes.NO_CONNECTION);
            }
        } else if (deadline != Long.MAX_VALUE && core.now() >= deadline) {
            cut(ue);
        } else if (step.needs != Step.Needs.NOTHING && connection == NONE && !isUp(ue, step.domain)) {
            fail(ue, Causes.LINK_DOWN);
        } else if (step.needs == Step.Needs.NOTHING || backPressure.admit(ue)) {
            start(step, ue, connection);
        }
    }

    private boolean isUp(int ue, Domain domain) {
        return core.procedures.reset.startUp.isUp(CoreNetwork.route(core.ues.rnc.get(ue), domain));
    }

    private void start(Step step, int ue, int connection) {
        if (!core.transactions.hasRoom()) {
            outOfRoom(ue);
            return;
        }
        milestones.onInstruction(flowOf(ue), counter.get(ue));
        counter.add(ue, 1);
        stepDue = due.get(ue);
        step.action.start(step, ue, connection);
        stepDue = NO_STEP;
    }

    /** Releases what the UE still has. Once that is done, the flow is counted and its row is free. */
    private void windUp(int ue) {
        if (windingUp.get(ue) == 0) {
            windingUp.set(ue, AWAITS_LINK);
            holds.cancel(ue);
            backPressure.forget(ue);
            // After the last step the release is due as a next step would be. After a failure it is due now.
            due.set(ue, outcome.get(ue) == SUCCEEDED && counter.get(ue) == stepCount(ue) ? due.get(ue) : core.now());
        }
        if (windingUp.get(ue) == AWAITS_LINK) {
            if (backPressure.isBlocked(ue)
                    || (core.procedures.iuRelease.hasUnreleased(ue) && !backPressure.admit(ue))) {
                return;
            }
            windingUp.set(ue, RELEASED);
            stepDue = due.get(ue);
            core.procedures.iuRelease.releaseAll(ue);
            stepDue = NO_STEP;
        }
        if (core.transactions.first(ue) == NONE) {
            finish(ue);
        }
    }

    private int stepCount(int ue) {
        return programs[programOf.get(ue)].steps().size();
    }

    /** The UE has waited in vain for room on its link, so its connections go without Iu Release. */
    void onLinkFull(int ue) {
        fail(ue, Causes.LINK_FULL);
        while (core.connections.first(ue) != NONE) {
            core.connections.close(core.connections.first(ue));
        }
    }

    private void finish(int ue) {
        while (core.connections.first(ue) != NONE) {
            core.connections.close(core.connections.first(ue));
        }

        Interval stats = core.stats();
        Count result = switch (outcome.get(ue)) {
            case SUCCEEDED -> Count.SUCCEEDED;
            case FAILED -> Count.FAILED;
            default -> Count.UNFINISHED;
        };
        if (result == Count.FAILED) {
            stats.flowFailed(flowOf(ue), failure.get(ue));
        } else {
            stats.increment(result, flowOf(ue));
        }
        if (result == Count.SUCCEEDED && failure.get(ue) == Causes.NONE) {
            milestones.onSetUp(ue);
        }
        core.history.onEnd(ue, result, failure.get(ue));
        cutShort -= outcome.get(ue) == CUT_SHORT ? 1 : 0;
        if (core.nas != null) {
            core.nas.register.unbind(ue);
        }
        table.free(ue);
        stats.ues(table.size());
    }

    @Override
    public void abandon(int ue) {
        while (core.transactions.first(ue) != NONE) {
            core.transactions.abandon(core.transactions.first(ue));
        }
        holds.cancel(ue);
        backPressure.forget(ue);
        finish(ue);
    }

    /** The first cause stands. The release at the end of a flow can still fail it. */
    void fail(int ue, int cause) {
        int before = outcome.get(ue);
        if (before == RUNNING || (before == SUCCEEDED && failure.get(ue) == Causes.NONE)) {
            outcome.set(ue, tolerates(ue, cause) ? SUCCEEDED : FAILED);
            failure.set(ue, cause);
        }
        wake(ue);
    }

    boolean isCutShort(int ue) {
        return outcome.get(ue) == CUT_SHORT;
    }

    boolean hasFailed(int ue) {
        return outcome.get(ue) == FAILED;
    }

    void outOfRoom(int ue) {
        core.stats().increment(Count.TABLE_FULL);
        fail(ue, Causes.TABLE_FULL);
    }

    private boolean tolerates(int ue, int cause) {
        return programs[programOf.get(ue)].tolerated().get(cause);
    }

    /** The UE has left for an RNC or a system that we do not see, which rightly ends its steps in that domain. */
    void depart(int ue, Domain domain) {
        departed.raise(ue, 1 << domain.ordinal());
    }

    @Override
    public long imsi(int ue) {
        return core.ues.imsi.get(ue);
    }

    @Override
    public int flowOf(int ue) {
        return programOf.get(ue);
    }

    /** The step that is starting is to start again once its wait is over. */
    void again(int ue) {
        counter.add(ue, -1);
    }

    /** The UE has no more use for the rest of the steps. */
    void end(int ue) {
        if (outcome.get(ue) == RUNNING) {
            outcome.set(ue, SUCCEEDED);
        }
        wake(ue);
    }

    /** Waits for the UE, for so long at most. */
    void pause(int ue, long nanos) {
        holds.schedule(ue, Math.min(core.now() + nanos, deadline));
    }

    void resume(int ue) {
        if (holds.isScheduled(ue)) {
            holds.cancel(ue);
            due.set(ue, core.now());
        }
        wake(ue);
    }

    @Override
    public long draw(int ue) {
        return core.ues.draw(ue);
    }

    @Override
    public void jump(int ue, int to) {
        counter.set(ue, to);
    }

    @Override
    public void hold(int ue, long nanos) {
        if (nanos == 0) {
            return;
        }
        long end = core.now() + nanos;
        if (end >= deadline) {
            cut(ue);
        } else {
            holds.schedule(ue, end);
        }
    }

    private void onHoldOver(int ue) {
        due.set(ue, holds.deadline(ue));
        core.stats().lag(core.now() - due.get(ue));
        wake(ue);
        run();
    }

    void await(int ue) {
        awaited.add(ue, 1);
    }

    /** The next step is due when the answer would have come, had the request gone out on time. */
    void onEnded(int ue, boolean wasAwaited, long idealEnd) {
        if (wasAwaited) {
            awaited.add(ue, -1);
            due.set(ue, Math.max(due.get(ue), idealEnd));
        }
        wake(ue);
    }

    /** When the step that is starting was due. What answers the RNC is due at once. */
    long dueOr(long now) {
        return stepDue == NO_STEP ? now : Math.min(stepDue, now);
    }

    @Override
    public long longestTimeout() {
        return core.transactions.longestTimeout();
    }

    @Override
    public boolean hasConnections() {
        return core.connections.table.size() > 0;
    }

    @Override
    public void setDeadline(long time) {
        deadline = time;
    }

    @Override
    public void cutIfHeld(int ue) {
        if (holds.isScheduled(ue) && holds.deadline(ue) >= deadline && outcome.get(ue) == RUNNING) {
            cut(ue);
            wake(ue);
        }
    }

    private void cut(int ue) {
        milestones.onCutShort(flowOf(ue), counter.get(ue));
        outcome.set(ue, CUT_SHORT);
        cutShort++;
    }

    @Override
    public int beingCutShort() {
        return cutShort;
    }

    int held() {
        return holds.size();
    }
}
