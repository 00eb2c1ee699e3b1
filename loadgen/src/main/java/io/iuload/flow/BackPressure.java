package io.iuload.flow;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.metrics.Count;
import io.iuload.metrics.Meter;
import io.iuload.table.Bits;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import org.agrona.concurrent.NanoClock;

/**
 * Holds steps back, in order, while their link is full or too many requests are unanswered. The wait is part of their
 * response time. The part of it during which there was room again is the generator's own lag, so a slow generator never
 * hides behind a link.
 */
final class BackPressure {
    /** To fit in an int, times are kept in units of about a millisecond and a microsecond. Only differences count. */
    private static final int MILLIS_SHIFT = 20;

    private static final int MICROS_SHIFT = 10;

    private final Flows flows;
    private final Transactions transactions;
    private final FlowRole role;
    private final Meter meter;
    private final NanoClock clock;
    private final long timeoutNanos;

    private final Chain chain;
    private final Bits linkOf;
    private final Column sinceMillis;
    /** For how long the link had had room in all, when the wait began. */
    private final Column freeMicrosBefore;

    /** By link: the flow that has waited longest, and for how long the link has been full in all while flows waited. */
    private final int[] firstWaiting;

    private final long[] fullNanos;

    /** The flow whose turn has just come. */
    private int admitted;

    private int blocked;
    private long lastPollNanos;

    BackPressure(
            Flows flows, Transactions transactions, FlowRole role, long timeoutNanos, Meter meter, NanoClock clock) {
        this.flows = flows;
        this.transactions = transactions;
        this.role = role;
        this.timeoutNanos = timeoutNanos;
        this.meter = meter;
        this.clock = clock;
        chain = new Chain(flows.table());
        linkOf = flows.table().bits(role.linkCount() - 1);
        sinceMillis = flows.table().column();
        freeMicrosBefore = flows.table().column();
        firstWaiting = new int[role.linkCount()];
        fullNanos = new long[role.linkCount()];
    }

    /** Returns whether the flow may send now. If not, it is woken when it may. */
    boolean admit(int flow, int link) {
        if (!isFull(link) && (firstWaiting[link] == NONE || flow == admitted)) {
            return true;
        }
        long now = clock.nanoTime();
        meter.current().increment(Count.BACK_PRESSURED);
        linkOf.set(flow, link);
        sinceMillis.set(flow, (int) (now >> MILLIS_SHIFT));
        freeMicrosBefore.set(flow, freeMicros(link, now));
        firstWaiting[link] = chain.append(firstWaiting[link], flow);
        blocked++;
        return false;
    }

    private boolean isFull(int link) {
        return role.isLinkFull(link) || transactions.isCrowded();
    }

    private int freeMicros(int link, long now) {
        return (int) ((now - fullNanos[link]) >> MICROS_SHIFT);
    }

    boolean isBlocked(int flow) {
        return chain.contains(flow);
    }

    boolean isAnyBlocked() {
        return blocked > 0;
    }

    void forget(int flow) {
        if (isBlocked(flow)) {
            blocked--;
            firstWaiting[linkOf.get(flow)] = chain.remove(firstWaiting[linkOf.get(flow)], flow);
        }
    }

    /** Lets flows go on, or fails those that have waited too long. Each is run before the next is looked at. */
    int poll(long now, int limit, Runnable runReadyFlows) {
        int work = 0;
        for (int link = 0; link < firstWaiting.length && blocked > 0; link++) {
            if (firstWaiting[link] != NONE && isFull(link)) {
                fullNanos[link] += now - lastPollNanos;
            }
            for (; work < limit && releaseFirst(link, now); work++) {
                runReadyFlows.run();
                admitted = NONE;
            }
        }
        lastPollNanos = now;
        return work;
    }

    private boolean releaseFirst(int link, long now) {
        int flow = firstWaiting[link];
        boolean full = flow != NONE && isFull(link);
        if (flow == NONE
                || (full
                        && (long) ((int) (now >> MILLIS_SHIFT) - sinceMillis.get(flow)) << MILLIS_SHIFT
                                < timeoutNanos)) {
            return false;
        }
        forget(flow);
        meter.current().recordLag((long) (freeMicros(link, now) - freeMicrosBefore.get(flow)) << MICROS_SHIFT);
        if (full) {
            flows.fail(flow, Causes.LINK_FULL);
            role.onLinkStaysFull(flow);
        }
        admitted = flow;
        flows.wake(flow);
        return true;
    }
}
