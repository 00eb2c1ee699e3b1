package io.iuload.ue;

import io.iuload.flow.Procedure;
import io.iuload.flow.Transactions;
import io.iuload.metrics.Outcome;

/** What a UE does when the network does not answer in time. It never repeats a request. */
final class Timeouts {
    private final UeDomainContexts contexts;
    private final Connections connections;
    private final Transactions transactions;
    private final UeProcedures procedures;

    Timeouts(UeDomainContexts contexts, Connections connections, Transactions transactions, UeProcedures procedures) {
        this.contexts = contexts;
        this.connections = connections;
        this.transactions = transactions;
        this.procedures = procedures;
    }

    void onTimeout(int transaction) {
        int context = transactions.context(transaction);
        Procedure procedure = transactions.procedure(transaction);
        boolean foreseen = transactions.fail(transaction, Outcome.TIMED_OUT, procedure.timeoutCause());
        // A network that does not answer is not expected to release the connection by itself.
        contexts.clearFinished(context);
        if (procedure.equals(procedures.releaseRequest)) {
            connections.drop(context);
        } else if (foreseen && procedure.equals(procedures.callClearing)) {
            // The flow goes on, and must not hang up a second time.
            contexts.setCallState(context, CallState.IDLE);
        }
    }
}
