package io.iuload.ue;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.metrics.Count;
import io.iuload.metrics.Outcome;
import io.iuload.metrics.ProcedureStats;
import io.iuload.table.Bits;
import io.iuload.table.Chain;
import io.iuload.table.Column;
import io.iuload.table.LongColumn;
import io.iuload.table.Table;
import io.iuload.table.TimerWheel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one thing that each flow waits for. Every procedure ends here, once, and is counted and timed. */
final class Waits {
    private static final int NOTHING = 0;
    /** The network's answer in a procedure. */
    private static final int ANSWER = 1;

    private static final int HOLD = 2;
    /** The network's release of a connection that has served its purpose. */
    private static final int RELEASE = 3;
    /** Whatever the network does next with a UE that it has paged. */
    private static final int NETWORK = 4;
    /** The end of another flow, or of its connection. */
    private static final int TURN = 5;

    private static final int LINK = 6;
    private static final int PAUSE = 7;

    /** More flows than the messages of one duty cycle can add. */
    private static final int UNBLOCK_LIMIT = 2048;

    /** When the next op should start, had the generator never been late and the link never full. */
    final LongColumn due;

    private final UeSimulator ues;
    private final Flows flows;
    private final Column kind;
    private final Column procedureOf;
    private final Column legOf;
    private final Bits forced;
    private final LongColumn since;
    private final LongColumn fullBefore;
    private final TimerWheel timers;
    private final Chain blocked;
    private final List<Procedure> procedures = new ArrayList<>();
    private final long answerNanos;
    private final long linkPatience;

    private long deadline = Long.MAX_VALUE;
    private int firstBlocked;
    /** The flow whose turn on the link has just come. */
    private int admitted;
    /** How long the link has been full in all, while flows waited. */
    private long fullNanos;

    private long lastPoll;

    Waits(UeSimulator ues, Flows flows) {
        this.ues = ues;
        this.flows = flows;
        Table table = flows.table;
        due = table.longColumn();
        kind = table.column();
        procedureOf = table.column();
        legOf = table.column();
        forced = table.bits(1);
        since = table.longColumn();
        fullBefore = table.longColumn();
        blocked = new Chain(table);
        timers = new TimerWheel(table, TimerWheel.FINE, ues.now(), this::onTimer);
        answerNanos = ues.timer("answer", "10s");
        linkPatience = ues.timer("link-full", "10s");
    }

    Procedure procedure(String name) {
        return procedure(name, answerNanos, false);
    }

    /** One to which the network may answer by releasing the connection. */
    Procedure lastProcedure(String name) {
        return procedure(name, answerNanos, true);
    }

    Procedure procedure(String name, long timeout, boolean endsWithRelease) {
        Procedure procedure = new Procedure(procedures.size(), ues.catalog.procedure(name), timeout, endsWithRelease);
        procedures.add(procedure);
        return procedure;
    }

    long longestTimeout() {
        long longest = 0;
        for (int i = 0; i < procedures.size(); i++) {
            longest = Math.max(longest, procedures.get(i).timeout());
        }
        return longest;
    }

    boolean isWaiting(int flow) {
        return kind.get(flow) != NOTHING;
    }

    /** Call just before the request is sent. */
    void request(int flow, int leg, Procedure procedure) {
        long now = ues.now();
        begin(flow, ANSWER, leg);
        procedureOf.set(flow, procedure.number());
        since.set(flow, now);
        due.set(flow, Math.min(due.get(flow), now));
        timers.schedule(flow, now + procedure.timeout());
        forced.set(flow, flows.isCutShort(flow) ? 1 : 0);
        stats(flow, procedure.index()).attempt();
    }

    /** A release that the end of the run forces is no part of the load, so it is counted apart. */
    private ProcedureStats stats(int flow, int procedure) {
        return forced.get(flow) == 0
                ? ues.stats().procedure(procedure)
                : ues.stats().forcedReleases();
    }

    /** The procedure that is under way on a leg's connection. */
    @Nullable
    Procedure pending(int leg) {
        int flow = ues.legs.flow.get(leg);
        return kind.get(flow) == ANSWER && legOf.get(flow) == leg ? procedures.get(procedureOf.get(flow)) : null;
    }

    /** Returns whether that procedure was under way there. */
    boolean succeed(int leg, Procedure procedure) {
        boolean found = procedure.equals(pending(leg));
        if (found) {
            end(ues.legs.flow.get(leg), Outcome.SUCCEEDED, Causes.NONE);
        }
        return found;
    }

    /** Fails the flow that has the leg's connection, and any procedure under way there. */
    void fail(int leg, int cause) {
        int flow = ues.legs.flow.get(leg);
        if (pending(leg) != null) {
            end(flow, Outcome.FAILED, cause);
        }
        flows.fail(flow, cause);
    }

    /** The next op is due when the answer would have come, had the request gone out on time. */
    private void end(int flow, Outcome outcome, int cause) {
        int procedure = procedures.get(procedureOf.get(flow)).index();
        ProcedureStats stats = stats(flow, procedure);
        long now = ues.now();
        long service = now - since.get(flow);
        stats.end(outcome, cause);
        if (outcome != Outcome.UNFINISHED) {
            stats.time(now - due.get(flow), service);
            ues.history.onTimed(flow, procedure, now - due.get(flow));
        }
        resume(flow, due.get(flow) + service);
    }

    void hold(int flow, long nanos) {
        long end = ues.now() + nanos;
        if (nanos > 0 && end >= deadline) {
            flows.cut(flow);
        } else if (nanos > 0) {
            begin(flow, HOLD, NONE);
            timers.schedule(flow, end);
        }
    }

    /** A short wait, which the end of the run does not prevent. */
    void pause(int flow, long until) {
        begin(flow, PAUSE, NONE);
        timers.schedule(flow, until);
    }

    void release(int flow, int leg, long nanos) {
        begin(flow, RELEASE, leg);
        timers.schedule(flow, ues.now() + nanos);
    }

    void network(int flow, int leg) {
        begin(flow, NETWORK, leg);
        if (deadline != Long.MAX_VALUE) {
            timers.schedule(flow, deadline);
        }
    }

    /** The network has done something on the leg's connection that may be what its flow waits for. */
    void notice(int leg) {
        int flow = ues.legs.flow.get(leg);
        if ((kind.get(flow) == NETWORK || kind.get(flow) == RELEASE) && legOf.get(flow) == leg) {
            resume(flow, ues.now());
        }
    }

    /** There is nothing left to hold, or to wait for. */
    void interrupt(int flow) {
        if (kind.get(flow) == HOLD || kind.get(flow) == NETWORK) {
            resume(flow, ues.now());
        }
    }

    void turn(int flow) {
        begin(flow, TURN, NONE);
    }

    void endTurn(int flow) {
        if (kind.get(flow) == TURN) {
            resume(flow, ues.now());
        }
    }

    /** Returns whether the flow may send now. If not, it goes on when it may, in its order. */
    boolean admit(int flow, int leg) {
        if (!ues.legs.cell(leg).isCongested() && (firstBlocked == NONE || flow == admitted)) {
            return true;
        }
        ues.stats().increment(Count.BACK_PRESSURED);
        begin(flow, LINK, leg);
        since.set(flow, ues.now());
        fullBefore.set(flow, fullNanos);
        firstBlocked = blocked.append(firstBlocked, flow);
        return false;
    }

    boolean isAnyBlocked() {
        return firstBlocked != NONE;
    }

    /** A flow still has to await its turn, as the other one will call on it. */
    void giveUp(int flow) {
        if (kind.get(flow) == ANSWER) {
            end(flow, Outcome.UNFINISHED, Causes.NONE);
        } else if (kind.get(flow) != TURN) {
            resume(flow, ues.now());
        }
    }

    private void begin(int flow, int what, int leg) {
        kind.set(flow, what);
        legOf.set(flow, leg);
    }

    private void resume(int flow, long dueAt) {
        if (blocked.contains(flow)) {
            firstBlocked = blocked.remove(firstBlocked, flow);
        }
        timers.cancel(flow);
        kind.set(flow, NOTHING);
        due.set(flow, dueAt);
        flows.wake(flow);
    }

    int poll(long now, int limit) {
        fullNanos += firstBlocked != NONE && isFull(firstBlocked) ? now - lastPoll : 0;
        lastPoll = now;
        return timers.poll(now, limit) + unblock(now);
    }

    /** The part of a wait during which the link had room again is the generator's own lag. */
    private int unblock(long now) {
        int work = 0;

        for (int flow = firstBlocked; flow != NONE && work < UNBLOCK_LIMIT; flow = firstBlocked, work++) {
            boolean full = isFull(flow);
            if (full && now - since.get(flow) < linkPatience) {
                break;
            }
            ues.stats().lag(now - since.get(flow) - (fullNanos - fullBefore.get(flow)));
            resume(flow, due.get(flow));
            if (full) {
                flows.fail(flow, Causes.LINK_FULL);
                ues.connections.abort(flow);
            }
            admitted = flow;
            flows.run();
            admitted = NONE;
        }
        return work;
    }

    private boolean isFull(int flow) {
        return ues.legs.cell(legOf.get(flow)).isCongested();
    }

    private void onTimer(int flow) {
        int leg = legOf.get(flow);
        switch (kind.get(flow)) {
            case ANSWER -> {
                Procedure procedure = procedures.get(procedureOf.get(flow));
                if (ues.legs.cell(leg).noteIfNotConfirmed(ues.legs.connection.get(leg))) {
                    fail(leg, Causes.CONNECTION_NOT_CONFIRMED);
                    ues.connections.drop(leg);
                } else {
                    end(flow, Outcome.TIMED_OUT, Causes.NO_ANSWER);
                    flows.fail(flow, Causes.NO_ANSWER);
                    ues.connections.onTimeout(leg, procedure);
                }
            }
            case RELEASE -> {
                resume(flow, ues.now());
                ues.connections.onLeftOpen(leg);
            }
            case NETWORK -> flows.cut(flow);
            default -> {
                ues.stats().lag(ues.now() - timers.deadline(flow));
                resume(flow, timers.deadline(flow));
            }
        }
    }

    void setDeadline(long time) {
        deadline = time;
    }

    boolean isPastDeadline() {
        return deadline != Long.MAX_VALUE && ues.now() >= deadline;
    }

    /** Ends a hold that the run will not wait for, and sets a limit to a wait that has none. */
    void applyDeadline(int flow) {
        if (kind.get(flow) == HOLD && timers.deadline(flow) >= deadline) {
            flows.cut(flow);
        } else if (kind.get(flow) == NETWORK) {
            timers.schedule(flow, deadline);
        }
    }

    int held() {
        return timers.size();
    }
}
