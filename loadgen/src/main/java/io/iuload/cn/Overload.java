package io.iuload.cn;

import static io.iuload.table.Table.NONE;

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
final class Overload extends Procedure {
    private static final int STEPS = 16;

    private final boolean obeying;
    private final long ignoreNanos;
    private final long increaseNanos;
    private final int shed;
    private int level;
    private long lastReduction;
    private long nextIncrease;

    Overload(CoreNetwork core) {
        super(core, "overload-control", ProcedureCode.OVERLOAD_CONTROL);
        obeying = core.reaction("overload", "ignore", "obey").equals("obey");
        ignoreNanos = core.timer("tigoc", "1s");
        increaseNanos = core.timer("tintc", "5s");
        shed = core.catalog.event("arrivals-shed-for-overload");
        core.compiler.add("overload", "steps", this::parse);
        core.cues.add("overload", this);
        core.inbox.onUnitData(MessageType.OVERLOAD, this::onOverload);
        core.inbox.onOverheard(MessageType.OVERLOAD, this::obey);
    }

    private Step.Action parse(StepReader reader) {
        reader.sendsUnitData(null, MessageType.OVERLOAD);
        int steps = reader.options.get("steps", "1").integer(1, STEPS);
        return (step, ue, connection) -> {
            OverloadEncoder overload = outbox.begin().overload();
            overload.protocolIes().numberOfSteps(steps);
            OverloadExtensionsEncoder extensions =
                    overload.protocolExtensions().cnDomainIndicator(step.domain.indicator());
            if (outbox.sendsGlobalCnId()) {
                outbox.globalCnId(extensions.globalCnId());
            }
            step.sendUnitData(ue, CoreNetwork.route(core.ues.rnc.get(ue), step.domain));
            count();
        };
    }

    @Override
    int await(Step step, int connection) {
        int transaction = super.await(step, connection);
        transactions.enqueue(transaction, connections.route(connection));
        return transaction;
    }

    private void onOverload(int route, RanapPduDecoder pdu) {
        if (transactions.firstQueued(this, route) == NONE) {
            count();
        }
        obey(route, pdu);
    }

    private void obey(int route, RanapPduDecoder pdu) {
        int waiting = transactions.firstQueued(this, route);
        if (waiting != NONE) {
            transactions.succeed(waiting);
        }
        long now = core.now();
        if (obeying && (level == 0 || now - lastReduction >= ignoreNanos)) {
            OverloadIesDecoder ies = pdu.overload().protocolIes();
            level = Math.min(STEPS, level + (ies.hasNumberOfSteps() ? ies.numberOfSteps() : 1));
            lastReduction = now;
            nextIncrease = now + increaseNanos;
        }
    }

    /** Whether the arrival with that key is to be left out. */
    boolean sheds(long key, long now) {
        for (; level > 0 && now >= nextIncrease; nextIncrease += increaseNanos) {
            level--;
        }
        if (level == 0 || (key & (STEPS - 1)) >= level) {
            return false;
        }
        core.stats().note(shed);
        return true;
    }
}
