package io.iuload.ue;

import static io.iuload.table.Table.NONE;

import io.iuload.flow.FlowHistory;
import io.iuload.flow.Flows;
import io.iuload.flow.Wait;
import io.iuload.iu.Causes;
import io.iuload.metrics.Count;
import io.iuload.metrics.Meter;
import io.iuload.nas.Contexts;
import io.iuload.profile.Domain;
import io.iuload.table.Bits;
import io.iuload.table.Column;
import org.agrona.concurrent.NanoClock;

/**
 * Gives each flow its subscriber. A flow is started by the load, by paging, or by a caller whose callee has to register
 * first. That registration is a part of the caller's flow, which waits for it and fails with it.
 */
final class UeFlows implements FlowHistory.Subjects {
    /** A UE can be in a flow of its own, and answer paging in each domain. */
    static final int MOST_PER_UE = 1 + Domain.COUNT;

    private final Flows flows;
    private final UeDomainContexts contexts;
    private final IdleSubscribers idle;
    private final Meter meter;
    private final NanoClock clock;
    private final Column subscriberOf;
    private final Bits answersPaging;

    /** For a callee's registration, this is the flow that calls. */
    private final Column callerOf;

    private final Column calleeContextOf;

    /** A flow waits here for another flow, or for that one's connection, to end. The other one resumes it. */
    private final Wait turn;

    /** A paged UE waits here for whatever the network does next. */
    private final Wait network;

    private final int[] pagingPrograms = new int[Domain.COUNT];
    private int registrationProgram;

    UeFlows(Flows flows, UeDomainContexts contexts, IdleSubscribers idle, Meter meter, NanoClock clock) {
        this.flows = flows;
        this.contexts = contexts;
        this.idle = idle;
        this.meter = meter;
        this.clock = clock;
        subscriberOf = flows.table().column();
        answersPaging = flows.table().bits(1);
        callerOf = flows.table().column();
        calleeContextOf = flows.table().column();
        turn = flows.defineWait(Wait.AtDeadline.GOES_ON, true, flow -> {});
        network = flows.defineWait(Wait.AtDeadline.EXPIRES, false, flows::cutShort);
    }

    /** Only a domain that the profile's flows use has such a program, as no UE registers in another. */
    void answerPagingWith(Domain domain, int program) {
        pagingPrograms[domain.ordinal()] = program;
    }

    void registerCalleesWith(int program) {
        registrationProgram = program;
    }

    /** Takes the subscriber that has been idle longest. Returns the flow, or {@link Table#NONE}. */
    int startArrival(int program, long key, long dueNanos) {
        int subscriber = idle.longestIdle();
        if (subscriber == IdleSubscribers.NO_SUBSCRIBER) {
            flows.countNotStarted(program);
            meter.current().increment(Count.TABLE_FULL);
            return NONE;
        }
        return assign(flows.start(program, key, dueNanos), subscriber);
    }

    /** Returns the flow, or {@link Table#NONE} if there is no room. */
    int startPagingAnswer(int context) {
        meter.current().increment(Count.ANSWERED);
        int program = pagingPrograms[Contexts.domain(context).ordinal()];
        int flow = assign(flows.start(program, 0, clock.nanoTime()), Contexts.subscriber(context));
        if (flow != NONE) {
            answersPaging.set(flow, 1);
        }
        return flow;
    }

    private int assign(int flow, int subscriber) {
        if (flow != NONE) {
            subscriberOf.set(flow, subscriber);
            idle.use(subscriber);
        }
        return flow;
    }

    /** The callee stays out of the load's other flows until the caller ends or calls again. */
    void chooseCallee(int caller) {
        giveCalleeBack(caller);
        int callee = idle.longestIdle();
        if (callee == IdleSubscribers.NO_SUBSCRIBER) {
            flows.failForLackOfRoom(caller);
            return;
        }
        idle.use(callee);
        calleeContextOf.set(caller, Contexts.row(callee, Domain.CS));
        if (contexts.isRegistered(calleeContextOf.get(caller))) {
            return;
        }
        int registration = assign(flows.startPart(registrationProgram), callee);
        if (registration == NONE) {
            flows.fail(caller, Causes.TABLE_FULL);
        } else {
            callerOf.set(registration, caller);
            awaitTurn(caller);
        }
    }

    /** Returns the number of the subscriber that {@link #chooseCallee} took, packed as an IMSI is. */
    long calleeNumber(int caller) {
        return contexts.msisdn(calleeContextOf.get(caller));
    }

    private void giveCalleeBack(int caller) {
        if (calleeContextOf.get(caller) != NONE) {
            idle.giveBack(Contexts.subscriber(calleeContextOf.get(caller)));
            calleeContextOf.set(caller, NONE);
        }
    }

    void onFinished(int flow) {
        int caller = callerOf.get(flow);
        // When a run is abandoned, the caller may have gone first.
        if (caller != NONE && flows.table().isLive(caller)) {
            endTurn(caller);
            if (flows.hasFailed(flow)) {
                flows.fail(caller, flows.failure(flow));
            }
        }
        idle.giveBack(subscriberOf.get(flow));
        giveCalleeBack(flow);
    }

    int contextOf(int flow, Domain domain) {
        return Contexts.row(subscriberOf.get(flow), domain);
    }

    boolean answersPaging(int flow) {
        return answersPaging.get(flow) != 0;
    }

    void awaitTurn(int flow) {
        flows.await(flow, turn, Flows.NEVER);
    }

    void endTurn(int flow) {
        flows.resume(flow, turn);
    }

    void awaitNetwork(int flow) {
        flows.await(flow, network, Flows.NEVER);
    }

    /** The network has done something on the connection that a paged UE may have to act on. */
    void onNetworkActed(int context) {
        flows.resume(contexts.owner(context), network);
    }

    @Override
    public int flowOf(int flow) {
        return flows.programOf(callerOf.get(flow) == NONE ? flow : callerOf.get(flow));
    }

    @Override
    public long imsi(int flow) {
        return contexts.imsi(contextOf(flow, Domain.CS));
    }
}
