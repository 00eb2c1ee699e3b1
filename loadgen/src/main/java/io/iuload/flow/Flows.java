package io.iuload.flow;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.load.Draws;
import io.iuload.metrics.Count;
import io.iuload.metrics.Interval;
import io.iuload.metrics.Meter;
import io.iuload.profile.Profile;
import io.iuload.table.Bits;
import io.iuload.table.LongColumn;
import io.iuload.table.ReadyQueue;
import io.iuload.table.Table;
import io.iuload.table.TimerWheel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.agrona.concurrent.NanoClock;

/**
 * The running flows of one worker, each a row of a table to which the role adds its own columns. This is all that a
 * procedure can do to a flow. Nothing here runs a step: a flow that can go on is only put on a queue, from which
 * {@link FlowRunner} takes it after the current message or timer. So no procedure is ever re-entered.
 */
public final class Flows {
    /** For a wait without a time limit. */
    public static final long NEVER = Long.MAX_VALUE;

    /** A flow's outcome so far. */
    static final int SOUND = 0;

    static final int FAILED = 1;
    static final int TOLERATED = 2;
    static final int CUT_SHORT = 3;

    /** Where a flow that has been stopped is to go on. */
    static final int NOT_STOPPED = 0;

    static final int TO_TIDY_UP = 1;
    static final int TO_RELEASE = 2;

    private static final int NOT_WAITING = 0;

    final Programs programs = new Programs();
    final FlowSelector selector;
    final Milestones milestones;
    final ReadyQueue ready;
    final Bits place;
    final Bits stop;

    private final Table table;
    private final Meter meter;
    private final NanoClock clock;
    private final FlowHistory history;
    private final Bits programOf;
    private final Bits outcome;
    private final Bits failure;
    private final Bits isPart;
    private final Bits waitOf;
    private final LongColumn drawKey;
    /** When the next step should start, had the generator never been late and the link never full. */
    private final LongColumn dueNanos;

    private final TimerWheel timers;
    private final List<Wait> waits = new ArrayList<>();
    private final Wait holding;
    private final Wait pausing;

    private long deadlineNanos = NEVER;
    private int counted;
    private int beingCutShort;

    public Flows(Profile profile, Table table, FlowHistory history, Meter meter, NanoClock clock) {
        this.table = table;
        this.history = history;
        this.meter = meter;
        this.clock = clock;
        programOf = table.bits(programs::count);
        place = table.bits(programs::stepCount);
        outcome = table.bits(CUT_SHORT);
        failure = table.bits(Causes.NAMES.size() - 1);
        stop = table.bits(TO_RELEASE);
        isPart = table.bits(1);
        waitOf = table.bits(waits::size);
        drawKey = table.longColumn();
        dueNanos = table.longColumn();
        timers = new TimerWheel(table, TimerWheel.FINE, clock.nanoTime());
        ready = new ReadyQueue(table);
        selector = new FlowSelector(profile, table);
        milestones = new Milestones(profile.flows().size(), table, meter);
        profile.flows().forEach(flow -> meter.catalog().flow(flow.name()));
        holding = defineWait(Wait.AtDeadline.CUTS_SHORT, false, this::keepSchedule);
        pausing = defineWait(Wait.AtDeadline.GOES_ON, false, this::keepSchedule);
    }

    public Table table() {
        return table;
    }

    public Wait defineWait(Wait.AtDeadline atDeadline, boolean outlastsStop, IntConsumer onExpiry) {
        waits.add(new Wait(waits.size() + 1, atDeadline, outlastsStop, onExpiry));
        return waits.get(waits.size() - 1);
    }

    /**
     * Starts a flow that is counted under its program's number in the catalog. If there is no room it is counted as not
     * started, and the result is {@link Table#NONE}.
     */
    public int start(int program, long key, long due) {
        int flow = begin(program, key, due);
        if (flow == NONE) {
            countNotStarted(program);
        } else {
            meter.current().increment(Count.PLANNED, program);
            meter.current().setActiveUes(++counted);
        }
        return flow;
    }

    /** Starts a flow that does a part of another's work, and is not counted. */
    public int startPart(int program) {
        int flow = begin(program, 0, clock.nanoTime());
        if (flow != NONE) {
            isPart.set(flow, 1);
        }
        return flow;
    }

    private int begin(int program, long key, long due) {
        int flow = table.allocate();
        if (flow == NONE) {
            meter.current().increment(Count.TABLE_FULL);
            return NONE;
        }
        programOf.set(flow, program);
        drawKey.set(flow, key);
        dueNanos.set(flow, due);
        history.onStart(flow, due);
        wake(flow);
        return flow;
    }

    /** For an arrival that the role cannot take. */
    public void countNotStarted(int program) {
        meter.current().increment(Count.PLANNED, program);
        meter.current().increment(Count.NOT_STARTED, program);
    }

    /** Has the runner look whether the flow can go on. */
    public void wake(int flow) {
        ready.add(flow);
    }

    /** The step that is starting is to start again once its wait is over. */
    public void repeatStep(int flow) {
        place.add(flow, -1);
    }

    void jump(int flow, int to) {
        place.set(flow, to);
    }

    /** The flow goes on with its release. The first cause stands, and the release can still fail a flow that was sound. */
    public void fail(int flow, int cause) {
        if (outcome.get(flow) == SOUND) {
            outcome.set(flow, program(flow).tolerated.get(cause) ? TOLERATED : FAILED);
            failure.set(flow, cause);
        }
        end(flow);
    }

    /** One of the generator's own tables is full, which makes the run invalid. */
    public void failForLackOfRoom(int flow) {
        meter.current().increment(Count.TABLE_FULL);
        fail(flow, Causes.TABLE_FULL);
    }

    /** The flow has no use for the rest of its steps, and goes on with its release. */
    public void end(int flow) {
        stop.set(flow, TO_RELEASE);
        wake(flow);
    }

    /** The run will not wait for the rest of its steps. */
    public void cutShort(int flow) {
        if (outcome.get(flow) == SOUND && stop.get(flow) == NOT_STOPPED) {
            milestones.onCutShort(programOf.get(flow), place.get(flow));
            markCutShort(flow);
            stop.set(flow, TO_TIDY_UP);
        }
        wake(flow);
    }

    void markCutShort(int flow) {
        if (outcome.get(flow) == SOUND) {
            outcome.set(flow, CUT_SHORT);
            beingCutShort++;
        }
    }

    /** A holding time. A flow whose hold would outlast the run is cut short. */
    public void hold(int flow, long nanos) {
        if (nanos > 0) {
            await(flow, holding, clock.nanoTime() + nanos);
        }
    }

    /** A wait for the peer that {@link #resumeFromHold} ends. One that begins after the load lasts until the deadline at most. */
    public void holdAtMost(int flow, long nanos) {
        waitOf.set(flow, holding.number());
        timers.schedule(flow, Math.min(clock.nanoTime() + nanos, deadlineNanos));
    }

    /** A short wait, which the end of the run does not prevent. */
    public void pauseUntil(int flow, long timeNanos) {
        await(flow, pausing, timeNanos);
    }

    /** The flow waits until that time, which may be {@link #NEVER}, or until it is resumed. */
    public void await(int flow, Wait wait, long untilNanos) {
        waitOf.set(flow, wait.number());
        if (untilNanos != NEVER) {
            timers.schedule(flow, untilNanos);
        }
        applyDeadline(flow, wait, untilNanos);
    }

    /** Ends the wait if it is of that kind. The next step is then due now. */
    public void resume(int flow, Wait wait) {
        if (waitOf.get(flow) == wait.number()) {
            endWait(flow);
            dueNanos.set(flow, clock.nanoTime());
        }
    }

    /** Ends a holding time early. */
    public void resumeFromHold(int flow) {
        resume(flow, holding);
    }

    private void endWait(int flow) {
        timers.cancel(flow);
        waitOf.set(flow, NOT_WAITING);
        wake(flow);
    }

    /** The next step is due when the wait should have ended, and any delay since is the generator's. */
    private void keepSchedule(int flow) {
        dueNanos.set(flow, timers.deadline(flow));
        meter.current().recordLag(clock.nanoTime() - timers.deadline(flow));
    }

    /** Ends one wait whose time is up, and returns whether there was one. */
    boolean expireWait(long now) {
        int flow = timers.nextExpired(now);
        if (flow != NONE) {
            Wait wait = waitOf(flow);
            resume(flow, wait);
            wait.onExpiry().accept(flow);
        }
        return flow != NONE;
    }

    /** For a flow that has been stopped. */
    void giveUpWait(int flow) {
        if (isWaiting(flow) && !waitOf(flow).outlastsStop()) {
            endWait(flow);
        }
        dueNanos.set(flow, clock.nanoTime());
    }

    void setDeadline(long timeNanos) {
        deadlineNanos = timeNanos;
    }

    /** For a flow that was waiting already when the deadline was set. */
    void applyDeadline(int flow) {
        if (isWaiting(flow)) {
            applyDeadline(flow, waitOf(flow), timers.isScheduled(flow) ? timers.deadline(flow) : NEVER);
        }
    }

    private void applyDeadline(int flow, Wait wait, long untilNanos) {
        if (!isDraining() || untilNanos < deadlineNanos) {
            return;
        }
        if (wait.atDeadline() == Wait.AtDeadline.CUTS_SHORT) {
            cutShort(flow);
        } else if (wait.atDeadline() == Wait.AtDeadline.EXPIRES) {
            timers.schedule(flow, deadlineNanos);
        }
    }

    /** Whether the load has ended. */
    public boolean isDraining() {
        return deadlineNanos != NEVER;
    }

    boolean isPastDeadline() {
        return isDraining() && clock.nanoTime() >= deadlineNanos;
    }

    /** Counts the flow, and frees its row. */
    void finish(int flow) {
        if (isPart.get(flow) == 0) {
            count(flow, meter.current());
        }
        beingCutShort -= isCutShort(flow) ? 1 : 0;
        timers.cancel(flow);
        table.free(flow);
    }

    private void count(int flow, Interval stats) {
        Count result = hasFailed(flow) ? Count.FAILED : isCutShort(flow) ? Count.UNFINISHED : Count.SUCCEEDED;
        if (result == Count.FAILED) {
            stats.flowFailed(programOf.get(flow), failure.get(flow));
        } else {
            stats.increment(result, programOf.get(flow));
        }
        if (outcome.get(flow) == SOUND) {
            milestones.onSetUp(flow);
        }
        history.onEnd(flow, result, failure.get(flow));
        stats.setActiveUes(--counted);
    }

    /** The next of the flow's random keys. */
    public long draw(int flow) {
        long next = Draws.derive(drawKey.get(flow), 0);
        drawKey.set(flow, next);
        return next;
    }

    public int programOf(int flow) {
        return programOf.get(flow);
    }

    Programs.Program program(int flow) {
        return programs.get(programOf.get(flow));
    }

    public boolean hasFailed(int flow) {
        return outcome.get(flow) == FAILED;
    }

    /** The cause for which it has failed or ended early, or {@link Causes#NONE}. */
    public int failure(int flow) {
        return failure.get(flow);
    }

    boolean isCutShort(int flow) {
        return outcome.get(flow) == CUT_SHORT;
    }

    boolean isWaiting(int flow) {
        return waitOf.get(flow) != NOT_WAITING;
    }

    private Wait waitOf(int flow) {
        return waits.get(waitOf.get(flow) - 1);
    }

    long dueNanos(int flow) {
        return dueNanos.get(flow);
    }

    /** An answer that the flow waited for would have come at that time, had its request gone out when it was due. */
    void onAnswer(int flow, long idealNanos) {
        dueNanos.set(flow, Math.max(dueNanos.get(flow), idealNanos));
    }

    int beingCutShort() {
        return beingCutShort;
    }

    /** Rows and timers in use. */
    public int rowsAndTimersInUse() {
        return table.size() + timers.size();
    }
}
