package io.iuload.flow;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.metrics.Meter;
import io.iuload.metrics.Outcome;
import io.iuload.metrics.ProcedureStats;
import io.iuload.table.Bits;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import io.iuload.table.Table;
import io.iuload.table.TimerWheel;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/**
 * The requests that await the peer's answer. Every one ends here, once, and is counted and timed.
 *
 * <pre>
 * due ........ sent ................ answered
 *              |---- service time ----|
 * |----------- response time ---------|
 * </pre>
 *
 * <p>A request is due when its step is. The flow's next step is then due at the due time plus the service time, which
 * is when the answer would have come had the request gone out on time. So a late generator or a full link shows in
 * every later step of the flow, and no wait is left out.
 *
 * <p>A transaction's context is the role's: the connection or subscriber context that it runs on, or none. A procedure
 * that has more to remember adds columns of its own to {@link #table()}.
 */
public final class Transactions {
    /** More than any one step or message opens. */
    private static final int RESERVE = 8;

    private static final long NO_STEP = Long.MIN_VALUE;

    private final Table table = new Table(Table.Reuse.NEWEST);
    private final List<Procedure> procedures = new ArrayList<>();
    private final Bits procedureOf = table.bits(procedures::size);
    private final Column flowOf = table.column();
    private final Column contextOf = table.column();
    private final Bits stepOf;
    private final Bits awaited = table.bits(1);
    private final Bits untimed = table.bits(1);
    private final Bits forced = table.bits(1);
    private final LongColumn dueNanos = table.longColumn();
    private final LongColumn sentNanos = table.longColumn();
    private final Chain ofFlow = new Chain(table);
    private final Column firstOfFlow;
    private final TimerWheel timers;

    private final Flows flows;
    private final FlowHistory history;
    private final Meter meter;
    private final NanoClock clock;
    private final long answerNanos;

    /** When the step that is starting was due. What is opened in answer to the peer is due at once. */
    private long stepDueNanos = NO_STEP;

    public Transactions(Flows flows, FlowHistory history, Timers profileTimers, Meter meter, NanoClock clock) {
        this.flows = flows;
        this.history = history;
        this.meter = meter;
        this.clock = clock;
        answerNanos = profileTimers.nanos("answer", "10s");
        stepOf = table.bits(flows.programs::stepCount);
        firstOfFlow = flows.table().column();
        timers = new TimerWheel(table, TimerWheel.COARSE, clock.nanoTime());
    }

    public Table table() {
        return table;
    }

    /** A new procedure, guarded by the timer {@code answer}. Two that have the same name are counted together. */
    public Procedure procedure(String name) {
        return procedure(name, Procedure.NO_CODE);
    }

    /** The same for one that the protocol knows by a code, by which an error report can name it. */
    public Procedure procedure(String name, int code) {
        Procedure procedure = new Procedure(name, code, procedures.size(), answerNanos, this, meter);
        procedures.add(procedure);
        return procedure;
    }

    List<Procedure> procedures() {
        return procedures;
    }

    public long longestTimeoutNanos() {
        long longest = 0;
        for (int i = 0; i < procedures.size(); i++) {
            longest = Math.max(longest, procedures.get(i).timeoutNanos());
        }
        return longest;
    }

    /** Ask before acting on a message, so that {@link #open} cannot fail. The runner asks before each step. */
    public boolean hasRoom() {
        return table.capacity() - table.size() >= RESERVE;
    }

    /** Steps wait from here on, which leaves room to answer the peer. */
    boolean isCrowded() {
        return table.size() > table.capacity() - Math.max(table.capacity() / 8, RESERVE);
    }

    /** Runs a step, so that what it opens is due when the step was. */
    void runStep(Step step, int flow, int context) {
        stepDueNanos = flows.dueNanos(flow);
        step.start(flow, context);
        stepDueNanos = NO_STEP;
    }

    /** Call just before the request is sent. One that answers the peer has no step, or the step that led to it. */
    public int open(Procedure procedure, int flow, int context, @Nullable Step step) {
        int transaction = table.allocate();
        long now = clock.nanoTime();
        procedureOf.set(transaction, procedure.number);
        flowOf.set(transaction, flow);
        contextOf.set(transaction, context);
        stepOf.set(transaction, step == null ? NONE : step.index());
        awaited.set(transaction, step == null || step.waits() ? 1 : 0);
        forced.set(transaction, flows.isCutShort(flow) ? 1 : 0);
        sentNanos.set(transaction, now);
        dueNanos.set(transaction, stepDueNanos == NO_STEP ? now : Math.min(stepDueNanos, now));
        timers.schedule(transaction, now + procedure.timeoutNanos());
        ofFlow.append(firstOfFlow, flow, transaction);
        stats(transaction).attempt();
        return transaction;
    }

    /** A release that the end of the run forces is no part of the load, so it is counted apart. */
    private ProcedureStats stats(int transaction) {
        return forced.get(transaction) == 0
                ? meter.current().procedure(procedure(transaction).catalogIndex)
                : meter.current().forcedReleases();
    }

    /** The flow is to wait for it, whatever its step says. */
    public void await(int transaction) {
        awaited.set(transaction, 1);
    }

    boolean isAnyAwaited(int flow) {
        int row = first(flow);
        while (row != NONE && awaited.get(row) == 0) {
            row = next(row);
        }
        return row != NONE;
    }

    void stopAwaiting(int flow) {
        for (int row = first(flow); row != NONE; row = next(row)) {
            awaited.set(row, 0);
        }
    }

    public void restartTimer(int transaction) {
        timers.schedule(transaction, clock.nanoTime() + procedure(transaction).timeoutNanos());
    }

    /** The requests on that context have only now left, so the peer gets its full time to answer them. */
    public void restartTimers(int flow, int context) {
        for (int row = first(flow); row != NONE; row = next(row)) {
            if (context(row) == context) {
                restartTimer(row);
            }
        }
    }

    /** For a step that only waits for the peer to start something, as that wait is no latency. */
    public void stopClock(int transaction) {
        untimed.set(transaction, 1);
    }

    /** What was waited for has begun. */
    public void startClock(int transaction) {
        if (untimed.get(transaction) != 0) {
            untimed.set(transaction, 0);
            sentNanos.set(transaction, clock.nanoTime());
            dueNanos.set(transaction, sentNanos.get(transaction));
            restartTimer(transaction);
        }
    }

    public void succeed(int transaction) {
        succeed(transaction, Causes.NONE);
    }

    /** The cause is the one for which the peer started the procedure. */
    public void succeed(int transaction, int cause) {
        Step step = step(transaction);
        if (step != null && step.expectsFailureOf(procedure(transaction))) {
            fail(transaction, Causes.UNEXPECTED_SUCCESS);
        } else {
            close(transaction, Outcome.SUCCEEDED, cause);
        }
    }

    /** Succeeds if there is no cause. */
    public void end(int transaction, int cause) {
        if (cause == Causes.NONE) {
            succeed(transaction);
        } else {
            fail(transaction, cause);
        }
    }

    /** Returns whether the profile foresaw this. */
    public boolean fail(int transaction, int cause) {
        return fail(transaction, Outcome.FAILED, cause);
    }

    public void timeOut(int transaction) {
        fail(transaction, Outcome.TIMED_OUT, procedure(transaction).timeoutCause());
    }

    /**
     * Returns whether the profile foresaw this. If not, the flow fails too, unless no step is behind the request: the
     * peer may refuse what it asked for itself, though it may not fall silent.
     */
    public boolean fail(int transaction, Outcome outcome, int cause) {
        int flow = flow(transaction);
        Step step = step(transaction);
        boolean expected = step != null && step.expects(cause);
        boolean foreseen = expected || (step != null && step.goesOnDespite(cause));
        if (foreseen
                && step != null
                && awaited.get(transaction) != 0
                && step.placeAfterForeseenFailure() > flows.place.get(flow)) {
            flows.jump(flow, step.placeAfterForeseenFailure());
        }
        close(transaction, expected ? Outcome.SUCCEEDED : outcome, cause);
        if (!foreseen && (step != null || outcome == Outcome.TIMED_OUT)) {
            flows.fail(flow, cause);
        }
        return foreseen;
    }

    /** Fails all on a context. Returns whether the profile foresaw this for any of them. */
    public boolean failAll(int flow, int context, int cause) {
        boolean foreseen = false;
        for (int row = find(null, flow, context); row != NONE; row = find(null, flow, context)) {
            foreseen |= fail(row, cause);
        }
        return foreseen;
    }

    /** It is counted as unfinished, and not timed. */
    public void abandon(int transaction) {
        close(transaction, Outcome.UNFINISHED, Causes.NONE);
    }

    public void abandonAll(int flow, int context) {
        for (int row = find(null, flow, context); row != NONE; row = find(null, flow, context)) {
            abandon(row);
        }
    }

    public void abandonAll(int flow) {
        while (first(flow) != NONE) {
            abandon(first(flow));
        }
    }

    private void close(int transaction, Outcome outcome, int cause) {
        Procedure procedure = procedure(transaction);
        procedure.endHandler.accept(transaction);
        long now = clock.nanoTime();
        long serviceNanos = now - sentNanos.get(transaction);
        long due = dueNanos.get(transaction);
        int flow = flow(transaction);
        ProcedureStats stats = stats(transaction);
        stats.end(outcome, cause);
        if (outcome != Outcome.UNFINISHED && untimed.get(transaction) == 0) {
            stats.recordTimes(now - due, serviceNanos);
            if (history.keepsTimes()) {
                history.onTimed(
                        flow, procedure.catalogIndex, now - due, Math.max(0, coveredFromNanos(transaction, now) - due));
            }
        }
        if (awaited.get(transaction) != 0) {
            flows.onAnswer(flow, due + serviceNanos);
        }
        flows.wake(flow);
        ofFlow.remove(firstOfFlow, flow, transaction);
        timers.cancel(transaction);
        table.free(transaction);
    }

    /** Returns from when another transaction of the same flow has been waited for, or now. Overlapping waits count once. */
    private long coveredFromNanos(int transaction, long now) {
        long earliest = now;
        for (int row = first(flow(transaction)); row != NONE; row = next(row)) {
            if (row != transaction && untimed.get(row) == 0) {
                earliest = Math.min(earliest, dueNanos.get(row));
            }
        }
        return earliest;
    }

    /** The oldest one on the context: of that procedure, or of any if that is null. */
    public int find(@Nullable Procedure procedure, int flow, int context) {
        for (int row = first(flow); row != NONE; row = next(row)) {
            if (context(row) == context && (procedure == null || procedureOf.get(row) == procedure.number)) {
                return row;
            }
        }
        return NONE;
    }

    /** The oldest one on the context whose procedure has that code. */
    public int findByCode(int code, int flow, int context) {
        for (int row = first(flow); row != NONE; row = next(row)) {
            if (context(row) == context && procedure(row).code() == code) {
                return row;
            }
        }
        return NONE;
    }

    /** Lets the transaction outlive its context. */
    public void detach(int transaction) {
        contextOf.set(transaction, NONE);
    }

    /** The flow's oldest, or {@link Table#NONE}. */
    public int first(int flow) {
        return firstOfFlow.get(flow);
    }

    public int next(int transaction) {
        return ofFlow.next(transaction);
    }

    public Procedure procedure(int transaction) {
        return procedures.get(procedureOf.get(transaction));
    }

    public int flow(int transaction) {
        return flowOf.get(transaction);
    }

    public int context(int transaction) {
        return contextOf.get(transaction);
    }

    public @Nullable Step step(int transaction) {
        int index = stepOf.get(transaction);
        return index == NONE ? null : flows.programs.step(index);
    }

    /** One whose timer has expired, or {@link Table#NONE}. */
    int nextExpired(long now) {
        return timers.nextExpired(now);
    }

    /** Rows and timers in use. */
    public int rowsAndTimersInUse() {
        return table.size() + timers.size();
    }
}
