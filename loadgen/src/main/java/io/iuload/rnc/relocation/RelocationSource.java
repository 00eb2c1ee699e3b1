package io.iuload.rnc.relocation;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.MessageType;
import io.iuload.rnc.connection.IuRelease;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.ConnectionListener;
import io.iuload.rnc.state.RelocationStates;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.RncTimers;
import io.iuload.rnc.state.UeContexts;
import io.iuload.table.TimerWheel;

/** The source RNC once it has asked for a relocation: the core's answers (8.6), the timers, and Relocation Cancel (8.10). */
public final class RelocationSource implements RncProcedure, ConnectionListener {
    private final RncTimers timers;
    private final Outbox outbox;
    private final UeContexts ues;
    private final RelocationStates states;
    private final RelocationTargets targets;
    private final SrnsContexts contexts;
    private final IuRelease iuRelease;
    private final long tRelocPrepNanos;
    private final long tRelocOverallNanos;

    /** A UE's timer is TRELOCprep until all its domains have commanded the relocation, and then TRELOCoverall. */
    private final TimerWheel timeouts;

    public RelocationSource(
            RncSettings settings,
            RncTimers timers,
            Outbox outbox,
            UeContexts ues,
            RelocationStates states,
            RelocationTargets targets,
            SrnsContexts contexts,
            IuRelease iuRelease) {
        this.timers = timers;
        this.outbox = outbox;
        this.ues = ues;
        this.states = states;
        this.targets = targets;
        this.contexts = contexts;
        this.iuRelease = iuRelease;
        tRelocPrepNanos = settings.timerNanos("trelocprep", "8s");
        tRelocOverallNanos = settings.timerNanos("trelocoverall", "15s");
        timeouts = timers.newWheel(ues.table(), TimerWheel.COARSE, this::onTimeout);
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.RELOCATION_COMMAND, (connection, pdu) -> onCommand(connection));
        handlers.on(MessageType.RELOCATION_PREPARATION_FAILURE, (connection, pdu) -> onFailure(connection));
        handlers.on(MessageType.RELOCATION_CANCEL_ACKNOWLEDGE, Handlers.IGNORE);
    }

    void startPreparationTimer(int ue) {
        timeouts.schedule(ue, timers.nowNanos() + tRelocPrepNanos);
    }
    /** Nothing is executed before every domain that was asked has commanded it. */
    private void onCommand(int connection) {
        if (!states.isOutgoing(connection) || states.isCommanded(connection)) {
            return;
        }
        states.markCommanded(connection);
        int ue = ues.of(connection);
        if (!states.haveAllDomainsCommanded(ue)) {
            return;
        }
        if (states.isToBeCancelled(ue)) {
            cancel(ue, CauseRadioNetwork.RELOCATION_CANCELLED);
            return;
        }
        timeouts.schedule(ue, timers.nowNanos() + tRelocOverallNanos);
        if (!states.goesToGsm(ue)) {
            int psConnection = states.isOutgoingIn(ue, Domain.PS) ? ues.connection(ue, Domain.PS) : NONE;
            contexts.commit(ue, psConnection, states.type(ue), targets.of(ue).id());
        }
    }

    private void onFailure(int connection) {
        if (states.isOutgoing(connection)) {
            states.clearOutgoing(connection);
            cancel(ues.of(connection), CauseRadioNetwork.RELOCATION_CANCELLED);
        }
    }

    private void onTimeout(int ue) {
        if (!states.haveAllDomainsCommanded(ue)) {
            cancel(ue, CauseRadioNetwork.TRELOCPREP_EXPIRY);
            return;
        }
        for (int i = 0; i < Domain.COUNT; i++) {
            if (states.isOutgoingIn(ue, Domain.of(i))) {
                iuRelease.request(ues.connection(ue, Domain.of(i)), CauseRadioNetwork.TRELOCOVERALL_EXPIRY);
            }
        }
    }
    /** Ends the relocation, and tells each domain that still takes part in it. */
    private void cancel(int ue, int cause) {
        for (int i = 0; i < Domain.COUNT; i++) {
            if (states.isOutgoingIn(ue, Domain.of(i))) {
                Causes.write(outbox.begin().relocationCancel().protocolIes().cause(), cause);
                outbox.send(ues.connection(ue, Domain.of(i)));
            }
        }
        states.endOutgoing(ue);
        timeouts.cancel(ue);
    }
    /** The target waits for both domains, so losing one before the move is under way cancels the other. */
    @Override
    public void onDetaching(int connection) {
        if (!states.isOutgoing(connection)) {
            return;
        }
        int ue = ues.of(connection);
        boolean executing = states.haveAllDomainsCommanded(ue);
        states.clearOutgoing(connection);
        if (!states.isLeaving(ue) || !executing) {
            cancel(ue, CauseRadioNetwork.INTERACTION_WITH_OTHER_PROCEDURE);
        }
    }
}
