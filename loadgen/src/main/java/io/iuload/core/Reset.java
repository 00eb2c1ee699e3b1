package io.iuload.core;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.ResetAcknowledgeEncoder;
import io.iuload.ranap.ResetAcknowledgeIesEncoder;
import io.iuload.ranap.ResetEncoder;
import io.iuload.ranap.ResetIesEncoder;
import org.jspecify.annotations.Nullable;

/** Reset (8.26) from either side. It takes precedence over everything on that RNC and domain. */
final class Reset extends Procedure {
    private static final int START_UP_ATTEMPTS = 3;

    private final Rule wrongDomain;
    /** By route: whether a Reset has been acknowledged since the RNC became reachable. Every worker hears those. */
    private final boolean[] cleared;

    private boolean gaveUp;

    Reset(Core core) {
        super(core, "reset", ProcedureCode.RESET);
        cleared = new boolean[core.sccp.routeCount()];
        guardedBy("trafr", "3s", Causes.NO_ANSWER);
        wrongDomain = core.rule("wrong-domain", "9.2.1.5");
        outbox.prepare(MessageType.RESET, MessageType.RESET_ACKNOWLEDGE);
        core.compiler.add(name, "cause", this::parse);
        core.cues.add(this);
        core.inbox.onUnitData(MessageType.RESET, this::onReset);
        core.inbox.onUnitData(MessageType.RESET_ACKNOWLEDGE, this::onAcknowledge);
    }

    /** Clears what an earlier run or a lost link may have left in an RNC, and shows that it is there. */
    void restart(int rnc) {
        for (int route = Core.route(rnc, Domain.CS); route <= Core.route(rnc, Domain.PS); route++) {

            transactions.detail.set(open(route, NONE, null), route);
            encode(route, CauseMisc.OM_INTERVENTION);
            outbox.sendUnitData(route);
        }
    }

    boolean isRestarting(int rnc) {
        return !cleared[Core.route(rnc, Domain.CS)] || !cleared[Core.route(rnc, Domain.PS)];
    }

    /** Whether a restart has been sent three times in vain. It is still repeated. */
    boolean hasGivenUp() {
        return gaveUp;
    }

    /** All that went to the RNC is lost. */
    void onUnreachable(int rnc) {
        for (int row = 1; row <= connections.table.capacity() && connections.table.size() > 0; row++) {
            if (connections.table.isLive(row) && Core.rncOf(connections.route(row)) == rnc) {
                if (connections.ue(row) != NONE) {
                    connections.lose(row, Causes.LINK_DOWN);
                }
                core.sccp.forget(row);
            }
        }
        for (int row = 1; row <= transactions.table.capacity() && transactions.table.size() > 0; row++) {
            if (transactions.table.isLive(row) && transactions.connection(row) == NONE) {
                int ue = transactions.ue(row);
                if (rnc == (ue == NONE ? Core.rncOf(transactions.detail.get(row)) : core.ues.rnc.get(ue))) {
                    transactions.fail(row, Causes.LINK_DOWN);
                }
            }
        }
        cleared[Core.route(rnc, Domain.CS)] = false;
        cleared[Core.route(rnc, Domain.PS)] = false;
    }

    private Step.Action parse(StepReader reader) {
        reader.sendsUnitData(this, MessageType.RESET);
        reader.scope.close(reader.domain());
        int cause = reader.cause("om-intervention");
        return (step, ue, connection) -> {
            int route = Core.route(core.ues.rnc.get(ue), step.domain);
            if (connection != NONE) {
                connections.close(connection);
            }
            clear(route);
            open(route, ue, step);
            encode(route, cause);
            step.sendUnitData(ue, route);
        };
    }

    private int open(int route, int ue, @Nullable Step step) {
        int transaction = transactions.open(this, ue, NONE, step);
        transactions.enqueue(transaction, route);
        return transaction;
    }

    private void encode(int route, int cause) {
        ResetEncoder message = outbox.begin().reset();
        ResetIesEncoder ies = message.protocolIes();
        Causes.write(ies.cause(), cause);
        ies.cnDomainIndicator(Core.domainOf(route).indicator());
        if (outbox.sendsGlobalCnId()) {
            outbox.globalCnId(message.protocolExtensions().globalCnId());
        }
    }

    private void onAcknowledge(int route, RanapPduDecoder pdu) {
        wrongDomain.check(pdu.resetAcknowledge().protocolIes().cnDomainIndicator()
                == Core.domainOf(route).indicator());
        int transaction = transactions.firstQueued(this, route);
        cleared[route] = true;
        if (transaction != NONE) {
            transactions.succeed(transaction);
        } else if (!core.sccp.isShared(route)) {
            core.inbox.unexpected();
        }
    }

    @Override
    void onTimeout(int transaction) {
        if (transactions.ue(transaction) != NONE) {
            super.onTimeout(transaction);
        } else {
            gaveUp |= transactions.state.add(transaction, 1) >= START_UP_ATTEMPTS;
            transactions.restartTimer(transaction);
            encode(transactions.detail.get(transaction), CauseMisc.OM_INTERVENTION);
            outbox.sendUnitData(transactions.detail.get(transaction));
        }
    }

    private void onReset(int route, RanapPduDecoder pdu) {
        boolean awaited = clear(route);
        if (core.sccp.isCopy(route)) {
            return;
        }
        if (!awaited) {
            count();
        }
        ResetAcknowledgeEncoder message = outbox.begin().resetAcknowledge();
        ResetAcknowledgeIesEncoder ies = message.protocolIes();
        ies.cnDomainIndicator(Core.domainOf(route).indicator());
        if (core.inbox.errors.isNotifying()) {
            core.inbox.errors.notify(ies.criticalityDiagnostics());
        }
        if (outbox.sendsGlobalCnId()) {
            outbox.globalCnId(message.protocolExtensions().globalCnId());
        }
        outbox.sendUnitData(route);
    }

    /** Returns whether a step was waiting for a reset. */
    private boolean clear(int route) {
        boolean awaited = false;
        for (int row = 1; row <= connections.table.capacity() && connections.indexed() > 0; row++) {
            if (!connections.table.isLive(row) || connections.ue(row) == NONE || connections.route(row) != route) {
                continue;
            }
            if (transactions.find(this, row) != NONE) {
                awaited = started(row);
                connections.close(row);
            } else {
                connections.lose(row, Causes.RESET);
            }
        }
        return awaited;
    }
}
