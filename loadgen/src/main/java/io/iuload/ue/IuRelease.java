package io.iuload.ue;

import io.iuload.flow.Flows;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Wait;
import io.iuload.metrics.Meter;
import io.iuload.nas.Contexts;
import io.iuload.profile.Domain;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.table.Column;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/** Ends a UE's connection: the core releases it once the UE has finished, or else the RNC asks for that. */
final class IuRelease {
    private final UeDomainContexts contexts;
    private final ServingRncs rncs;
    private final Flows flows;
    private final Connections connections;
    private final Requests requests;
    private final UeProcedures procedures;
    private final Meter meter;
    private final NanoClock clock;
    private final Wait release;
    private final int leftOpenEvent;

    /** For a flow that waits for a release, this is the context of that connection. */
    private final Column awaitedContext;

    IuRelease(
            UeDomainContexts contexts,
            ServingRncs rncs,
            Flows flows,
            Connections connections,
            Requests requests,
            UeProcedures procedures,
            Meter meter,
            NanoClock clock) {
        this.contexts = contexts;
        this.rncs = rncs;
        this.flows = flows;
        this.connections = connections;
        this.requests = requests;
        this.procedures = procedures;
        this.meter = meter;
        this.clock = clock;
        awaitedContext = flows.table().column();
        release = flows.defineWait(Wait.AtDeadline.GOES_ON, false, this::onLeftOpen);
        leftOpenEvent = meter.catalog().event("connections-left-open");
    }

    static int usualCause(Domain domain) {
        return domain == Domain.PS
                ? CauseRadioNetwork.USER_INACTIVITY
                : CauseRadioNetwork.RELEASE_DUE_TO_UE_GENERATED_SIGNALLING_CONNECTION_RELEASE;
    }

    /** Gives the core that long to release the connection, from its last answer on. The step then starts again. */
    void await(int flow, int context, long timeoutNanos) {
        if (!requests.deferStep(context, null)) {
            flows.repeatStep(flow);
            awaitedContext.set(flow, context);
            flows.await(flow, release, clock.nanoTime() + timeoutNanos);
        }
    }

    private void onLeftOpen(int flow) {
        int context = awaitedContext.get(flow);
        meter.current().countEvent(leftOpenEvent);
        if (requests.hasRoomFor(flow)) {
            request(null, context, usualCause(Contexts.domain(context)));
        } else {
            connections.drop(context);
        }
    }

    /** Has the RNC send Iu Release Request. */
    void request(@Nullable Step step, int context, int cause) {
        requests.open(step, context, procedures.releaseRequest);
        rncs.of(context).requestRelease(contexts.connection(context), cause);
    }

    /** The connection has ended: by Iu Release if that was commanded, and otherwise by a loss. */
    void onReleased(int context, int cause, boolean commanded) {
        int flow = contexts.owner(context);
        boolean asked = commanded && succeedThoseThatEndWithRelease(context);
        boolean untimely = contexts.isInCall(context) || (!commanded && !contexts.isFinished(context));
        if (requests.isAnyPending(context) || (untimely && !asked)) {
            requests.fail(context, cause);
        }
        if (awaitedContext.get(flow) == context) {
            flows.resume(flow, release);
        }
        connections.onReleased(context);
    }

    private boolean succeedThoseThatEndWithRelease(int context) {
        boolean any = false;
        for (Procedure procedure : procedures.endedByRelease) {
            while (requests.succeed(context, procedure)) {
                any = true;
            }
        }
        return any;
    }
}
