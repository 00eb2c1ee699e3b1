package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.Template;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/** RAB Assignment (8.2): sends requests, and keeps what they ask for until {@link RabResponses} settles it. */
final class RabAssignment extends Procedure {
    final RabItems items;
    final RabRequest request;

    private final Rabs rabs;
    private final RabResponses responses;

    RabAssignment(CoreNetwork core) {
        super(core, "rab-assignment", ProcedureCode.RAB_ASSIGNMENT);
        guardedBy("trabassgt", "10s", Causes.TRABASSGT_EXPIRY);
        rabs = core.rabs;
        items = new RabItems(connections.table);
        request = new RabRequest(core);
        outbox.prepare(MessageType.RAB_ASSIGNMENT_REQUEST);
        RabSteps.register(this);
        responses = new RabResponses(this);
        core.inbox.on(MessageType.RAB_ASSIGNMENT_RESPONSE, responses::onResponse);
    }

    /** A request in answer to the RNC has no step. One that has nothing left to ask is not sent. */
    void start(@Nullable Step step, int connection, RabRequest contents) {
        if (contents.count + contents.releaseCount > 0 && register(connection, contents)) {
            contents.encode(connection);
            send(step, connection);
        }
    }

    void start(Step step, int connection, RabRequest contents, Template template, List<Template.Field> fields) {
        if (!register(connection, contents)) {
            return;
        }
        MutableDirectBuffer copy = outbox.load(template);
        for (int i = 0; i < contents.count; i++) {
            int rab = rabs.find(connection, contents.ids[i]);
            if (isInUse(connection, rab)) { // An ID in use makes it a modification.
                contents.encode(connection);
                break;
            }
            DirectBuffer address = outbox.address(step.domain, rabs.address(rab, step.domain));
            fields.get(2 * i).put(copy, 0, address, 0, address.capacity());
            fields.get(2 * i + 1).put(copy, 0, rabs.association(rab, step.domain));
        }
        send(step, connection);
    }

    /** A RAB whose release is on its way will be gone by the time that the next request is read. */
    boolean isInUse(int connection, int rab) {
        return rabs.isEstablished(rab) && items.find(connection, rabs.id(rab), true) == NONE;
    }

    private boolean register(int connection, RabRequest contents) {
        int total = contents.count + contents.releaseCount;
        if (!rabs.hasRoomFor(contents.count) || items.table.capacity() - items.table.size() < total) {
            core.flows.outOfRoom(connections.ue(connection));
            return false;
        }

        for (int i = 0; i < contents.count; i++) {
            if (rabs.find(connection, contents.ids[i]) == NONE) {
                rabs.add(connection, contents.ids[i], contents.bearers[i]);
            }
            int item = items.add(connection, contents.ids[i], contents.bearers[i]);
            items.rates.store(item, contents.rates[i]);
            items.flags.set(item, total == 1 ? RabItems.ALONE : 0);
        }
        for (int i = 0; i < contents.releaseCount; i++) {
            int item = items.add(connection, contents.releaseIds[i], Rabs.NO_BEARER);
            items.flags.set(item, rabs.find(connection, contents.releaseIds[i]) == NONE ? RabItems.UNKNOWN_RAB : 0);
        }
        return true;
    }

    private void send(@Nullable Step step, int connection) {
        int transaction = transactions.open(this, connections.ue(connection), connection, step);
        for (int item = items.first(connection); item != NONE; item = items.next(item)) {
            if (items.transaction.get(item) == NONE) {
                items.transaction.set(item, transaction);
            }
        }
        if (step == null) {
            outbox.send(connection);
        } else {
            step.send(connection);
        }
    }

    @Override
    void onTimeout(int transaction) {
        if (!responses.endIfOnlyOvertaken(transaction)) {
            super.onTimeout(transaction);
        }
    }

    /** RABs that were not reported have failed. */
    @Override
    void onEnd(int transaction) {
        int connection = transactions.connection(transaction);
        for (int item = items.first(connection); item != NONE; ) {
            int next = items.next(item);
            if (items.transaction.get(item) == transaction) {
                rabs.markOutOfStep(connection);
                rabs.doubt(rabs.find(connection, items.rabId.get(item)));
                drop(connection, item);
            }
            item = next;
        }
    }

    /** Removes an item, and with it a RAB that never came about and that no later request asks for. */
    void drop(int connection, int item) {
        int id = items.rabId.get(item);
        items.remove(connection, item);
        int rab = rabs.find(connection, id);
        if (rab != NONE && !rabs.isEstablished(rab) && items.find(connection, id, false) == NONE) {
            rabs.remove(connection, rab);
        }
    }
}
