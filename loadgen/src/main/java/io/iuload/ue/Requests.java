package io.iuload.ue;

import static io.iuload.table.Table.NONE;

import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.UnexpectedMessages;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.ranap.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * Finds and ends the requests that await the network's answer on a UE's connection. They are transactions of the flow
 * that owns the connection. There is one at a time, unless a step has {@code wait: false}.
 */
final class Requests {
    private final Flows flows;
    private final Transactions transactions;
    private final UeDomainContexts contexts;
    private final UnexpectedMessages unexpected;

    Requests(Flows flows, Transactions transactions, UeDomainContexts contexts, UnexpectedMessages unexpected) {
        this.flows = flows;
        this.transactions = transactions;
        this.contexts = contexts;
        this.unexpected = unexpected;
    }

    /** Ask before a request that no step makes. If there is no room, the flow has failed. */
    boolean hasRoomFor(int flow) {
        if (!transactions.hasRoom()) {
            flows.failForLackOfRoom(flow);
        }
        return transactions.hasRoom();
    }

    /** Call just before the request is sent. Returns its transaction. */
    int open(@Nullable Step step, int context, Procedure procedure) {
        contexts.setFailedAsForeseen(context, false);
        return transactions.open(procedure, contexts.owner(context), context, step);
    }

    /** Returns the oldest transaction of the procedure, or of any if that is null, or else {@link Table#NONE}. */
    int find(int context, @Nullable Procedure procedure) {
        return transactions.find(procedure, contexts.owner(context), context);
    }

    boolean isPending(int context, Procedure procedure) {
        return find(context, procedure) != NONE;
    }

    boolean isAnyPending(int context) {
        return find(context, null) != NONE;
    }

    /**
     * For a step that needs the answer to an earlier one that did not wait. If there is such a request, of that
     * procedure or of any if that is null, this returns true, and the step starts again after the answer.
     */
    boolean deferStep(int context, @Nullable Procedure procedure) {
        int transaction = find(context, procedure);
        if (transaction != NONE) {
            transactions.await(transaction);
            flows.repeatStep(contexts.owner(context));
        }
        return transaction != NONE;
    }

    /** Returns whether the procedure was under way. */
    boolean succeed(int context, Procedure procedure) {
        int transaction = find(context, procedure);
        if (transaction != NONE) {
            transactions.succeed(transaction);
        }
        return transaction != NONE;
    }

    /** The same for a message that can only be an answer, and so is counted as unexpected without a request. */
    boolean answer(int context, Procedure procedure) {
        boolean awaited = succeed(context, procedure);
        if (!awaited) {
            countUnexpectedNas();
        }
        return awaited;
    }

    void countUnexpectedNas() {
        unexpected.count(MessageType.DIRECT_TRANSFER, Reason.UNEXPECTED_NAS);
    }

    /** Ends the procedure as unfinished, if it is under way. Returns whether it was. */
    boolean abandon(int context, Procedure procedure) {
        int transaction = find(context, procedure);
        if (transaction != NONE) {
            transactions.abandon(transaction);
        }
        return transaction != NONE;
    }

    void abandonAll(int context) {
        transactions.abandonAll(contexts.owner(context), context);
    }

    /** Fails every request on the connection. Unless the profile foresaw that, which is returned, the flow fails too. */
    boolean fail(int context, int cause) {
        int flow = contexts.owner(context);
        boolean foreseen = transactions.failAll(flow, context, cause);
        if (!foreseen) {
            flows.fail(flow, cause);
        }
        return foreseen;
    }

    /**
     * One end has refused the other, which fails every request but the spared one. A further refusal often follows, as
     * Authentication Reject does a MAC failure. If the profile foresaw the first, that one does not fail the flow.
     */
    void refuse(int context, int cause, Procedure spared) {
        int flow = contexts.owner(context);
        for (int row = transactions.first(flow); row != NONE; ) {
            int next = transactions.next(row);
            if (transactions.context(row) == context
                    && !transactions.procedure(row).equals(spared)
                    && transactions.fail(row, cause)) {
                contexts.setFailedAsForeseen(context, true);
            }
            row = next;
        }
        if (!contexts.hasFailedAsForeseen(context)) {
            flows.fail(flow, cause);
        }
    }
}
