package io.iuload.cn.management;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.ReceivedMessage;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.EventClock;
import io.iuload.iu.Outbox;
import io.iuload.iu.RouteStartUp;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.profile.Network;
import io.iuload.ranap.CauseMisc;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.ResetAcknowledgeEncoder;
import io.iuload.ranap.ResetAcknowledgeIesEncoder;
import io.iuload.ranap.ResetEncoder;
import io.iuload.ranap.ResetIesEncoder;
import io.iuload.transport.Routes;
import io.iuload.transport.Transport;

/** Reset (8.26) from either side. It takes precedence over everything on that RNC and domain. */
public final class Reset implements CoreProcedure {
    private final Network network;
    private final Signalling signalling;
    private final ReceivedMessage received;
    private final Outbox outbox;
    private final Transactions transactions;
    private final Ues ues;
    private final Connections connections;

    private final RouteStartUp startUp;
    private final AnswerQueues.Queue unanswered;

    private final Rule wrongDomain;
    private final Procedure procedure;

    public Reset(
            Network network,
            Definitions definitions,
            Signalling signalling,
            ReceivedMessage received,
            Outbox outbox,
            Transport transport,
            Transactions transactions,
            Ues ues,
            Connections connections,
            AnswerQueues queues,
            EventClock clock) {
        this.network = network;
        this.signalling = signalling;
        this.received = received;
        this.outbox = outbox;
        this.transactions = transactions;
        this.ues = ues;
        this.connections = connections;
        procedure = definitions.procedure("reset", ProcedureCode.RESET);
        procedure.guardWith(definitions.timer("trafr", RouteStartUp.USUAL_TIMEOUT), Causes.NO_ANSWER);
        unanswered = queues.newQueue();
        startUp = new RouteStartUp(
                transport, new StartUpResets(), procedure.timeoutNanos(), definitions.timer("link-up", "10s"), clock);
        wrongDomain = definitions.rule("wrong-domain", "9.2.1.5");
    }

    @Override
    public void register(Registry registry) {
        outbox.prepare(MessageType.RESET, MessageType.RESET_ACKNOWLEDGE);
        registry.step("reset", "cause", this::parse);
        registry.rncMayStart(procedure);
        registry.onUnreachable(this::onUnreachable);
        procedure.onEnd(unanswered::remove);
        registry.onUnitData(MessageType.RESET, this::onReset);
        registry.onUnitData(MessageType.RESET_ACKNOWLEDGE, this::onAcknowledge);
        registry.onOverheard(MessageType.RESET, (route, pdu) -> {
            clear(route);
            startUp.onPeerReset(route);
        });
        registry.onOverheard(MessageType.RESET_ACKNOWLEDGE, (route, pdu) -> startUp.onAcknowledge(route));
    }

    public RouteStartUp startUp() {
        return startUp;
    }

    /** The Resets that start the routes, which belong to no flow. */
    private final class StartUpResets implements RouteStartUp.Resets {
        @Override
        public void sendReset(int route) {
            encode(route, CauseMisc.OM_INTERVENTION);
            outbox.sendUnitData(route);
        }

        @Override
        public void onStarted(long elapsedNanos) {
            procedure.countTimed(elapsedNanos);
        }

        @Override
        public String peerName(int route) {
            return "RNC " + network.rncs().get(Routes.peer(route)).id();
        }
    }

    /** The route's connections have ended already. What waits for a connectionless answer there will not get it. */
    private void onUnreachable(int route) {
        startUp.onUnreachable(route);
        for (int row = 1;
                row <= transactions.table().capacity() && transactions.table().size() > 0;
                row++) {
            Step step = transactions.table().isLive(row) && transactions.context(row) == NONE
                    ? transactions.step(row)
                    : null;
            if (step != null && route == ues.route(transactions.flow(row), step.domain())) {
                transactions.fail(row, Causes.LINK_DOWN);
            }
        }
    }

    private Step.Action parse(StepReader reader) {
        reader.sendsUnitData(procedure, MessageType.RESET);
        reader.scope().close(reader.domain());
        int cause = reader.cause("om-intervention");
        return (step, ue, connection) -> {
            int route = ues.route(ue, step.domain());
            if (connection != NONE) {
                connections.close(connection);
            }
            clear(route);
            unanswered.add(transactions.open(procedure, ue, NONE, step), route);
            encode(route, cause);
            signalling.sendUnitData(step, ue, route);
        };
    }

    private void encode(int route, int cause) {
        ResetEncoder message = outbox.begin().reset();
        ResetIesEncoder ies = message.protocolIes();
        Causes.write(ies.cause(), cause);
        ies.cnDomainIndicator(Routes.domain(route).indicator());
        if (outbox.sendsGlobalCnId()) {
            outbox.globalCnId(message.protocolExtensions().globalCnId());
        }
    }

    private void onAcknowledge(int route, RanapPduDecoder pdu) {
        wrongDomain.check(pdu.resetAcknowledge().protocolIes().cnDomainIndicator()
                == Routes.domain(route).indicator());
        int transaction = unanswered.first(route);
        if (transaction != NONE) {
            transactions.succeed(transaction);
        } else if (startUp.awaitsAcknowledge(route)) {
            startUp.onAcknowledge(route);
        } else {
            received.countUnexpected(Reason.NOT_AWAITED);
        }
    }

    private void onReset(int route, RanapPduDecoder pdu) {
        boolean awaited = clear(route);
        startUp.onPeerReset(route);

        if (!awaited) {
            procedure.count();
        }
        ResetAcknowledgeEncoder message = outbox.begin().resetAcknowledge();
        ResetAcknowledgeIesEncoder ies = message.protocolIes();
        ies.cnDomainIndicator(Routes.domain(route).indicator());
        if (received.errors().isNotifying()) {
            received.errors().notify(ies.criticalityDiagnostics());
        }
        if (outbox.sendsGlobalCnId()) {
            outbox.globalCnId(message.protocolExtensions().globalCnId());
        }
        outbox.sendUnitData(route);
    }

    /** Returns whether a step was waiting for a reset. */
    private boolean clear(int route) {
        boolean awaited = false;
        for (int row = 1; row <= connections.table().capacity() && connections.indexed() > 0; row++) {
            if (!connections.table().isLive(row) || connections.ue(row) == NONE || connections.route(row) != route) {
                continue;
            }
            if (connections.transaction(procedure, row) != NONE) {
                awaited = signalling.started(procedure, row);
                connections.close(row);
            } else {
                connections.lose(row, Causes.RESET);
            }
        }
        return awaited;
    }
}
