package io.iuload.iu;

import io.iuload.load.Role;
import io.iuload.profile.Domain;
import io.iuload.transport.Routes;
import io.iuload.transport.Transport;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.concurrent.NanoClock;

/**
 * The Reset with which either role starts each route that it uses (8.26). It clears what an earlier run or a lost link
 * may have left in the peer, and shows that the peer is there. A route is up from the acknowledge until it becomes
 * unreachable. Workers that share a link leave the sending to the first, and all hear the acknowledge.
 */
public final class RouteStartUp {
    /** The role's part. */
    public interface Resets {
        /** Sends Reset on the route. */
        void sendReset(int route);

        /** Is told once for each start that this worker made, when that is complete. */
        void onStarted(long elapsedNanos);

        /** The node at the far end of the route, such as "RNC 1". */
        String peerName(int route);
    }

    /** Longer than a peer's guard period of 10 s, TRatC or TRatR, which a repeated Reset could start again. */
    public static final String USUAL_TIMEOUT = "12s";

    private static final int ATTEMPTS = 3;
    private static final long REPORT_AFTER_NANOS = TimeUnit.SECONDS.toNanos(2);

    private static final class State {
        boolean used;
        boolean up;
        long upSince;
        int attempts;
        long firstSent;
        long lastSent;
        /** Resets whose acknowledge may still come. */
        int unanswered;

        boolean reported;
    }

    private final Transport transport;
    private final Resets resets;

    private final long timeoutNanos;
    private final long linkUpNanos;
    private final NanoClock clock;
    private final State[] states;

    private boolean allUp;
    private boolean asked;
    private long firstAsked;

    /** The timeout is that of one Reset. The links get the other time, from when {@link #readiness} is first asked. */
    public RouteStartUp(Transport transport, Resets resets, long timeoutNanos, long linkUpNanos, NanoClock clock) {
        this.transport = transport;
        this.resets = resets;
        this.timeoutNanos = timeoutNanos;
        this.linkUpNanos = linkUpNanos;
        this.clock = clock;

        states = Stream.generate(State::new).limit(transport.routeCount()).toArray(State[]::new);
    }

    /** The other domain is left alone: the peer need not have it, and another node may be serving it. */
    public void use(Set<Domain> domains) {
        for (int route = 0; route < states.length; route++) {
            states[route].used = domains.contains(Routes.domain(route));
        }
    }

    public void poll() {
        if (allUp) {
            return;
        }
        allUp = true;
        for (int route = 0; route < states.length; route++) {
            if (!isUp(route)) {
                allUp = false;
                start(route, states[route]);
            }
        }
    }

    private void start(int route, State state) {
        if (!transport.isReachable(route) || !transport.speaksForNode()) {
            return;
        }
        long now = clock.nanoTime();
        if (state.attempts == 0 || now - state.lastSent >= timeoutNanos) {
            state.firstSent = state.attempts++ == 0 ? now : state.firstSent;
            state.lastSent = now;
            state.unanswered++;
            transport.announce(route);
            resets.sendReset(route);
        } else if (!state.reported && now - state.firstSent > REPORT_AFTER_NANOS) {
            state.reported = true;
            transport.report(route, "waiting for Reset Acknowledge from " + describe(route));
        }
    }

    /** Whether a Reset Acknowledge on the route would be the answer to one of these Resets. */
    public boolean awaitsAcknowledge(int route) {
        return states[route].unanswered > 0 || !isUp(route);
    }

    public void onAcknowledge(int route) {
        states[route].unanswered = Math.max(0, states[route].unanswered - 1);
        complete(states[route]);
    }

    /** A Reset that crosses ours takes the place of the acknowledge (8.26.3.3), which may still follow. */
    public void onPeerReset(int route) {
        if (transport.isReachable(route) && !isUp(route)) {
            // It may come before ours has gone, and the peer is still owed that and our subsystems' status.
            start(route, states[route]);
            complete(states[route]);
        }
    }

    private void complete(State state) {
        if (state.attempts > 0) {
            resets.onStarted(clock.nanoTime() - state.firstSent);
        }
        state.upSince = state.up ? state.upSince : clock.nanoTime();
        state.attempts = 0;
        state.up = true;
    }

    public void onUnreachable(int route) {
        State state = states[route];
        state.up = false;
        state.attempts = 0;
        state.unanswered = 0;
        allUp = false;
    }

    /** Whether new connections may be opened on it. One that no flow uses is never waited for. */
    public boolean isUp(int route) {
        return !states[route].used || (states[route].up && transport.isReachable(route));
    }

    /** Whether the load can begin, which is when each route has been up for so long. */
    public Role.Readiness readiness(long settleNanos) {
        long now = clock.nanoTime();
        firstAsked = asked ? firstAsked : now;
        asked = true;
        Role.Readiness readiness = Role.Readiness.READY;
        for (int route = 0; route < states.length; route++) {
            if (hasFailed(route, now)) {
                return Role.Readiness.FAILED;
            }
            if (!isUp(route) || (states[route].used && now - states[route].upSince < settleNanos)) {
                readiness = Role.Readiness.PENDING;
            }
        }
        return readiness;
    }

    /** A link that comes and goes starts its attempts anew each time, so there is a limit to them all. */
    private boolean hasFailed(int route, long now) {
        long waited = now - firstAsked;
        return !isUp(route)
                && transport.speaksForNode()
                && (transport.isReachable(route)
                        ? states[route].attempts > ATTEMPTS || waited > 2 * (linkUpNanos + ATTEMPTS * timeoutNanos)
                        : waited > linkUpNanos);
    }

    /** Why {@link #readiness} has failed. A route that cannot be reached comes before those that have not answered. */
    public String failure() {
        int[] down =
                IntStream.range(0, states.length).filter(route -> !isUp(route)).toArray();
        for (int route : down) {
            if (!transport.isReachable(route)) {
                return transport.diagnosis(route).orElse("no link") + " (on the way to " + describe(route) + ")";
            }
        }
        return down.length == 0
                ? ""
                : "Reset: no acknowledge from "
                        + IntStream.of(down).mapToObj(this::describe).collect(Collectors.joining(", nor from ")) + "; "
                        + transport
                                .diagnosis(down[0])
                                .orElse(
                                        "check the point codes and indicator under network, and that each node there exists and serves that domain");
    }

    private String describe(int route) {
        return resets.peerName(route) + " " + transport.describePeer(route) + " in the "
                + Routes.domain(route).name() + " domain";
    }
}
