package io.iuload.cn.management;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.EventCounter;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.EventClock;
import io.iuload.iu.Outbox;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.OverloadEncoder;
import io.iuload.ranap.OverloadExtensionsEncoder;
import io.iuload.ranap.OverloadIesDecoder;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;

/**
 * Overload Control (8.25). When the profile obeys it, each step sheds a sixteenth of the arrivals. Further indications
 * are ignored for TigOC, and each quiet TinTC takes one step back.
 */
public final class Overload implements CoreProcedure {
    private static final int STEPS = 16;

    private final Signalling signalling;
    private final Outbox outbox;
    private final Transactions transactions;
    private final Ues ues;
    private final Connections connections;

    private final EventClock clock;

    private final AnswerQueues.Queue awaited;
    private final boolean obeying;
    private final long ignoreNanos;
    private final long increaseNanos;
    private final EventCounter shed;
    private int level;
    private long lastReductionNanos;
    private long nextIncreaseNanos;
    private final Procedure procedure;

    public Overload(
            Definitions definitions,
            Signalling signalling,
            Outbox outbox,
            Transactions transactions,
            Ues ues,
            Connections connections,
            AnswerQueues queues,
            EventClock clock) {
        this.signalling = signalling;
        this.outbox = outbox;
        this.transactions = transactions;
        this.ues = ues;
        this.connections = connections;

        this.clock = clock;
        procedure = definitions.procedure("overload-control", ProcedureCode.OVERLOAD_CONTROL);
        awaited = queues.newQueue();
        obeying = definitions.reaction("overload", "ignore", "obey").equals("obey");
        ignoreNanos = definitions.timer("tigoc", "1s");
        increaseNanos = definitions.timer("tintc", "5s");
        shed = definitions.event("arrivals-shed-for-overload");
    }

    @Override
    public void register(Registry registry) {
        registry.step("overload", "steps", this::parse);
        registry.rncMayStart("overload", procedure)
                .whenAwaited(
                        transaction -> awaited.add(transaction, connections.route(transactions.context(transaction))));
        procedure.onEnd(awaited::remove);
        registry.onUnitData(MessageType.OVERLOAD, this::onOverload);
        registry.onOverheard(MessageType.OVERLOAD, this::obey);
    }

    private Step.Action parse(StepReader reader) {
        reader.tellsUnitData(procedure, MessageType.OVERLOAD);
        int steps = reader.options().get("steps", "1").integer(1, STEPS);
        return (step, ue, connection) -> {
            OverloadEncoder overload = outbox.begin().overload();
            overload.protocolIes().numberOfSteps(steps);
            OverloadExtensionsEncoder extensions = overload.protocolExtensions()
                    .cnDomainIndicator(step.domain().indicator());
            if (outbox.sendsGlobalCnId()) {
                outbox.globalCnId(extensions.globalCnId());
            }
            signalling.sendUnitData(step, ue, ues.route(ue, step.domain()));
            procedure.count();
        };
    }

    private void onOverload(int route, RanapPduDecoder pdu) {
        if (awaited.first(route) == NONE) {
            procedure.count();
        }
        obey(route, pdu);
    }

    private void obey(int route, RanapPduDecoder pdu) {
        int waiting = awaited.first(route);
        if (waiting != NONE) {
            transactions.succeed(waiting);
        }
        long now = clock.nanoTime();
        if (obeying && (level == 0 || now - lastReductionNanos >= ignoreNanos)) {
            OverloadIesDecoder ies = pdu.overload().protocolIes();
            level = Math.min(STEPS, level + (ies.hasNumberOfSteps() ? ies.numberOfSteps() : 1));
            lastReductionNanos = now;
            nextIncreaseNanos = now + increaseNanos;
        }
    }

    /** Whether the arrival with that key is to be left out. */
    public boolean sheds(long key) {
        for (; level > 0 && clock.nanoTime() >= nextIncreaseNanos; nextIncreaseNanos += increaseNanos) {
            level--;
        }
        if (level == 0 || (key & (STEPS - 1)) >= level) {
            return false;
        }
        shed.note();
        return true;
    }
}
