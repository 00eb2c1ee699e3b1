package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.IdSet;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import java.util.ArrayList;
import java.util.List;

/** A procedure that asks about some RABs of the PS domain, and whose one answer must account for each. */
abstract class RabQuery extends Procedure {
    final IdSet reported = new IdSet();

    private final int[] ids = new int[RabRequest.MAX_RABS];
    private final List<int[]> namedIds = new ArrayList<>();
    private final Rule allReported;

    RabQuery(CoreNetwork core, String name, String stepName, MessageType request, Rule allReported) {
        super(core, name, request.procedureCode());
        this.allReported = allReported;
        core.compiler.add(stepName, "id", reader -> parse(reader, request));
    }

    private Step.Action parse(StepReader reader, MessageType type) {
        reader.only(Domain.PS);
        reader.sends(this, type);
        int[] named = reader.rabIds();
        int index = namedIds.size();
        namedIds.add(named);
        return (step, ue, connection) -> {
            int count = core.rabs.select(connection, named, ids);
            if (count > 0) {
                encode(ids, count);
                int transaction = request(step, connection);
                transactions.detail.set(transaction, index);
                transactions.state.set(transaction, count);
            }
        };
    }

    abstract void encode(int[] rabIds, int count);

    /** Call with {@link #reported} filled in, and with the cause of the first RAB that failed. */
    final void onAnswer(int connection, int cause) {
        int transaction = answered(connection);
        if (transaction == NONE) {
            return;
        }
        boolean complete = reported.size() == transactions.state.get(transaction);
        for (int id : namedIds.get(transactions.detail.get(transaction))) {
            complete &= reported.contains(id);
        }
        transactions.end(transaction, allReported.permits(complete) ? cause : Causes.BAD_ANSWER);
    }
}
