package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.RouteStartUp;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.ResetAcknowledgeEncoder;
import io.iuload.ranap.ResetAcknowledgeIesEncoder;
import io.iuload.ranap.ResetEncoder;
import io.iuload.ranap.ResetIesEncoder;

/** Reset (8.26) from either side. It takes precedence over everything on that RNC and domain. */
final class Reset extends Procedure implements RouteStartUp.Resets {
    final RouteStartUp startUp;

    private final Rule wrongDomain;

    Reset(CoreNetwork core) {
        super(core, "reset", ProcedureCode.RESET);
        guardedBy("trafr", RouteStartUp.USUAL_TIMEOUT, Causes.NO_ANSWER);
        startUp = new RouteStartUp(core.transport, this, timeout(), core.timer("link-up", "10s"), core.clock);
        wrongDomain = core.rule("wrong-domain", "9.2.1.5");
        outbox.prepare(MessageType.RESET, MessageType.RESET_ACKNOWLEDGE);
        core.compiler.add(name, "cause", this::parse);
        core.cues.add(this);
        core.inbox.onUnitData(MessageType.RESET, this::onReset);
        core.inbox.onUnitData(MessageType.RESET_ACKNOWLEDGE, this::onAcknowledge);
        core.inbox.onOverheard(MessageType.RESET, (route, pdu) -> {
            clear(route);
            startUp.onPeerReset(route);
        });
        core.inbox.onOverheard(MessageType.RESET_ACKNOWLEDGE, (route, pdu) -> startUp.onAcknowledge(route));
    }

    @Override
    public void sendReset(int route) {
        encode(route, CauseMisc.OM_INTERVENTION);
        outbox.sendUnitData(route);
    }

    @Override
    public void onStarted(long elapsedNanos) {
        count();
        core.stats().procedure(index).time(elapsedNanos, elapsedNanos);
    }

    @Override
    public String peerName(int route) {
        return "RNC " + core.network.rncs().get(CoreNetwork.rncOf(route)).id();
    }

    /** The route's connections have ended already. What waits for a connectionless answer there will not get it. */
    void onUnreachable(int route) {
        startUp.onUnreachable(route);
        for (int row = 1; row <= transactions.table.capacity() && transactions.table.size() > 0; row++) {
            Step step = transactions.table.isLive(row) && transactions.connection(row) == NONE
                    ? transactions.step(row)
                    : null;
            if (step != null && route == CoreNetwork.route(core.ues.rnc.get(transactions.ue(row)), step.domain)) {
                transactions.fail(row, Causes.LINK_DOWN);
            }
        }
    }

    private Step.Action parse(StepReader reader) {
        reader.sendsUnitData(this, MessageType.RESET);
        reader.scope.close(reader.domain());
        int cause = reader.cause("om-intervention");
        return (step, ue, connection) -> {
            int route = CoreNetwork.route(core.ues.rnc.get(ue), step.domain);
            if (connection != NONE) {
                connections.close(connection);
            }
            clear(route);
            transactions.enqueue(transactions.open(this, ue, NONE, step), route);
            encode(route, cause);
            step.sendUnitData(ue, route);
        };
    }

    private void encode(int route, int cause) {
        ResetEncoder message = outbox.begin().reset();
        ResetIesEncoder ies = message.protocolIes();
        Causes.write(ies.cause(), cause);
        ies.cnDomainIndicator(CoreNetwork.domainOf(route).indicator());
        if (outbox.sendsGlobalCnId()) {
            outbox.globalCnId(message.protocolExtensions().globalCnId());
        }
    }

    private void onAcknowledge(int route, RanapPduDecoder pdu) {
        wrongDomain.check(pdu.resetAcknowledge().protocolIes().cnDomainIndicator()
                == CoreNetwork.domainOf(route).indicator());
        int transaction = transactions.firstQueued(this, route);
        if (transaction != NONE) {
            transactions.succeed(transaction);
        } else if (startUp.awaitsAcknowledge(route)) {
            startUp.onAcknowledge(route);
        } else {
            core.inbox.unexpected(Reason.NOT_AWAITED);
        }
    }

    private void onReset(int route, RanapPduDecoder pdu) {
        boolean awaited = clear(route);
        startUp.onPeerReset(route);

        if (!awaited) {
            count();
        }
        ResetAcknowledgeEncoder message = outbox.begin().resetAcknowledge();
        ResetAcknowledgeIesEncoder ies = message.protocolIes();
        ies.cnDomainIndicator(CoreNetwork.domainOf(route).indicator());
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
