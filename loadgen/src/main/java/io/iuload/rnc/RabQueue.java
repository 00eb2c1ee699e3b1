package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.IdSet;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.rnc.RabReport.Kind;
import io.iuload.table.TimerWheel;
import java.util.function.BooleanSupplier;

/** The RABs that wait for resources (8.2.2). One TQUEUING covers all those of a connection. */
final class RabQueue {
    private static final int SERVE_LIMIT = 16;

    private final Rnc rnc;
    private final Rabs rabs;
    private final RabReport report;
    private final TimerWheel expiries;

    /** RABs that are queued for a set time although there is room, so that a profile gets queuing without limits. */
    private final TimerWheel heldBack;

    private final BooleanSupplier holds;
    private final long holdNanos;
    private final long queuingNanos;
    private final boolean queuesAnything;
    private final boolean expiresApart;
    private final boolean supersedesSilently;

    RabQueue(Rnc rnc, RabReport report) {
        this.rnc = rnc;
        this.report = report;
        rabs = rnc.rabs;
        Settings settings = rnc.settings;
        holds = settings.chance("rab-queuing");
        holdNanos = settings.timer("queuing-time", "100ms");
        queuingNanos = settings.timer("tqueuing", "4s");
        queuesAnything = settings.breaks("queued-without-permission");
        expiresApart = settings.breaks("queue-expiry-not-in-one-response");
        supersedesSilently = settings.breaks("superseded-request-not-failed");
        expiries = rnc.wheel(
                rnc.ues.connections,
                TimerWheel.COARSE,
                connection -> failAll(connection, CauseRadioNetwork.TQUEING_EXPIRY));
        heldBack = rnc.wheel(rabs.table, TimerWheel.FINE, rnc.admission::enqueue);
    }

    boolean holdsBack(RabSpec spec) {
        return queuesAnything || (spec.is(RabSpec.QUEUING) && holds.getAsBoolean());
    }

    void add(int rab, RabSpec spec, boolean held) {
        rabs.flags.raise(rab, Rabs.QUEUED);
        rabs.wantedRates.store(rab, spec.rates);
        rabs.wantedTraits.set(rab, spec.traits);
        if (held) {
            heldBack.schedule(rab, rnc.now() + holdNanos);
        } else {
            rnc.admission.enqueue(rab);
        }
        if (!expiries.isScheduled(rabs.connection(rab))) {
            expiries.schedule(rabs.connection(rab), rnc.now() + queuingNanos);
        }
        report.add(Kind.QUEUED, rabs.id(rab), 0);
    }

    int serve() {
        for (int served = 0; served < SERVE_LIMIT; served++) {
            int rab = rnc.admission.admitNext();
            if (rab == NONE) {
                return served;
            }
            report.add(rabs.flags.has(rab, Rabs.ESTABLISHED) ? Kind.MODIFIED : Kind.SET_UP, rabs.id(rab), rab);
            rabs.flags.raise(rab, Rabs.ESTABLISHED);
            remove(rab);
            report.send(rabs.connection(rab));
        }
        return SERVE_LIMIT;
    }

    /** The earlier request fails in a response of its own, as a RAB ID may be in a response only once. */
    void supersede(int connection, IdSet requested) {
        for (int rab = rabs.with(Rabs.QUEUED, rabs.first(connection));
                rab != NONE;
                rab = rabs.with(Rabs.QUEUED, rabs.next(rab))) {
            if (requested.contains(rabs.id(rab))) {
                remove(rab);
                if (!supersedesSilently) {
                    report.add(Kind.FAILED, rabs.id(rab), CauseRadioNetwork.REQUEST_SUPERSEDED);
                }
            }
        }
        report.send(connection);
    }

    void failAll(int connection, int cause) {
        for (int rab = firstQueued(connection); rab != NONE; rab = firstQueued(connection)) {
            report.add(Kind.FAILED, rabs.id(rab), cause);
            remove(rab);
            if (!rabs.flags.has(rab, Rabs.ESTABLISHED)) {
                rnc.admission.release(rab);
            }
            if (expiresApart) {
                report.send(connection);
            }
        }
        report.send(connection);
    }

    void forget(int connection) {
        for (int rab = firstQueued(connection); rab != NONE; rab = firstQueued(connection)) {
            remove(rab);
        }
    }

    private void remove(int rab) {
        rabs.flags.lower(rab, Rabs.QUEUED);
        heldBack.cancel(rab);
        rnc.admission.dequeue(rab);
        if (firstQueued(rabs.connection(rab)) == NONE) {
            expiries.cancel(rabs.connection(rab));
        }
    }

    private int firstQueued(int connection) {
        return rabs.with(Rabs.QUEUED, rabs.first(connection));
    }
}
