package io.iuload.rnc;

import io.iuload.engine.Role;
import io.iuload.iu.Causes;
import io.iuload.profile.Domain;
import io.iuload.profile.Options;
import io.iuload.ranap.MessageType;
import io.iuload.table.Table;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Follows whether an RNC that drives can reach the MSC and the SGSN. Each is reset, and only then used (8.26.2.2). */
final class Restarts {
    private static final int START_UP_ATTEMPTS = 3;
    /** A core that resets us too does so as the link comes up. That must not hit the first flows. */
    private static final long SETTLE = TimeUnit.MILLISECONDS.toNanos(100);

    /** One of the two core nodes. */
    private static final class Peer {

        boolean reachable;
        boolean cleared;
        int attempts;
        long firstSent;
        long lastSent;
        long clearedAt;
    }

    private final Rnc rnc;
    private final Census census;
    private final Peer[] peers = {new Peer(), new Peer()};
    private final long repeatNanos;
    private final long patience;
    private final Set<Domain> domains;
    private long firstAsked;
    private boolean asked;

    Restarts(Rnc rnc, Set<Domain> domains, Census census) {
        this.rnc = rnc;
        this.census = census;
        this.domains = domains;
        Options timers = rnc.profile.section("timers").options();
        repeatNanos = timers.get("trafc", "3s").positiveDuration();
        patience = timers.get("link-up", "10s").positiveDuration();
        rnc.inbox.onUnitData(MessageType.RESET_ACKNOWLEDGE, (route, pdu) -> onAcknowledge(peers[route]));
    }

    void poll() {
        for (int route = 0; route < peers.length; route++) {
            Peer peer = peers[route];
            boolean reachable = domains.contains(Domain.of(route)) && rnc.sccp.isReachable(route);
            if (peer.reachable && !reachable) {
                onUnreachable(route);
            }
            peer.reachable = reachable;
            // Workers that share their links leave it to the first, and all hear the acknowledge.
            boolean ours = rnc.share.index() == 0 || !rnc.sccp.isShared(route);
            if (reachable
                    && !peer.cleared
                    && ours
                    && (peer.attempts == 0 || rnc.now() - peer.lastSent >= repeatNanos)) {
                reset(route);
            }
        }
    }

    private void reset(int route) {
        Peer peer = peers[route];
        peer.lastSent = rnc.now();
        if (peer.attempts++ == 0) {
            peer.firstSent = peer.lastSent;
        }
        rnc.reset.send(route);
    }

    /** It is counted only now, so that one which is never answered leaves no count open. */
    private void onAcknowledge(Peer peer) {
        if (peer.attempts > 0) {
            census.count(MessageType.RESET, Causes.NONE);
            census.stats(MessageType.RESET).time(rnc.now() - peer.firstSent, rnc.now() - peer.firstSent);
        }
        peer.attempts = 0;
        peer.cleared = true;
        peer.clearedAt = rnc.now();
    }

    private void onUnreachable(int route) {
        peers[route].cleared = false;
        peers[route].attempts = 0;
        Table connections = rnc.ues.connections;
        for (int row = 1; row <= connections.capacity() && connections.size() > 0; row++) {
            if (connections.isLive(row) && rnc.sccp.route(row) == route) {
                rnc.observer.onReleased(row, Causes.LINK_DOWN, false);
                rnc.forget(row);
                rnc.sccp.forget(row);
            }
        }
    }

    boolean isUp(Domain domain) {
        return peers[domain.ordinal()].reachable && peers[domain.ordinal()].cleared;
    }

    /** Whether the load can begin. */
    Role.Readiness readiness() {
        firstAsked = asked ? firstAsked : rnc.now();
        asked = true;
        Role.Readiness readiness = Role.Readiness.READY;
        for (int route = 0; route < peers.length; route++) {
            Peer peer = peers[route];
            if (domains.contains(Domain.of(route)) && !isUp(Domain.of(route))) {
                if (peer.reachable ? peer.attempts > START_UP_ATTEMPTS : rnc.now() - firstAsked > patience) {
                    return Role.Readiness.FAILED;
                }
                readiness = Role.Readiness.PENDING;
            } else if (peer.cleared && rnc.now() - peer.clearedAt < Math.min(SETTLE, rnc.profile.longestHold())) {
                readiness = Role.Readiness.PENDING;
            }
        }
        return readiness;
    }
}
