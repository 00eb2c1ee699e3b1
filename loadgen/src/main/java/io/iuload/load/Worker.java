package io.iuload.load;

import io.iuload.metrics.Count;
import io.iuload.metrics.Meter;
import io.iuload.profile.ArrivalScript;
import io.iuload.profile.Phase;
import io.iuload.profile.Profile;
import io.iuload.table.Padding;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.NanoClock;

/** Feeds a role its arrivals on schedule, whatever the peer does, and hands over what it measured. */
public final class Worker extends Padding implements Agent {
    /** Keeps answers flowing while a backlog of arrivals is worked off. */
    private static final int ARRIVAL_LIMIT = 32;

    /** Arrivals this late are counted as not started, so that a rate beyond the machine still ends on time. */
    private static final long HOPELESS_LAG = TimeUnit.SECONDS.toNanos(5);

    private static final int SKIP_LIMIT = 4096;

    /** After an idle cycle, more time than this went on waiting and not on work. */
    private static final long LONGEST_WAKING = TimeUnit.MICROSECONDS.toNanos(20);

    private enum State {
        PREPARING,
        WAITING,
        LOADING,
        DRAINING,
        REPORTING,
        DONE
    }

    private final Role role;
    private final FlowDriver flows;
    private final Meter meter;
    private final Schedule schedule;
    private final Population population;
    private final IntervalSchedule intervals;
    private final Phase[] phases;
    private final RunControl control;
    private final NanoClock clock;
    private final long loadNanos;
    private final long drainNanos;
    private State state = State.PREPARING;
    private boolean interrupted;
    private int nextPhase;
    private long start;
    private long lastCycle;
    private int lastWork;
    private int lastArrivals;
    private long loadedNanos;
    private volatile boolean done;

    public Worker(Role role, Profile profile, int index, int count, RunControl control, NanoClock clock) {
        this.role = role;
        this.control = control;
        this.clock = clock;
        meter = role.meter();
        flows = role.flows();
        ArrivalScript script = profile.script();
        int turn = profile.shard().firstArrivalOf(index);
        int turns = profile.shard().count() * count;
        schedule = script == null
                ? new Arrivals(profile.load().segments(), profile.seed(), turn, turns)
                : new ScriptedArrivals(script, turn, turns);
        population = new Population(turn, turns);
        intervals = new IntervalSchedule(role, profile);
        phases = profile.load().phases().toArray(Phase[]::new);
        loadNanos = profile.loadNanos();
        drainNanos = profile.drainNanos();
    }

    @Override
    public int doWork() {
        if (state.compareTo(State.REPORTING) >= 0) {
            return report();
        }
        int work = role.poll();
        long now = clock.nanoTime();
        if (state.compareTo(State.LOADING) < 0) {
            prepare(now);
            return work;
        }
        measureCycle(now, work);
        if (intervals.isOver(now - start)) {
            intervals.handOver(now - start);
        }
        lastArrivals = state == State.LOADING ? load(now) : drain(now);
        role.flush();
        lastWork = work + lastArrivals;
        return lastWork;
    }

    /** From one reading of the clock to the next lie the last cycle's arrivals and this one's poll. */
    private void measureCycle(long now, int polled) {
        long nanos = now - lastCycle;
        lastCycle = now;
        meter.current().recordPause(nanos);
        if (polled + lastArrivals > 0) {
            meter.current().add(Count.BUSY_NANOS, lastWork > 0 ? nanos : Math.min(nanos, LONGEST_WAKING));
        }
    }

    private void prepare(long now) {
        if (state == State.PREPARING) {
            Role.Readiness readiness = role.prepare();
            if (readiness == Role.Readiness.READY) {
                state = State.WAITING;
                control.onReady(now);
            } else if (readiness == Role.Readiness.FAILED) {
                control.onLinkFailed(role.startFailure());
            }
        }
        lastCycle = now;
        intervals.startCounting();
        if (control.hasStarted()) {
            start = control.start();
            meter.begin(start);
            state = State.LOADING;
        } else if (control.isAborted() || control.isInterrupted()) {
            start = now;
            finish();
        }
    }

    private int load(long now) {
        long elapsed = now - start;
        int count = arrive(elapsed) + refill(elapsed);
        boolean complete = schedule.due() == Schedule.END && elapsed >= loadNanos;
        if (complete || control.isInterrupted() || control.isAborted()) {
            loadedNanos = Math.min(elapsed, loadNanos);
            state = State.DRAINING;
            flows.drain(now + drainNanos);
        }
        return count;
    }

    private int arrive(long elapsed) {
        int count = 0;
        for (; count < SKIP_LIMIT && schedule.due() < elapsed - HOPELESS_LAG; count++) {
            meter.current().increment(Count.PLANNED);
            meter.current().increment(Count.NOT_STARTED);
            meter.current().recordLag(elapsed - schedule.due());
            schedule.advance();
        }
        for (; count < ARRIVAL_LIMIT && schedule.due() <= elapsed; count++) {
            flows.arrive(schedule.index(), start + schedule.due());
            schedule.advance();
        }
        return count;
    }

    private int refill(long elapsed) {
        while (nextPhase < phases.length && phases[nextPhase].startNanos() <= elapsed) {
            population.enter(phases[nextPhase++]);
        }
        if (elapsed >= loadNanos) {
            population.leave();
        }
        int count = 0;
        while (count < ARRIVAL_LIMIT && population.refill(role, start, elapsed)) {
            count++;
        }
        return count;
    }

    private int drain(long now) {
        if (control.isInterrupted() && !interrupted) {
            interrupted = true;
            flows.drain(now);
        }
        if (flows.isDrained() || control.isAborted()) {
            meter.current().add(Count.LINK_DOWN_AT_END, role.prepare() == Role.Readiness.READY ? 0 : 1);
            finish();
        }
        return 0;
    }

    private void finish() {
        flows.abandon();
        role.flush();
        state = State.REPORTING;
    }

    private int report() {
        if (state == State.REPORTING && intervals.handOver(lastCycle - start)) {
            state = State.DONE;
            done = true;
        }
        // The others may share its link, and must not find that held up by what it leaves unread.
        return state == State.DONE ? role.poll() : 0;
    }

    /** Whether the last interval has been handed over. Safe from any thread. */
    public boolean isDone() {
        return done;
    }

    /** For how long flows arrived. Read it once the worker is done. */
    public long loadedNanos() {
        return loadedNanos;
    }

    public Meter meter() {
        return meter;
    }

    @Override
    public String roleName() {
        return "iuload-worker";
    }
}
