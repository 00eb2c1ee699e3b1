package io.iuload.transport.sccp;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.table.Bits;
import io.iuload.table.Numbering;
import io.iuload.table.Table;
import io.iuload.table.TimerWheel;
import io.iuload.transport.ConnectionOwners;
import io.iuload.transport.Loss;
import io.iuload.transport.TransportUser;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.wire.SccpMessage;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Protocol class 2 (Q.714, clause 3 and annex B): the state and the one timer of each connection.
 *
 * <p>A PDU is taken whole or not at all. After one that is not, nothing more is sent on its connection, and the next
 * poll ends that. So the peer never sees a gap, and the user is never called back while it is sending.
 */
final class ConnectionControl {
    private static final int CONNECTING = 0;
    private static final int OPEN = 1;
    /** Released by the user before the peer confirmed it. */
    private static final int ABANDONED = 2;

    private static final int RELEASING = 3;
    /** Another worker has adopted it. */
    private static final int PASSED_ON = 4;

    /** The release, refusal and error causes that we send (Q.713, 3.11, 3.15 and 3.14). */
    private static final int USER_ORIGINATED = 0x03;

    private static final int INCONSISTENT_DATA = 0x05;
    private static final int INACTIVITY = 0x0D;
    private static final int NETWORK_CONGESTION = 0x0B;
    private static final int NO_RESOURCES = 0x07;
    private static final int UNASSIGNED_REFERENCE = 0;
    private static final int INCONSISTENT_REFERENCE = 1;
    private static final int POINT_CODE_MISMATCH = 2;

    private static final long T_CONN_EST_NANOS = TimeUnit.MINUTES.toNanos(1);
    private static final long T_REL_NANOS = TimeUnit.SECONDS.toNanos(10);
    /** T(int) as a count of T(rel). */
    private static final int RELEASE_ATTEMPTS = 6;

    final Table table = new Table(Table.Reuse.OLDEST);
    final Transfers transfers = new Transfers(table, this::sendSegment);
    final TimerWheel timers;

    private final Bits state = table.bits(PASSED_ON);
    private final Bits remote = table.bits(Sccp.REFERENCES);
    private final Bits hasLostPdu = table.bits(1);
    /** Of T(ias) since the peer was last heard, or of T(rel). */
    private final Bits expiries;

    private final Bits routeOf;
    private final Numbering references;
    private final Route[] routes;
    private final SccpWriter out;
    private final SccpCounts counts;
    private final IntPredicate reachable;
    private final long tiasNanos;
    /** The peer may have been heard just before the first of them ended, so it is one more than fit in T(iar). */
    private final int silentPeriods;

    private @Nullable TransportUser user;
    private @Nullable WorkerHandoff handoff;
    /** The connection that is ending against the user's will, which the user's own release must leave alone. */
    private int closing;

    private long now;

    ConnectionControl(
            Route[] routes,
            Identities.Range range,
            Network.SccpSettings settings,
            SccpWriter out,
            SccpCounts counts,
            IntPredicate reachable,
            long now) {
        this.routes = routes;
        this.out = out;
        this.counts = counts;
        this.reachable = reachable;
        this.now = now;
        tiasNanos = settings.tiasNanos();
        silentPeriods = (int) Math.min((settings.tiarNanos() - 1) / tiasNanos + 2, 1 << 30);
        expiries = table.bits(Math.max(silentPeriods, RELEASE_ATTEMPTS));
        routeOf = table.bits(routes.length - 1);
        references = table.numbering(range.first(), range.count());
        timers = new TimerWheel(table, TimerWheel.COARSE, now, this::onTimer);
    }

    void attach(TransportUser above) {
        user = above;
    }

    private TransportUser user() {
        return requireNonNull(user);
    }

    void shareWithWorkers(int self, ConnectionOwners owners) {
        handoff = new WorkerHandoff(table, self, owners, out);
    }

    void seal(long count) {
        table.seal(count);
        transfers.seal(count);
        if (handoff != null) {
            handoff.seal();
        }
    }

    void setTime(long time) {
        now = time;
    }

    int allocate(int route) {
        int connection = table.allocate();
        if (connection != NONE) {
            routeOf.set(connection, route);
        }
        return connection;
    }

    void connect(int connection, DirectBuffer data, int offset, int length) {
        boolean fits = length <= SccpWriter.MAX_CONNECT_DATA;
        if (!reachable.test(route(connection))) {
            lose(connection, Loss.LINK_DOWN, 1);
        } else if (!via(connection).association().reserve(M3uaSendBuffer.LONGEST_MESSAGE)
                || (!fits && !transfers.keep(connection, data, offset, length))) {
            lose(connection, Loss.LINK_FULL, 1);
        } else {
            out.connectionRequest(via(connection), wireReference(connection), data, offset, fits ? length : 0);
            counts.sent += fits ? 1 : 0;
            timers.schedule(connection, now + T_CONN_EST_NANOS);
        }
    }

    void send(int connection, DirectBuffer data, int offset, int length) {
        int current = state.get(connection);
        boolean inOrder = hasLostPdu.get(connection) == 0;
        if (current > OPEN) {
            counts.lose(Loss.CONNECTION_ENDED, 1);
        } else if (current == OPEN
                && inOrder
                && via(connection).association().reserve(Transfers.backlogBytes(length))) {
            transfers.send(connection, data, offset, length);
        } else if (current == OPEN || !inOrder || !transfers.keep(connection, data, offset, length)) {
            lose(connection, Loss.LINK_FULL, 1);
        }
    }

    private void sendSegment(int connection, boolean more, DirectBuffer data, int offset, int length) {
        out.dataForm1(via(connection), remote.get(connection), wireReference(connection), more, data, offset, length);
        counts.sent += more ? 0 : 1;
    }

    private void lose(int connection, Loss reason, int pdus) {
        counts.lose(reason, pdus);
        hasLostPdu.set(connection, 1);
        timers.schedule(connection, now);
    }

    void release(int connection) {
        if (state.get(connection) > OPEN) {
            return;
        }
        if (connection == closing) {
            state.set(connection, RELEASING);
        } else if (state.get(connection) == OPEN) {
            beginRelease(connection, USER_ORIGINATED);
        } else if (timers.isScheduled(connection)) {
            state.set(connection, ABANDONED);
            counts.lose(Loss.CONNECTION_ENDED, transfers.dropKept(connection));
        } else {
            free(connection);
        }
    }

    /** A Released message that the backlog has no room for is sent again by its timer. */
    private void beginRelease(int connection, int cause) {
        state.set(connection, RELEASING);
        expiries.set(connection, 0);
        out.released(via(connection), remote.get(connection), wireReference(connection), cause);
        timers.schedule(connection, now + T_REL_NANOS);
    }

    void onMessage(int route, SccpMessage in) {
        int connection = in.type() == SccpMessage.CR ? NONE : references.row(in.destination());
        WorkerHandoff shared = handoff;
        if (shared != null && in.type() != SccpMessage.CR) {
            connection = connection == NONE ? shared.findAdopted(in.destination()) : connection;
            if (state.get(connection) == PASSED_ON && shared.forward(routes[route], connection, in)) {
                return;
            }
        }
        counts.received += in.dataLength() > 0 && !in.hasMore() ? 1 : 0;
        if (in.type() == SccpMessage.CR) {
            onConnectionRequest(route, in);
        } else if (connection == NONE) {
            onUnassigned(routes[route], in);
        } else if (via(connection).remotePointCode() != routes[route].remotePointCode()) {
            onMismatch(routes[route], in, POINT_CODE_MISMATCH);
            onStray(false, in);
        } else if (!onConnection(connection, in)) {
            onMismatch(routes[route], in, INCONSISTENT_REFERENCE);
            onStray(state.get(connection) == RELEASING, in);
        }
    }

    private void onConnectionRequest(int route, SccpMessage in) {
        int connection = allocate(route);
        if (connection == NONE) {
            counts.refusedForRoom++;
            out.connectionRefused(routes[route], in.source(), NO_RESOURCES);
            return;
        }
        if (!out.connectionConfirm(routes[route], in.source(), wireReference(connection))) {
            hasLostPdu.set(connection, 1);
        }
        if (handoff != null && in.dataLength() == 0) {
            handoff.onEmptyRequest(connection);
        }
        open(connection, in.source());
        deliverAttached(connection, in);
    }

    /** Returns false if the message does not fit the connection's state or peer. */
    private boolean onConnection(int connection, SccpMessage in) {
        int current = state.get(connection);
        boolean pending = current == CONNECTING || current == ABANDONED;
        boolean samePeer = !pending && in.source() == remote.get(connection);
        if (in.type() == SccpMessage.DT1 && current == OPEN) {
            onSegment(connection, in);
        } else if (in.type() == SccpMessage.CC && current == CONNECTING) {
            open(connection, in.source());
            sendKept(connection);
            deliverAttached(connection, in);
        } else if (in.type() == SccpMessage.CC && current == ABANDONED) {
            remote.set(connection, in.source());
            beginRelease(connection, USER_ORIGINATED);
        } else if (in.type() == SccpMessage.RLSD && (samePeer || pending)) {
            out.releaseComplete(via(connection), in.source(), wireReference(connection));
            disconnect(connection, SccpEvent.release(in.cause()), in);
        } else if (in.type() == SccpMessage.CREF && pending) {
            disconnect(connection, SccpEvent.refusal(in.cause()), in);
        } else if (in.type() == SccpMessage.ERR) {
            disconnect(connection, SccpEvent.error(in.cause()), in);
        } else if (in.type() == SccpMessage.RLC && samePeer && current == RELEASING) {
            free(connection);
        } else if (in.type() == SccpMessage.IT && current == OPEN) {
            onInactivityTest(connection, in);
        } else {
            // A repeated confirmation changes nothing.
            return in.type() == SccpMessage.CC && samePeer;
        }
        return true;
    }

    /** One with another source shows two connections that are both in doubt, and both are released. */
    private void onInactivityTest(int connection, SccpMessage in) {
        if (in.source() == remote.get(connection)) {
            expiries.set(connection, 0);
        } else {
            out.released(via(connection), in.source(), in.destination(), INCONSISTENT_DATA);
            abort(connection, INCONSISTENT_DATA, SccpEvent.INCONSISTENT);
        }
    }

    /** Table B.2: the peer is told when it holds a connection that we do not. */
    private void onUnassigned(Route route, SccpMessage in) {
        if (in.type() == SccpMessage.RLSD) {
            out.releaseComplete(route, in.source(), in.destination());
        } else if (in.type() == SccpMessage.CC || in.type() == SccpMessage.IT) {
            out.error(route, in.source(), UNASSIGNED_REFERENCE);
        }
        onStray(false, in);
    }

    private void onMismatch(Route route, SccpMessage in, int cause) {
        if (in.type() == SccpMessage.RLSD || in.type() == SccpMessage.CC) {
            out.error(route, in.source(), cause);
        }
    }

    private void onStray(boolean isBeingReleased, SccpMessage in) {
        if (in.dataLength() > 0 && !in.hasMore()) {
            user().onStrayData(isBeingReleased, in.buffer(), in.dataOffset(), in.dataLength());
        }
    }

    private void open(int connection, int remoteReference) {
        state.set(connection, OPEN);
        remote.set(connection, remoteReference);
        timers.schedule(connection, hasLostPdu.get(connection) == 0 ? now + tiasNanos : now);
    }

    private void sendKept(int connection) {
        int bytes = transfers.keptBytes(connection);
        if (bytes > 0 && via(connection).association().reserve(bytes)) {
            transfers.flush(connection);
            user().onWaitingDataSent(connection);
        } else if (bytes > 0) {
            lose(connection, Loss.LINK_FULL, transfers.dropKept(connection));
        }
    }

    private void deliverAttached(int connection, SccpMessage in) {
        if (in.dataLength() > 0 && isUsers(connection)) {
            user().onData(connection, in.buffer(), in.dataOffset(), in.dataLength());
        }
    }

    private void onSegment(int connection, SccpMessage in) {
        expiries.set(connection, 0);
        if (!in.hasMore() && !transfers.isReassembling(connection)) {
            deliver(connection, in.buffer(), in.dataOffset(), in.dataLength());
            return;
        }
        int length = transfers.add(connection, in);
        if (length < 0) {
            abort(connection, INCONSISTENT_DATA, SccpEvent.INCONSISTENT);
        } else if (length > 0) {
            deliver(connection, transfers.whole, 0, length);
        }
    }

    private void deliver(int connection, DirectBuffer pdu, int offset, int length) {
        if (handoff != null
                && handoff.passesOn(
                        via(connection),
                        connection,
                        reference(connection),
                        remote.get(connection),
                        pdu,
                        offset,
                        length)) {
            state.set(connection, PASSED_ON);
            timers.cancel(connection);
            // The adopter counts it.
            counts.received--;
        } else {
            user().onData(connection, pdu, offset, length);
        }
    }

    void onWorkerMessage(int route, long message) {
        WorkerHandoff shared = requireNonNull(handoff);
        int local = WorkerHandoff.localReference(message);
        int connection = WorkerHandoff.asksToAdopt(message) ? allocate(route) : references.row(local);
        if (!WorkerHandoff.asksToAdopt(message)) {
            if (state.get(connection) == PASSED_ON) {
                free(connection);
            }
        } else if (connection != NONE) {
            shared.adopt(connection, message);
            open(connection, WorkerHandoff.remoteReference(message));
        } else {
            counts.refusedForRoom++;
            out.released(routes[route], WorkerHandoff.remoteReference(message), local, NETWORK_CONGESTION);
            shared.decline(routes[route], message);
        }
    }

    private void onTimer(int connection) {
        int count = expiries.add(connection, 1);
        int current = state.get(connection);
        SccpEvent afterLoss = reachable.test(route(connection)) ? SccpEvent.LINK_FULL : SccpEvent.LINK_DOWN;
        if (current == OPEN && hasLostPdu.get(connection) != 0) {
            abort(connection, NETWORK_CONGESTION, afterLoss);
        } else if (current == OPEN && count < silentPeriods && user().isInUse(connection)) {
            out.inactivityTest(via(connection), remote.get(connection), wireReference(connection));
            timers.schedule(connection, now + tiasNanos);
        } else if (current == OPEN) {
            abort(connection, INACTIVITY, SccpEvent.INACTIVE);
        } else if (current == RELEASING && count < RELEASE_ATTEMPTS) {
            out.released(via(connection), remote.get(connection), wireReference(connection), USER_ORIGINATED);
            timers.schedule(connection, now + T_REL_NANOS);
        } else {
            disconnect(connection, hasLostPdu.get(connection) != 0 ? afterLoss : SccpEvent.NOT_CONFIRMED, null);
        }
    }

    /** The peer has forgotten them, or will be told to by a Reset. */
    void onUnreachable(int route) {
        for (int row = 1; row <= table.capacity() && table.size() > 0; row++) {
            if (table.isLive(row) && route(row) == route) {
                disconnect(row, SccpEvent.LINK_DOWN, null);
            }
        }
    }

    private void abort(int connection, int releaseCause, SccpEvent event) {
        beginRelease(connection, releaseCause);
        tellUser(connection, event);
    }

    /** A refusal or release may carry the RANAP answer, such as Relocation Failure, which goes first. */
    private void disconnect(int connection, SccpEvent event, @Nullable SccpMessage last) {
        closing = connection;
        if (last != null) {
            deliverAttached(connection, last);
        }
        if (isUsers(connection)) {
            state.set(connection, RELEASING);
            tellUser(connection, event);
        }
        closing = NONE;
        free(connection);
    }

    private void tellUser(int connection, SccpEvent event) {
        if (event.kind() == SccpEvent.Kind.REFUSED || user().isInUse(connection)) {
            counts.note(via(connection), event);
        }
        user().onDisconnected(connection, event.disconnection());
    }

    private void free(int connection) {
        timers.cancel(connection);
        counts.lose(Loss.CONNECTION_ENDED, transfers.dropKept(connection));
        transfers.dropPartial(connection);
        if (handoff != null) {
            handoff.onFree(via(connection), connection);
        }
        table.free(connection);
    }

    boolean isUsers(int connection) {
        return table.isLive(connection) && state.get(connection) <= OPEN;
    }

    boolean isOpen(int connection) {
        return state.get(connection) == OPEN;
    }

    int route(int connection) {
        return routeOf.get(connection);
    }

    int reference(int connection) {
        return (int) references.of(connection);
    }

    int find(int reference) {
        int connection = references.row(reference);
        return isUsers(connection) ? connection : NONE;
    }

    private int wireReference(int connection) {
        int borrowed = handoff == null ? 0 : handoff.borrowedReference(connection);
        return borrowed != 0 ? borrowed : reference(connection);
    }

    private Route via(int connection) {
        return routes[routeOf.get(connection)];
    }
}
