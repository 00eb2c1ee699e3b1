package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.metrics.Outcome;
import io.iuload.metrics.ProcedureStats;

/** An elementary procedure as the core plays it. Each run of it that waits for the RNC is a transaction. */
class Procedure {
    /** The code of what is not one elementary procedure, such as a whole relocation. */
    static final int NO_CODE = -1;

    final CoreNetwork core;
    final Transactions transactions;
    final Connections connections;
    final Outbox outbox;
    final String name;
    final int index;
    final int code;

    private long timeout;
    private int timeoutCause = Causes.NO_ANSWER;

    Procedure(CoreNetwork core, String name, int code) {
        this.core = core;
        this.name = name;
        this.code = code;
        transactions = core.transactions;
        connections = core.connections;
        outbox = core.outbox;
        index = core.catalog.procedure(name);
        timeout = core.timer("answer", "10s");
        transactions.register(this);
    }

    /** For a procedure to which the standard gives a timer. */
    final void guardedBy(String timer, String orElse, int cause) {
        timeout = core.timer(timer, orElse);
        timeoutCause = cause;
    }

    final long timeout() {
        return timeout;
    }

    final int timeoutCause() {
        return timeoutCause;
    }

    void onTimeout(int transaction) {
        transactions.timeOut(transaction);
    }

    /** The RNC refused our message, or answered with one that must not be acted on. */
    void onProtocolError(int transaction, int cause) {
        transactions.fail(transaction, cause);
    }

    /** Called however the transaction ends, while its row is still there. */
    void onEnd(int transaction) {}

    /** Sends what is in the outbox on behalf of a step, and waits for the answer. */
    final int request(Step step, int connection) {
        int transaction = transactions.open(this, connections.ue(connection), connection, step);
        step.send(connection);
        return transaction;
    }

    /** Sends what is in the outbox on behalf of a step. No answer is due. */
    final void tell(Step step, int connection) {
        step.send(connection);
        count();
    }

    /** A run of the procedure that takes one message, and so no time. */
    final void count() {
        count(Causes.NONE);
    }

    /** With the cause for which the RNC started it. */
    final void count(int cause) {
        ProcedureStats stats = core.stats().procedure(index);
        stats.attempt();
        stats.end(Outcome.SUCCEEDED, cause);
    }

    /** A request of the UE's that the core has turned down. */
    final void countFailure(int cause) {
        ProcedureStats stats = core.stats().procedure(index);
        stats.attempt();
        stats.end(Outcome.FAILED, cause);
    }

    /** The transaction that an answer is for. Without one the answer is counted as unexpected. */
    final int answered(int connection) {
        int transaction = transactions.find(this, connection);
        if (transaction == NONE) {
            core.inbox.unexpected(Reason.NOT_AWAITED);
        }
        return transaction;
    }

    /** Ends the transaction that an answer is for. */
    final void answer(int connection, int cause) {
        int transaction = answered(connection);
        if (transaction != NONE) {
            transactions.end(transaction, cause);
        }
    }

    /** The RNC has started this procedure. Returns whether a step was waiting for that. */
    final boolean started(int connection) {
        return started(connection, Causes.NONE);
    }

    final boolean started(int connection, int cause) {
        int transaction = transactions.find(this, connection);
        if (transaction == NONE) {
            count(cause);
            core.ues.remember(connections.ue(connection), this);
            return false;
        }
        transactions.succeed(transaction, cause);
        return true;
    }

    /** Opens the transaction of a step that waits for the RNC to start this procedure. */
    int await(Step step, int connection) {
        return transactions.open(this, connections.ue(connection), connection, step);
    }
}
