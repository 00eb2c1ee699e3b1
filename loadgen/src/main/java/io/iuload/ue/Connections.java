package io.iuload.ue;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.nas.Contexts;
import io.iuload.nas.NasWriter;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import java.util.List;
import java.util.Optional;

/** Opens, uses and releases the signalling connections of the UEs. Each belongs to the flow that opened it. */
final class Connections {
    private final UeSimulator ues;
    private final Legs legs;
    private final Waits waits;
    /** The flow that waits to have the leg. */
    private final Column next;

    /** Until when the UE opens no connection there. */
    private final LongColumn restsUntil;

    private final long restNanos;
    private final Procedure releaseRequest;
    private final long lingerNanos;
    private final int leftOpen;

    Connections(UeSimulator ues) {
        this.ues = ues;
        legs = ues.legs;
        waits = ues.flows.waits;
        next = legs.table.column();
        restsUntil = legs.table.longColumn();
        restNanos = Math.min(ues.timers.get("reconnect", "0").duration(), ues.profile.longestHold());
        releaseRequest = waits.lastProcedure("iu-release-request");
        lingerNanos = ues.timer("release", "10s");
        leftOpen = ues.catalog.event("connections-left-open");
        ues.compiler.add("iu-release-request", "cause", (name, options) -> {
            Optional<Domain> only = options.find("domain").map(node -> node.oneOf(Domain.class));
            Optional<Integer> cause = options.find("cause").map(Causes::parseRanap);
            for (Domain domain : only.map(List::of).orElse(List.of(Domain.values()))) {
                emitRequest(domain, cause.orElse(usualCause(domain)));
            }
        });
    }

    private static int usualCause(Domain domain) {
        return domain == Domain.PS
                ? CauseRadioNetwork.USER_INACTIVITY
                : CauseRadioNetwork.RELEASE_DUE_TO_UE_GENERATED_SIGNALLING_CONNECTION_RELEASE;
    }

    /** After this the flow has no connection in the domain. */
    void emitRelease(Domain domain) {
        emitReleaseIfFinished(domain);
        emitRequest(domain, usualCause(domain));
    }

    /** Waits for the network to release a connection that is of no more use. */
    void emitReleaseIfFinished(Domain domain) {
        ues.compiler.emit(new Op(domain, (flow, leg) -> owns(flow, leg) && isFinished(leg), (flow, leg) -> {
            ues.flows.again(flow);
            waits.release(flow, leg, lingerNanos);
        }));
    }

    private void emitRequest(Domain domain, int cause) {
        ues.compiler.emit(new Op(domain, this::owns, (flow, leg) -> requestRelease(leg, cause)));
    }

    private void requestRelease(int leg, int cause) {
        waits.request(legs.flow.get(leg), leg, releaseRequest);
        legs.cell(leg).requestRelease(legs.connection.get(leg), cause);
    }

    boolean owns(int flow, int leg) {
        return legs.flow.get(leg) == flow;
    }

    boolean isFinished(int leg) {
        return legs.flags.has(leg, Legs.FINISHED);
    }

    /** Returns whether the flow may send on the leg now. If not, it waits or has failed. */
    boolean admit(int flow, int leg) {
        if (legs.isConnected(leg) && !owns(flow, leg)) {
            next.set(leg, flow);
            waits.turn(flow);
            return false;
        }
        if (!legs.isConnected(leg) && !legs.cell(leg).isUp(Contexts.domain(leg))) {
            ues.flows.fail(flow, Causes.LINK_DOWN);
            return false;
        }
        if (!legs.isConnected(leg) && restsUntil.get(leg) != 0 && restsUntil.get(leg) - ues.now() > 0) {
            waits.pause(flow, restsUntil.get(leg));
            return false;
        }
        return waits.admit(flow, leg);
    }

    /** Begins a procedure with this message, on the flow's connection or as the first of a new one. */
    void request(int flow, int leg, Procedure procedure, NasWriter message) {
        if (legs.isConnected(leg)) {
            waits.request(flow, leg, procedure);
            send(leg, message);
            return;
        }
        legs.flow.set(leg, flow);
        int connection = legs.cell(leg).connect(leg, Contexts.domain(leg), legs.imsi(leg), message);
        if (connection == NONE) {
            legs.flow.set(leg, NONE);
            ues.flows.outOfRoom(flow);
        } else {
            legs.connection.set(leg, connection);
            waits.request(flow, leg, procedure);
        }
    }

    /** The same for a message that cannot be the first. */
    void follow(int flow, int leg, Procedure procedure, NasWriter message) {
        if (legs.isConnected(leg)) {
            request(flow, leg, procedure, message);
        } else {
            ues.flows.fail(flow, Causes.NO_CONNECTION);
        }
    }

    void send(int leg, NasWriter message) {
        legs.cell(leg).send(legs.connection.get(leg), message);
    }

    /** The UE has no more to do on the connection. */
    void finish(int leg) {
        legs.flags.raise(leg, legs.isConnected(leg) ? Legs.FINISHED : 0);
    }

    /** The network has refused something, and is to release the connection. That is no answer to the RNC's request. */
    void refuse(int leg, int cause) {
        finish(leg);
        if (releaseRequest.equals(waits.pending(leg))) {
            ues.flows.fail(legs.flow.get(leg), cause);
        } else {
            waits.fail(leg, cause);
        }
    }

    void onReleased(int leg, int cause, boolean commanded) {
        Procedure pending = waits.pending(leg);
        if (pending != null && pending.endsWithRelease() && commanded) {
            waits.succeed(leg, pending);
        } else if (pending != null || ues.calls.isInCall(leg) || (!commanded && !isFinished(leg))) {
            waits.fail(leg, cause);
        }
        waits.notice(leg);
        close(leg);
    }

    /** The network has not released a connection that is of no more use, so the RNC asks for that. */
    void onLeftOpen(int leg) {
        ues.stats().note(leftOpen);
        requestRelease(leg, usualCause(Contexts.domain(leg)));
    }

    void onTimeout(int leg, Procedure procedure) {
        legs.flags.lower(leg, Legs.FINISHED);
        if (procedure.equals(releaseRequest)) {
            drop(leg);
        }
    }

    /** Drops the flow's connections without a word in RANAP. */
    void abort(int flow) {
        for (int domain = 0; domain < Domain.COUNT; domain++) {
            int leg = Contexts.row(ues.flows.subscriber(flow), Domain.of(domain));
            if (owns(flow, leg)) {
                drop(leg);
            } else if (next.get(leg) == flow) {
                next.set(leg, NONE);
            }
        }
    }

    void drop(int leg) {
        legs.cell(leg).abort(legs.connection.get(leg));
        close(leg);
    }

    private void close(int leg) {
        legs.connection.set(leg, NONE);
        legs.flow.set(leg, NONE);
        legs.flags.lower(leg, Legs.OF_CONNECTION);
        restsUntil.set(leg, restNanos == 0 ? 0 : ues.now() + restNanos);
        ues.calls.forget(leg);
        if (next.get(leg) != NONE) {
            waits.endTurn(next.get(leg));
            next.set(leg, NONE);
        }
    }
}
