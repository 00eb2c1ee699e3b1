package io.iuload.cn.signalling;

import static java.util.Objects.requireNonNull;

import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.nas.Cue;
import io.iuload.ranap.Sapi;
import io.iuload.ranap.Template;
import io.iuload.table.Bits;
import io.iuload.table.Table;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import org.agrona.DirectBuffer;

/** The steps that wait for the RNC to start a procedure: {@code await}, and {@code rnc-starts}, which cues it first. */
public final class RncInitiatedSteps implements CoreProcedure {
    /** A procedure that these steps can name. */
    public static final class Entry {
        private final Procedure procedure;
        private List<Procedure> consequences = List.of();
        private IntConsumer onAwait = transaction -> {};

        private Entry(Procedure procedure) {
            this.procedure = procedure;
        }

        /** Names the procedures with which the core may go on. */
        public void leadingTo(Procedure... others) {
            consequences = List.of(others);
        }

        /** The handler gets the transaction of each step that begins to wait. */
        public void whenAwaited(IntConsumer handler) {
            onAwait = handler;
        }
    }

    private final Signalling signalling;
    private final Outbox outbox;
    private final Flows flows;
    private final Transactions transactions;

    private final Map<String, Entry> entries = new TreeMap<>();

    public RncInitiatedSteps(Signalling signalling, Outbox outbox, Flows flows, Transactions transactions) {
        this.signalling = signalling;
        this.outbox = outbox;
        this.flows = flows;
        this.transactions = transactions;
    }

    @Override
    public void register(Registry registry) {
        registry.step("await", "procedure", this::parseAwait);
        registry.step("rnc-starts", "procedure", reader -> {
            String name = reader.options().get("procedure").word("procedure", entries.keySet());
            Entry entry = requireNonNull(entries.get(name));
            entry.consequences.forEach(reader::leadsTo);
            return cue(reader, entry.procedure, name, 0);
        });
    }

    Entry add(String name, Procedure procedure) {
        Entry entry = new Entry(procedure);
        if (entries.putIfAbsent(name, entry) != null) {
            throw new IllegalStateException("two procedures are awaited as " + name);
        }
        return entry;
    }

    private Step.Action parseAwait(StepReader reader) {
        Entry entry = reader.options().get("procedure").oneOf("procedure", entries);
        entry.consequences.forEach(reader::leadsTo);
        reader.awaits(entry.procedure);
        // What is awaited may have come already, and taken the connection with it.
        reader.step().needing(Step.Needs.NOTHING);
        Bits startedEarly = signalling.startsOf(entry.procedure);
        return (step, ue, connection) -> {
            if (startedEarly.get(ue) != 0) {
                startedEarly.set(ue, 0);
            } else if (connection == Table.NONE) {
                flows.fail(ue, Causes.NO_CONNECTION);
            } else {
                transactions.stopClock(await(entry, step, connection));
            }
        };
    }

    /** Compiles a step that sends the simulated RNC the cue with that name, and waits for it to start the procedure. */
    public Step.Action cue(StepReader reader, Procedure procedure, String name, int flags) {
        String awaitedAs = awaitedAs(procedure);
        Entry entry = requireNonNull(entries.get(awaitedAs));
        reader.awaits(procedure);
        reader.times(procedure);
        reader.needsSimulatedRnc("sends a cue that only iuload's simulated RNC follows; at a real RNC, cause the "
                + "procedure on the radio side or by O&M, and wait for it with \"await: " + awaitedAs + "\"");
        DirectBuffer message = new Cue(reader.domain(), name, flags).toBuffer();
        Template template = outbox.template(pdu -> pdu.directTransfer()
                .protocolIes()
                .nasPdu(message, 0, message.capacity())
                .sapi(Sapi.SAPI_0));
        return (step, ue, connection) -> {
            outbox.load(template);
            await(entry, step, connection);
            signalling.send(step, connection);
        };
    }

    private int await(Entry entry, Step step, int connection) {
        int transaction = signalling.await(entry.procedure, step, connection);
        entry.onAwait.accept(transaction);
        return transaction;
    }

    /** Returns the name that {@code await} knows the procedure by. */
    private String awaitedAs(Procedure procedure) {
        return entries.containsKey(procedure.name())
                ? procedure.name()
                : entries.entrySet().stream()
                        .filter(named -> named.getValue().procedure.equals(procedure))
                        .findFirst()
                        .orElseThrow()
                        .getKey();
    }
}
