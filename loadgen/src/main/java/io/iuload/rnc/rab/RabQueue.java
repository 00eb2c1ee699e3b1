package io.iuload.rnc.rab;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.IdSet;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.rnc.state.RabTraits;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.Rabs.Flag;
import io.iuload.rnc.state.RncPolicy;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.RncTimers;
import io.iuload.rnc.state.UeContexts;
import io.iuload.table.TimerWheel;

/** The RABs that wait for resources (8.2.2). One TQUEUING covers all those of a connection. */
public final class RabQueue {
    private static final int ADMISSIONS_PER_POLL = 16;

    private final RncPolicy policy;
    private final RncTimers timers;
    private final Rabs rabs;
    private final Admission admission;
    private final RabOutcomes outcomes;
    private final long setTimeNanos;
    private final long tQueuingNanos;
    private final TimerWheel tQueuing;

    /** A RAB can be queued for a set time although there is room, so that a profile gets queuing without limits. */
    private final TimerWheel setTimes;

    public RabQueue(
            RncSettings settings,
            UeContexts ues,
            RncPolicy policy,
            RncTimers timers,
            Rabs rabs,
            Admission admission,
            RabOutcomes outcomes) {
        this.policy = policy;
        this.timers = timers;
        this.rabs = rabs;
        this.admission = admission;
        this.outcomes = outcomes;
        setTimeNanos = settings.timerNanos("queuing-time", "100ms");
        tQueuingNanos = settings.timerNanos("tqueuing", "4s");
        tQueuing = timers.newWheel(ues.connections(), TimerWheel.COARSE, this::onExpiry);
        setTimes = timers.newWheel(rabs.table(), TimerWheel.FINE, admission::enqueue);
    }
    /** Returns whether the RAB has been queued for a set time. */
    boolean offerForSetTime(int rab, RabSpec spec) {
        if (!policy.queuesForSetTime(spec.has(RabTraits.QUEUING))) {
            return false;
        }
        markQueued(rab, spec);
        setTimes.schedule(rab, timers.nowNanos() + setTimeNanos);
        return true;
    }
    /** Queues a RAB until there is room for it. */
    void add(int rab, RabSpec spec) {
        markQueued(rab, spec);
        admission.enqueue(rab);
    }

    private void markQueued(int rab, RabSpec spec) {
        rabs.raise(rab, Flag.QUEUED);
        rabs.configureQueued(rab, spec.rates, spec.traits);
        admission.noteNegotiatedRates(rab, spec);
        if (!tQueuing.isScheduled(rabs.connection(rab))) {
            tQueuing.schedule(rabs.connection(rab), timers.nowNanos() + tQueuingNanos);
        }
        outcomes.addQueued(rabs.id(rab));
    }
    /** Establishes the RABs for which there is room, and reports each. */
    public int poll() {
        for (int admitted = 0; admitted < ADMISSIONS_PER_POLL; admitted++) {
            int rab = admission.admitNext();
            if (rab == NONE) {
                return admitted;
            }
            outcomes.addConfigured(rab, rabs.is(rab, Flag.ESTABLISHED));
            rabs.raise(rab, Flag.ESTABLISHED);
            remove(rab);
            outcomes.send(rabs.connection(rab));
        }
        return ADMISSIONS_PER_POLL;
    }
    /** The earlier request fails in a response of its own, as a RAB ID may be in a response only once. */
    void supersede(int connection, IdSet requestedIds) {
        for (int rab = firstQueued(connection); rab != NONE; rab = rabs.next(rab, Flag.QUEUED)) {
            if (requestedIds.contains(rabs.id(rab))) {
                remove(rab);
                outcomes.addFailed(rabs.id(rab), CauseRadioNetwork.REQUEST_SUPERSEDED);
            }
        }
        outcomes.send(connection);
    }

    private void onExpiry(int connection) {
        failAll(connection, CauseRadioNetwork.TQUEING_EXPIRY);
    }
    /** Reports all the connection's queued RABs as failed, in one response. */
    public void failAll(int connection, int cause) {
        for (int rab = firstQueued(connection); rab != NONE; rab = firstQueued(connection)) {
            outcomes.addFailed(rabs.id(rab), cause);
            remove(rab);
            if (!rabs.is(rab, Flag.ESTABLISHED)) {
                admission.release(rab);
            }
        }
        outcomes.send(connection);
    }
    /** Takes the connection's RABs out of the queue without a report. */
    void removeAll(int connection) {
        for (int rab = firstQueued(connection); rab != NONE; rab = firstQueued(connection)) {
            remove(rab);
        }
    }

    private void remove(int rab) {
        rabs.lower(rab, Flag.QUEUED);
        setTimes.cancel(rab);
        admission.dequeue(rab);
        if (firstQueued(rabs.connection(rab)) == NONE) {
            tQueuing.cancel(rabs.connection(rab));
        }
    }

    private int firstQueued(int connection) {
        return rabs.first(connection, Flag.QUEUED);
    }
}
