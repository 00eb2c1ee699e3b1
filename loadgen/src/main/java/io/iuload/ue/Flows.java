package io.iuload.ue;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.load.Assembler;
import io.iuload.load.Drain;
import io.iuload.load.Draws;
import io.iuload.load.History;
import io.iuload.load.Milestones;
import io.iuload.metrics.Count;
import io.iuload.nas.Contexts;
import io.iuload.profile.Domain;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import io.iuload.table.Table;
import java.util.List;

/**
 * Runs each flow through its program. A flow waits for one thing at a time. One that can go on is only put on a list,
 * and {@link #run()} takes it from there once the messages at hand have been dealt with.
 */
final class Flows implements Assembler.Machine, Drain.Flows, History.Flows {
    /** One of its own, and one that answers paging in each domain. */
    static final int MOST_PER_UE = 3;

    private static final int POLL_LIMIT = 128;
    /** A flow that only jumps must not keep the others waiting. */
    private static final int OP_LIMIT = 256;

    private static final int RUNNING = 0;
    private static final int FAILED = 1;
    private static final int CUT_SHORT = 2;
    private static final int TOLERATED = 3;

    final Table table = new Table(Table.Reuse.NEWEST);
    final Waits waits;
    final Milestones milestones;

    private final UeSimulator ues;
    private final Column programOf = table.column();
    private final Column counter = table.column();
    private final Column subscriberOf = table.column();
    private final Column outcome = table.column();
    private final Column failure = table.column();
    private final Column parent = table.column();
    private final LongColumn key = table.longColumn();
    private final Chain readyFlows = new Chain(table);
    private final long flowKey;

    private Program[] programs = {};
    private int ready;
    private int cutShort;
    private int counted;

    Flows(UeSimulator ues) {
        this.ues = ues;
        waits = new Waits(ues, this);
        milestones = new Milestones(ues.profile.flows().size(), table, ues.catalog, ues);
        flowKey = Draws.derive(ues.profile.seed(), 0);
    }

    /** Those of the load come first, in the order of their weights. */
    void install(List<Program> compiled) {
        programs = compiled.toArray(Program[]::new);
    }

    void arrive(long index, long dueAt) {
        long drawKey = Draws.derive(flowKey, index);
        ues.stats().lag(ues.now() - dueAt);
        int program = ues.casting.flow(index, drawKey, dueAt - ues.meter().loadStart());
        int subscriber = table.size() < table.capacity() ? ues.pool.take() : Pool.EMPTY;
        if (subscriber == Pool.EMPTY) {
            ues.stats().increment(Count.PLANNED, program);
            ues.stats().increment(Count.NOT_STARTED, program);
            ues.stats().increment(Count.TABLE_FULL);
            return;
        }
        int flow = start(program, subscriber, NONE);
        ues.pool.giveBack(subscriber);
        key.set(flow, drawKey);
        waits.due.set(flow, dueAt);
        ues.history.onStart(flow, dueAt);
        ues.casting.onStart(flow, index);
        run();
    }

    /** A flow that has a parent holds that up until it ends. Returns {@link Table#NONE} if there is no room. */
    int start(int program, int subscriber, int parentFlow) {
        int flow = table.allocate();
        if (flow == NONE) {
            ues.stats().increment(Count.TABLE_FULL);
            return NONE;
        }
        if (programs[program].origin() == Program.Origin.FLOW) {
            parent.set(flow, parentFlow);
            waits.turn(parentFlow);
        } else {
            ues.stats().increment(Count.PLANNED, programs[program].flow());
            ues.stats().add(Count.ANSWERED, programs[program].origin() == Program.Origin.PAGING ? 1 : 0);
            ues.stats().ues(++counted);
        }
        ues.pool.use(subscriber);
        programOf.set(flow, program);
        subscriberOf.set(flow, subscriber);
        waits.due.set(flow, ues.now());
        ues.history.onStart(flow, waits.due.get(flow));
        wake(flow);
        return flow;
    }

    int subscriber(int flow) {
        return subscriberOf.get(flow);
    }

    boolean answersPaging(int flow) {
        return program(flow).origin() == Program.Origin.PAGING;
    }

    private Program program(int flow) {
        return programs[programOf.get(flow)];
    }

    @Override
    public int flowOf(int flow) {
        return program(parent.get(flow) == NONE ? flow : parent.get(flow)).flow();
    }

    @Override
    public long imsi(int flow) {
        return ues.directory.imsi(subscriber(flow));
    }

    @Override
    public void hold(int flow, long nanos) {
        waits.hold(flow, nanos);
    }

    @Override
    public long draw(int flow) {
        key.set(flow, Draws.derive(key.get(flow), 0));
        return key.get(flow);
    }

    int poll(long now) {
        return waits.poll(now, POLL_LIMIT);
    }

    void wake(int flow) {
        if (!readyFlows.contains(flow)) {
            ready = readyFlows.append(ready, flow);
        }
    }

    void run() {
        while (ready != NONE) {
            int flow = ready;
            ready = readyFlows.remove(ready, flow);
            advance(flow);
        }
    }

    private void advance(int flow) {
        List<Op> ops = program(flow).ops();
        for (int count = 0; !waits.isWaiting(flow); count++) {
            if (counter.get(flow) == ops.size()) {
                finish(flow);
                return;
            }
            if (count == OP_LIMIT) {
                waits.pause(flow, ues.now());
            } else {
                execute(flow, ops.get(counter.get(flow)));
            }
        }
    }

    private void execute(int flow, Op op) {
        Domain domain = op.domain();
        int leg = domain == null ? NONE : Contexts.row(subscriber(flow), domain);
        if (!op.needed().holds(flow, leg)) {
            pass(flow);
        } else if (hasStepsLeft(flow) && waits.isPastDeadline()) {
            cut(flow);
        } else if (domain == null || ues.connections.admit(flow, leg)) {
            pass(flow);
            op.action().start(flow, leg);
        }
    }

    private void pass(int flow) {
        if (program(flow).origin() == Program.Origin.LOAD) {
            milestones.onInstruction(programOf.get(flow), counter.get(flow));
        }
        counter.add(flow, 1);
    }

    private boolean hasStepsLeft(int flow) {
        return counter.get(flow) < program(flow).tidyUp();
    }

    @Override
    public void jump(int flow, int to) {
        counter.set(flow, to);
    }

    /** The op that is starting is to be tried again once its wait is over. */
    void again(int flow) {
        counter.add(flow, -1);
    }

    /** The first cause stands. What the flow was waiting for is given up, and its connections are released. */
    void fail(int flow, int cause) {
        if (outcome.get(flow) == RUNNING) {
            outcome.set(flow, program(flow).tolerated().get(cause) ? TOLERATED : FAILED);
            failure.set(flow, cause);
        }
        // One that has got as far as releasing its connections keeps to that.
        if (counter.get(flow) <= program(flow).release()) {
            counter.set(flow, program(flow).release());
            waits.giveUp(flow);
        }
        wake(flow);
    }

    void outOfRoom(int flow) {
        ues.stats().increment(Count.TABLE_FULL);
        fail(flow, Causes.TABLE_FULL);
    }

    boolean isCutShort(int flow) {
        return outcome.get(flow) == CUT_SHORT;
    }

    /** The run will not wait for the rest of its steps. */
    void cut(int flow) {
        if (outcome.get(flow) == RUNNING) {
            outcome.set(flow, CUT_SHORT);
            cutShort++;
            if (program(flow).origin() == Program.Origin.LOAD) {
                milestones.onCutShort(programOf.get(flow), counter.get(flow));
            }
        }
        counter.set(flow, program(flow).tidyUp());
        waits.giveUp(flow);
        wake(flow);
    }

    @Override
    public void abandon(int flow) {
        cut(flow);

        ues.connections.abort(flow);
        parent.set(flow, NONE);
        finish(flow);
    }

    private void finish(int flow) {
        if (readyFlows.contains(flow)) {
            ready = readyFlows.remove(ready, flow);
        }
        if (program(flow).origin() != Program.Origin.FLOW) {
            count(flow);
        } else if (parent.get(flow) != NONE) {
            waits.endTurn(parent.get(flow));
            if (outcome.get(flow) == FAILED) {
                fail(parent.get(flow), failure.get(flow));
            }
        }
        cutShort -= outcome.get(flow) == CUT_SHORT ? 1 : 0;
        ues.pool.giveBack(subscriber(flow));
        ues.calls.letCalleeGo(flow);
        table.free(flow);
    }

    private void count(int flow) {
        Count result = switch (outcome.get(flow)) {
            case FAILED -> Count.FAILED;
            case CUT_SHORT -> Count.UNFINISHED;
            default -> Count.SUCCEEDED;
        };
        if (result == Count.FAILED) {
            ues.stats().flowFailed(flowOf(flow), failure.get(flow));
        } else {
            ues.stats().increment(result, flowOf(flow));
        }
        if (outcome.get(flow) == RUNNING) {
            milestones.onSetUp(flow);
        }
        ues.history.onEnd(flow, result, failure.get(flow));
        ues.stats().ues(--counted);
    }

    @Override
    public long longestTimeout() {
        return waits.longestTimeout();
    }

    @Override
    public void setDeadline(long time) {
        waits.setDeadline(time);
    }

    @Override
    public void cutIfHeld(int flow) {
        waits.applyDeadline(flow);
    }

    @Override
    public boolean hasConnections() {
        for (int i = 0; i < ues.cells.size(); i++) {
            if (ues.cells.get(i).connections() > 0) {
                return true;
            }
        }
        return false;
    }

    @Override
    public int beingCutShort() {
        return cutShort;
    }

    int held() {
        return table.size() + waits.held();
    }
}
