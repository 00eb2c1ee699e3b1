package io.iuload.flow;

import static io.iuload.table.Table.NONE;

import io.iuload.load.Draws;
import io.iuload.load.FlowDriver;
import io.iuload.metrics.Meter;
import io.iuload.profile.Profile;
import io.iuload.table.Bits;
import io.iuload.table.Table;
import org.agrona.concurrent.NanoClock;

/**
 * Moves each flow through its program. A role calls {@link #poll} in each duty cycle, and {@link #run} after each
 * message that may have woken a flow. Not thread-safe.
 */
public final class FlowRunner implements FlowDriver {
    private static final int TIMER_LIMIT = 128;
    /** More steps than one duty cycle's messages can add. */
    private static final int UNBLOCK_LIMIT = 2048;
    /** A flow that only jumps must not keep the others waiting. */
    private static final int STEP_LIMIT = 256;

    private final Flows flows;
    private final Transactions transactions;
    private final FlowRole role;
    private final Meter meter;
    private final NanoClock clock;
    private final BackPressure backPressure;
    private final Drain drain;
    private final Runnable runner = this::run;
    /** Whether the flow is past the profile's steps. */
    private final Bits closing;

    private final long arrivalKey;

    public FlowRunner(
            Profile profile,
            Flows flows,
            Transactions transactions,
            FlowRole role,
            Timers timers,
            Meter meter,
            NanoClock clock) {
        this.flows = flows;
        this.transactions = transactions;
        this.role = role;
        this.meter = meter;
        this.clock = clock;
        backPressure = new BackPressure(flows, transactions, role, timers.nanos("link-full", "10s"), meter, clock);
        drain = new Drain(flows, clock);
        closing = flows.table().bits(1);
        arrivalKey = arrivalKey(profile);
    }

    /** What the random keys of the load's flows are derived from. */
    public static long arrivalKey(Profile profile) {
        return Draws.derive(profile.seed(), 0);
    }

    @Override
    public void arrive(long index, long dueNanos) {
        if (flows.selector.hasArrivals()) {

            long key = Draws.derive(arrivalKey, index);
            int flow = role.startArrival(
                    flows.selector.select(index, key, dueNanos - meter.loadStartNanos()), key, dueNanos);
            meter.current().recordLag(clock.nanoTime() - dueNanos);
            flows.selector.onStart(flow, index);
            run();
        }
    }

    /** Runs the timers, and lets flows go on that waited for a link. Returns how much it did. */
    public int poll(long now) {
        int work = 0;
        for (; work < TIMER_LIMIT && expireTransaction(now); work++) {
            run();
        }
        for (int limit = work + TIMER_LIMIT; work < limit && flows.expireWait(now); work++) {
            run();
        }
        work += backPressure.poll(now, UNBLOCK_LIMIT, runner) + drain.poll(now);
        run();
        return work;
    }

    private boolean expireTransaction(long now) {
        int transaction = transactions.nextExpired(now);
        if (transaction != NONE && !role.endsIfNotConfirmed(transactions.context(transaction))) {
            transactions.procedure(transaction).timeoutHandler.accept(transaction);
        }
        return transaction != NONE;
    }

    /** Advances each flow that has been woken, as far as it can go. */
    public void run() {
        for (int flow = flows.ready.first(); flow != NONE; flow = flows.ready.first()) {
            advance(flow);
            flows.ready.removeFirst();
        }
    }

    private void advance(int flow) {
        Programs.Program program = flows.program(flow);
        for (int count = 0; ; count++) {
            if (flows.stop.get(flow) != Flows.NOT_STOPPED) {
                stop(flow, program);
            }
            if (transactions.isAnyAwaited(flow) || flows.isWaiting(flow) || backPressure.isBlocked(flow)) {
                return;
            }
            int place = flows.place.get(flow);
            boolean answered = transactions.first(flow) == NONE;
            if (place == program.tidyUp && closing.get(flow) == 0) {
                // Steps that did not wait still get their answers.
                if (!answered) {
                    return;
                }
                closing.set(flow, 1);
            }
            if (place == program.steps.length) {
                if (answered) {
                    finish(flow);
                }
                return;
            }
            if (count == STEP_LIMIT) {
                flows.pauseUntil(flow, clock.nanoTime());
            } else if (!execute(flow, program.steps[place], place)) {
                return;
            }
        }
    }

    /** A flow that has got beyond the place where it is to go on keeps to what it is doing. */
    private void stop(int flow, Programs.Program program) {
        int to = flows.stop.get(flow) == Flows.TO_TIDY_UP ? program.tidyUp : program.release;
        flows.stop.set(flow, Flows.NOT_STOPPED);
        if (flows.place.get(flow) <= to) {
            flows.jump(flow, to);
            closing.set(flow, 1);
            backPressure.forget(flow);
            transactions.stopAwaiting(flow);
            flows.giveUpWait(flow);
            role.onStopped(flow);
        }
    }

    /** Returns false if the flow cannot go on before it is woken. */
    private boolean execute(int flow, Step step, int place) {
        int context = role.contextOf(flow, step.domain());
        boolean needed = step.isNeeded(flow, context);
        boolean sends = needed && step.needs() != Step.Needs.NOTHING;
        boolean ofProfile = needed && closing.get(flow) == 0;
        if (sends && !role.admits(step, flow, context)) {
            return flows.stop.get(flow) != Flows.NOT_STOPPED;
        }
        if (ofProfile && flows.isPastDeadline()) {
            flows.cutShort(flow);
        } else if (sends && !backPressure.admit(flow, role.linkOf(flow, context))) {
            return false;
        } else if (ofProfile && !transactions.hasRoom()) {
            flows.failForLackOfRoom(flow);
        } else {
            flows.milestones.onInstruction(flows.programOf(flow), place);
            flows.jump(flow, place + 1);
            if (needed) {
                transactions.runStep(step, flow, context);
            }
        }
        return true;
    }

    private void finish(int flow) {
        role.onFinished(flow);
        flows.finish(flow);
    }

    @Override
    public boolean isBackPressured() {
        return backPressure.isAnyBlocked();
    }

    @Override
    public void drain(long deadlineNanos) {
        drain.begin(deadlineNanos, transactions.longestTimeoutNanos());
    }

    @Override
    public boolean isDrained() {
        return drain.isOver(role.hasConnections());
    }

    @Override
    public void abandon() {
        Table table = flows.table();
        for (int flow = 1; flow <= table.capacity() && table.size() > 0; flow++) {
            if (table.isLive(flow)) {
                flows.markCutShort(flow);
                transactions.abandonAll(flow);
                backPressure.forget(flow);
                finish(flow);
            }
        }
        while (flows.ready.first() != NONE) {
            flows.ready.removeFirst();
        }
    }
}
