package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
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
import org.jspecify.annotations.Nullable;

/** The procedures that wait for the RNC. Every one ends here, once, and is counted and timed. */
final class Transactions {
    /** More than any one step or message opens. */
    private static final int RESERVE = 8;

    private static final int POLL_LIMIT = 128;

    final Table table = new Table(Table.Reuse.NEWEST);

    /** For the procedure's own use. */
    final Column detail = table.column();

    final Column state = table.column();

    private final CoreNetwork core;
    private final Bits procedureOf = table.bits(Long.SIZE - 1);
    private final Column ueOf = table.column();
    private final Column connectionOf = table.column();
    private final Column stepOf = table.column();
    private final Bits awaited = table.bits(1);
    private final Bits untimed = table.bits(1);
    private final Bits forced = table.bits(1);
    private final LongColumn due = table.longColumn();
    private final LongColumn sent = table.longColumn();
    private final Chain ofUe = new Chain(table);
    private final Column firstOfUe;
    private final TimerWheel timers;
    private final List<Procedure> procedures = new ArrayList<>();

    /** Connectionless answers name no UE, so those who wait for one queue by procedure and route. */
    private final Chain queued = new Chain(table);

    private final Bits queueOf;
    private final int[] queues;

    Transactions(CoreNetwork core) {
        this.core = core;
        firstOfUe = core.ues.table.column();
        timers = new TimerWheel(table, TimerWheel.COARSE, core.now(), this::onTimer);
        queues = new int[Long.SIZE * core.transport.routeCount()];
        queueOf = table.bits(queues.length - 1);
    }

    void register(Procedure procedure) {
        procedures.add(procedure.index, procedure);
    }

    long longestTimeout() {
        long longest = 0;
        for (int i = 0; i < procedures.size(); i++) {
            longest = Math.max(longest, procedures.get(i).timeout());
        }
        return longest;
    }

    /** Checked before each step and message, so that {@link #open} cannot fail. */
    boolean hasRoom() {
        return table.capacity() - table.size() >= RESERVE;
    }

    /** Steps wait from here on, which leaves room to answer the RNC. */
    boolean isCrowded() {
        return table.size() > table.capacity() - table.capacity() / 8;
    }

    /** One that the core starts in answer to the RNC has no step, or the step that led to it. */
    int open(Procedure procedure, int ue, int connection, @Nullable Step step) {
        int transaction = table.allocate();
        long now = core.now();
        procedureOf.set(transaction, procedure.index);
        ueOf.set(transaction, ue);
        connectionOf.set(transaction, connection);
        stepOf.set(transaction, step == null ? NONE : step.index);
        sent.set(transaction, now);
        due.set(transaction, core.flows.dueOr(now));
        timers.schedule(transaction, now + procedure.timeout());
        if (ue != NONE) {
            ofUe.append(firstOfUe, ue, transaction);
            if (step == null || step.waits) {
                awaited.set(transaction, 1);
                core.flows.await(ue);
            }
        }
        forced.set(transaction, ue != NONE && core.flows.isCutShort(ue) ? 1 : 0);
        stats(transaction).attempt();
        return transaction;
    }

    /** A release that the end of the run forces is no part of the load, so it is counted apart. */
    private ProcedureStats stats(int transaction) {
        return forced.get(transaction) == 0
                ? core.stats().procedure(procedureOf.get(transaction))
                : core.stats().forcedReleases();
    }

    /** The flow is to wait for it, whatever its step says. */
    void await(int transaction) {
        if (awaited.get(transaction) == 0) {
            awaited.set(transaction, 1);
            core.flows.await(ue(transaction));
        }
    }

    void restartTimer(int transaction) {
        timers.schedule(transaction, core.now() + procedure(transaction).timeout());
    }

    /** For a step that only waits for the RNC to start something: that wait is no latency. */
    void stopClock(int transaction) {
        untimed.set(transaction, 1);
    }

    /** What was waited for has begun. */
    void startClock(int transaction) {
        if (untimed.get(transaction) != 0) {
            untimed.set(transaction, 0);
            sent.set(transaction, core.now());
            due.set(transaction, sent.get(transaction));
            restartTimer(transaction);
        }
    }

    void succeed(int transaction) {
        succeed(transaction, Causes.NONE);
    }

    /** The cause is the one for which the RNC started the procedure. */
    void succeed(int transaction, int cause) {
        Step step = step(transaction);
        if (step != null && step.expectedCause != Causes.NONE && step.primary == procedure(transaction)) {
            fail(transaction, Causes.UNEXPECTED_SUCCESS);
        } else {
            close(transaction, Outcome.SUCCEEDED, cause);
        }
    }

    /** Returns whether the profile foresaw this. */
    boolean fail(int transaction, int cause) {
        return fail(transaction, Outcome.FAILED, cause);
    }

    /** Succeeds if there is no cause. */
    void end(int transaction, int cause) {
        if (cause == Causes.NONE) {
            succeed(transaction);
        } else {
            fail(transaction, cause);
        }
    }

    void timeOut(int transaction) {
        fail(transaction, Outcome.TIMED_OUT, procedure(transaction).timeoutCause());
    }

    boolean fail(int transaction, Outcome outcome, int cause) {
        int ue = ue(transaction);
        Step step = step(transaction);
        boolean expected = step != null && step.expectedCause == cause;
        boolean foreseen = expected || (step != null && step.despite.get(cause));
        close(transaction, expected ? Outcome.SUCCEEDED : outcome, cause);
        // The RNC may refuse what it asked for itself, at no cost to the flow. It may not fall silent.
        if (ue != NONE && !foreseen && (step != null || outcome == Outcome.TIMED_OUT)) {
            core.flows.fail(ue, cause);
        }
        return foreseen;
    }

    void abandon(int transaction) {
        close(transaction, Outcome.UNFINISHED, Causes.NONE);
    }

    /** Returns whether the profile foresaw this for any of them. */
    boolean failAll(int connection, int cause) {
        boolean foreseen = false;
        for (int found = find(null, connection); found != NONE; found = find(null, connection)) {
            foreseen |= fail(found, cause);
        }
        return foreseen;
    }

    /** For a step whose connectionless request could not be sent. */
    void failConnectionless(int ue, Step step, int cause) {
        for (int row = first(ue); row != NONE; row = next(row)) {
            if (connection(row) == NONE && stepOf.get(row) == step.index) {
                fail(row, cause);
                return;
            }
        }
    }

    /** The connection's requests have only now left, so the peer gets its full time to answer them. */
    void restartTimers(int connection) {
        for (int row = first(core.connections.ue(connection)); row != NONE; row = next(row)) {
            if (connection(row) == connection) {
                restartTimer(row);
            }
        }
    }

    void abandonAll() {
        for (int row = 1; row <= table.capacity() && table.size() > 0; row++) {
            if (table.isLive(row)) {
                abandon(row);
            }
        }
    }

    void abandonAll(int connection) {
        for (int found = find(null, connection); found != NONE; found = find(null, connection)) {
            abandon(found);
        }
    }

    private void close(int transaction, Outcome outcome, int cause) {
        Procedure procedure = procedure(transaction);
        procedure.onEnd(transaction);
        long now = core.now();
        long service = now - sent.get(transaction);
        long dueAt = due.get(transaction);
        ProcedureStats stats = stats(transaction);
        int ue = ue(transaction);
        stats.end(outcome, cause);
        if (outcome != Outcome.UNFINISHED && untimed.get(transaction) == 0) {
            stats.time(now - dueAt, service);
            core.history.onTimed(ue, procedure.index, now - dueAt);
        }
        if (ue != NONE) {
            ofUe.remove(firstOfUe, ue, transaction);
            core.flows.onEnded(ue, awaited.get(transaction) != 0, dueAt + service);
        }
        if (queued.contains(transaction)) {
            queues[queueOf.get(transaction)] = queued.remove(queues[queueOf.get(transaction)], transaction);
        }
        timers.cancel(transaction);
        table.free(transaction);
    }

    /** The oldest one on the connection: of that procedure, or of any. */
    int find(@Nullable Procedure procedure, int connection) {
        return find(procedure, core.connections.ue(connection), connection);
    }

    int find(@Nullable Procedure procedure, int ue, int connection) {
        for (int row = first(ue); row != NONE; row = next(row)) {
            if (connection(row) == connection && (procedure == null || procedureOf.get(row) == procedure.index)) {
                return row;
            }
        }
        return NONE;
    }

    /** The oldest one on the connection with that procedure code. */
    int findByCode(int code, int connection) {
        for (int row = first(core.connections.ue(connection)); row != NONE; row = next(row)) {
            if (connection(row) == connection && procedure(row).code == code) {
                return row;
            }
        }
        return NONE;
    }

    /** Lets the transaction outlive its connection. */
    void detach(int transaction) {
        connectionOf.set(transaction, NONE);
    }

    void enqueue(int transaction, int route) {
        int queue = procedureOf.get(transaction) * core.transport.routeCount() + route;
        queueOf.set(transaction, queue);
        queues[queue] = queued.append(queues[queue], transaction);
    }

    int firstQueued(Procedure procedure, int route) {
        return queues[procedure.index * core.transport.routeCount() + route];
    }

    int nextQueued(int transaction) {
        return queued.next(transaction);
    }

    int first(int ue) {
        return firstOfUe.get(ue);
    }

    int next(int transaction) {
        return ofUe.next(transaction);
    }

    Procedure procedure(int transaction) {
        return procedures.get(procedureOf.get(transaction));
    }

    int ue(int transaction) {
        return ueOf.get(transaction);
    }

    int connection(int transaction) {
        return connectionOf.get(transaction);
    }

    @Nullable
    Step step(int transaction) {
        int index = stepOf.get(transaction);
        return index == NONE ? null : core.compiler.step(index);
    }

    int poll(long now) {
        return timers.poll(now, POLL_LIMIT);
    }

    private void onTimer(int transaction) {
        int connection = connection(transaction);
        if (connection != NONE && !core.transport.isConfirmed(connection)) {
            // RANAP has not had its turn: the peer's SCCP has not taken the connection.
            core.transport.noteNotConfirmed(connection);
            core.connections.lose(connection, Causes.CONNECTION_NOT_CONFIRMED);
        } else {
            procedure(transaction).onTimeout(transaction);
        }
        core.flows.run();
    }

    int held() {
        return table.size() + timers.size();
    }
}
