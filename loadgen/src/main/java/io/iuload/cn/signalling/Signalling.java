package io.iuload.cn.signalling;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.state.Connections;
import io.iuload.flow.FlowHistory;
import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.table.Bits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sends what is in the outbox on behalf of a step, and finds the transaction that a message from the RNC belongs to.
 * RANAP has no transaction numbers, so that is the oldest one of its procedure on the connection.
 */
public final class Signalling {
    private final ReceivedMessage received;
    private final Outbox outbox;
    private final Flows flows;
    private final Transactions transactions;
    private final FlowHistory history;
    private final Connections connections;

    /** For each procedure that a step awaits: whether the RNC has started it for a UE while no step was waiting. */
    private final Map<Procedure, Bits> startedEarly = new HashMap<>();

    /** By the index of the step. */
    private @Nullable MessageEdit[] edits = {};

    public Signalling(
            ReceivedMessage received,
            Outbox outbox,
            Flows flows,
            Transactions transactions,
            FlowHistory history,
            Connections connections) {
        this.received = received;
        this.outbox = outbox;
        this.flows = flows;
        this.transactions = transactions;
        this.history = history;
        this.connections = connections;
    }

    void addEdit(Step step, MessageEdit edit) {
        edits = Arrays.copyOf(edits, Math.max(edits.length, step.index() + 1));
        MessageEdit earlier = edits[step.index()];
        edits[step.index()] = earlier == null
                ? edit
                : (same, ue, connection) -> {
                    earlier.apply(same, ue, connection);
                    edit.apply(same, ue, connection);
                };
    }

    /** Sends a message that takes an answer, and returns its transaction. The timer and the clock start. */
    public int request(Procedure procedure, Step step, int connection) {
        int transaction = await(procedure, step, connection);
        send(step, connection);
        return transaction;
    }

    /** Sends a message that takes no answer, and counts the procedure. */
    public void tell(Procedure procedure, Step step, int connection) {
        send(step, connection);
        procedure.count();
    }

    /** Opens a transaction without sending anything, and returns it. */
    public int await(Procedure procedure, @Nullable Step step, int connection) {
        return transactions.open(procedure, connections.ue(connection), connection, step);
    }

    /** Sends the message as the step's options would have it. One that answers the RNC has no step. */
    public void send(@Nullable Step step, int connection) {
        if (step != null) {
            edit(step, connections.ue(connection), connection);
        }
        outbox.send(connection);
    }

    /** If the message is lost, the step's transaction and the flow fail. */
    public void sendUnitData(Step step, int ue, int route) {
        edit(step, ue, NONE);
        history.onMessage(ue, true, route, outbox.buffer(), 0, outbox.length());
        int loss = outbox.sendUnitData(route);
        if (loss != Causes.NONE) {
            failConnectionless(ue, step, loss);
            flows.fail(ue, loss);
        }
    }

    private void failConnectionless(int ue, Step step, int cause) {
        for (int row = transactions.first(ue); row != NONE; row = transactions.next(row)) {
            if (transactions.context(row) == NONE && step.equals(transactions.step(row))) {
                transactions.fail(row, cause);
                return;
            }
        }
    }

    /** Applies the step's options to the message, for a caller that sends it by itself. */
    public void edit(Step step, int ue, int connection) {
        MessageEdit edit = step.index() < edits.length ? edits[step.index()] : null;
        if (edit != null) {
            edit.apply(step, ue, connection);
        }
    }

    /** Returns the transaction that an answer is for. With none, it counts the answer as unexpected. */
    public int answered(Procedure procedure, int connection) {
        int transaction = connections.transaction(procedure, connection);
        if (transaction == NONE) {
            received.countUnexpected(Reason.NOT_AWAITED);
        }
        return transaction;
    }

    /** Ends the transaction that an answer is for: as a success if the cause is {@link Causes#NONE}. */
    public void answer(Procedure procedure, int connection, int cause) {
        int transaction = answered(procedure, connection);
        if (transaction != NONE) {
            transactions.end(transaction, cause);
        }
    }

    /** Counts a procedure that the RNC has started. Returns whether a step was waiting for that. */
    public boolean started(Procedure procedure, int connection) {
        return started(procedure, connection, Causes.NONE);
    }

    /** The same with the cause for which the RNC started it. */
    public boolean started(Procedure procedure, int connection, int cause) {
        int transaction = connections.transaction(procedure, connection);
        if (transaction == NONE) {
            procedure.countStarted(cause);
            rememberStart(procedure, connections.ue(connection));
            return false;
        }
        transactions.succeed(transaction, cause);
        return true;
    }

    /** A later {@code await} of the procedure then has nothing to wait for. */
    public void rememberStart(Procedure procedure, int ue) {
        Bits started = startedEarly.get(procedure);
        if (started != null) {
            started.set(ue, 1);
        }
    }

    /** Returns the column in which such starts are remembered from now on. */
    Bits startsOf(Procedure procedure) {
        return startedEarly.computeIfAbsent(procedure, unseen -> flows.table().bits(1));
    }
}
