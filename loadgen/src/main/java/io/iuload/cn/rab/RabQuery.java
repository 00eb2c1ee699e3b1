package io.iuload.cn.rab;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.Rule;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Rabs;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.table.Bits;
import java.util.ArrayList;
import java.util.List;

/** The common part of the procedures that ask about some RABs of the PS domain, and whose one answer must account for each. */
final class RabQuery {
    /** Puts the request for the first so many IDs into the outbox. */
    interface Request {
        void encode(int[] rabIds, int count);
    }

    private final Signalling signalling;
    private final Transactions transactions;
    private final Rabs rabs;

    private final Procedure procedure;
    private final Rule allReported;
    private final int[] ids = new int[Rabs.MAX_RABS];

    /** For each step: the IDs that it names. */
    private final List<int[]> namedIds = new ArrayList<>();

    /** Of a transaction: its place in {@link #namedIds}, and how many RABs it asks about. */
    private final Bits namedBy;

    private final Bits askedCount;

    RabQuery(Procedure procedure, Rule allReported, Signalling signalling, Transactions transactions, Rabs rabs) {
        this.signalling = signalling;
        this.transactions = transactions;
        this.rabs = rabs;
        this.procedure = procedure;
        this.allReported = allReported;
        namedBy = transactions.table().bits(namedIds::size);
        askedCount = transactions.table().bits(Rabs.MAX_RABS);
    }

    Step.Action parse(StepReader reader, MessageType type, Request request) {
        reader.only(Domain.PS);
        reader.sends(procedure, type);
        int[] named = reader.rabIds();
        int index = namedIds.size();
        namedIds.add(named);
        return (step, ue, connection) -> {
            int count = rabs.select(connection, named, ids);
            if (count > 0) {
                request.encode(ids, count);
                int transaction = signalling.request(procedure, step, connection);
                namedBy.set(transaction, index);
                askedCount.set(transaction, count);
            }
        };
    }

    /** The cause is that of the first RAB that failed. */
    void onAnswer(int connection, IdSet reported, int cause) {
        int transaction = signalling.answered(procedure, connection);
        if (transaction == NONE) {
            return;
        }
        boolean complete = reported.size() == askedCount.get(transaction);
        for (int id : namedIds.get(namedBy.get(transaction))) {
            complete &= reported.contains(id);
        }
        transactions.end(transaction, allReported.permits(complete) ? cause : Causes.BAD_ANSWER);
    }
}
