package io.iuload.cn.rab;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.Template;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/** RAB Assignment (8.2): sends requests, and keeps what they ask for until {@link RabResponses} settles it. */
public final class RabAssignment implements CoreProcedure {

    private final Signalling signalling;
    private final Outbox outbox;
    private final Flows flows;
    private final Transactions transactions;
    private final Connections connections;
    private final Rabs rabs;
    private final RabItems items;

    private final RabRequest request;

    private final Procedure procedure;

    public RabAssignment(
            Definitions definitions,
            Signalling signalling,
            Outbox outbox,
            Flows flows,
            Transactions transactions,
            Connections connections,
            Rabs rabs,
            RabItems items) {
        this.signalling = signalling;
        this.outbox = outbox;
        this.flows = flows;
        this.transactions = transactions;
        this.connections = connections;
        this.rabs = rabs;
        this.items = items;
        procedure = definitions
                .procedure("rab-assignment", ProcedureCode.RAB_ASSIGNMENT)
                .onlyBySteps();
        procedure.guardWith(definitions.timer("trabassgt", "10s"), Causes.TRABASSGT_EXPIRY);

        request = new RabRequest(outbox, rabs, items);
    }

    @Override
    public void register(Registry registry) {
        outbox.prepare(MessageType.RAB_ASSIGNMENT_REQUEST);
        registry.step(
                "rab-setup",
                "bearer",
                reader -> newStep(reader).setUp(reader.options()).action());
        registry.step(
                "rab-modify",
                "bearer",
                reader -> newStep(reader).modify(reader.options()).action());
        registry.step(
                "rab-release",
                "id",
                reader -> newStep(reader).release(reader.options()).action());
        registry.step(
                "rab-assignment", "setup", reader -> newStep(reader).mixed().action());

        procedure.onEnd(this::onEnd);
    }

    private RabSteps newStep(StepReader reader) {
        return new RabSteps(this, reader, rabs, items);
    }

    public Procedure procedure() {
        return procedure;
    }

    /** Returns an empty request to fill in. The one instance is reused. */
    RabRequest newRequest() {
        return request.clear();
    }

    /** Sends a request for one RAB, on behalf of a step that is not about RABs itself. */
    public void setUp(Step step, int connection, int rabId, int bearer) {
        newRequest().configure(rabId, bearer);
        start(step, connection, request);
    }

    public void release(Step step, int connection, int rabId, int cause) {
        newRequest().release(rabId, cause);
        start(step, connection, request);
    }

    /** A request in answer to the RNC has no step. One that has nothing left to ask is not sent. */
    void start(@Nullable Step step, int connection, RabRequest contents) {
        if (contents.count + contents.releaseCount > 0 && addItems(connection, contents)) {
            contents.encode(connection);
            send(step, connection);
        }
    }

    void start(Step step, int connection, RabRequest contents, Template template, List<Template.Field> fields) {
        if (!addItems(connection, contents)) {
            return;
        }
        MutableDirectBuffer copy = outbox.load(template);
        for (int i = 0; i < contents.count; i++) {
            int rab = rabs.find(connection, contents.ids[i]);
            if (items.isInUse(connection, rab)) {
                // An ID in use makes it a modification.
                contents.encode(connection);
                break;
            }
            DirectBuffer address = outbox.address(step.domain(), rabs.address(rab, step.domain()));
            fields.get(2 * i).put(copy, 0, address, 0, address.capacity());
            fields.get(2 * i + 1).put(copy, 0, rabs.association(rab, step.domain()));
        }
        send(step, connection);
    }

    private boolean addItems(int connection, RabRequest contents) {
        int total = contents.count + contents.releaseCount;
        if (!rabs.hasRoomFor(contents.count)
                || items.table().capacity() - items.table().size() < total) {
            flows.failForLackOfRoom(connections.ue(connection));
            return false;
        }

        for (int i = 0; i < contents.count; i++) {
            if (rabs.find(connection, contents.ids[i]) == NONE) {
                rabs.add(connection, contents.ids[i], contents.bearers[i]);
            }
            int item = items.add(connection, contents.ids[i], contents.bearers[i]);
            items.storeRates(item, contents.rates[i]);
            items.mark(item, total == 1 ? RabItems.ALONE : 0);
        }
        for (int i = 0; i < contents.releaseCount; i++) {
            int item = items.add(connection, contents.releaseIds[i], Rabs.NO_BEARER);
            items.mark(item, rabs.find(connection, contents.releaseIds[i]) == NONE ? RabItems.UNKNOWN_RAB : 0);
        }
        return true;
    }

    private void send(@Nullable Step step, int connection) {
        int transaction = transactions.open(procedure, connections.ue(connection), connection, step);
        for (int item = items.first(connection); item != NONE; item = items.next(item)) {
            if (items.transaction(item) == NONE) {
                items.setTransaction(item, transaction);
            }
        }
        signalling.send(step, connection);
    }

    /** RABs that were not reported have failed. */
    private void onEnd(int transaction) {
        int connection = transactions.context(transaction);
        for (int item = items.first(connection); item != NONE; ) {
            int next = items.next(item);
            if (items.transaction(item) == transaction) {
                rabs.markOutOfStep(connection);
                rabs.waiveVolumeReport(rabs.find(connection, items.rabId(item)));
                items.drop(connection, item);
            }
            item = next;
        }
    }
}
