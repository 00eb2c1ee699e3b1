package io.iuload.sccp;

import static io.iuload.table.Table.NONE;
import static java.util.Objects.requireNonNull;

import io.iuload.m3ua.Association;
import io.iuload.table.Bits;
import io.iuload.table.Numbering;
import io.iuload.table.Table;
import io.iuload.table.TimerWheel;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/**
 * One node's SCCP. A connection is a row of {@link #connections()}, to which the user adds its own columns. The local
 * reference names the row and its generation, so a late message never reaches the row's next user.
 */
public final class Sccp implements Association.User {
    public static final int REFERENCES = (1 << 24) - 1;

    /** The longest PDU that is reassembled. */
    public static final int MAX_PDU = 1 << 16;

    private static final int CONNECTING = 0;
    private static final int OPEN = 1;

    /** Released by the user before the peer confirmed it. */
    private static final int ABANDONED = 2;

    private static final int RELEASING = 3;

    private static final long T_CONN_EST = TimeUnit.MINUTES.toNanos(1);
    private static final long T_REL = TimeUnit.SECONDS.toNanos(10);
    private static final long T_IAS = TimeUnit.MINUTES.toNanos(7);

    /** T(iar) as a count of T(ias), and T(int) as a count of T(rel). */
    private static final int SILENT_PERIODS = 3;

    private static final int RELEASE_ATTEMPTS = 6;

    private static final int POLL_LIMIT = 256;

    private final Table connections = new Table(Table.Reuse.OLDEST);
    private final Bits state = connections.bits(RELEASING);
    private final Bits remote = connections.bits(REFERENCES);
    private final Bits expiries = connections.bits(RELEASE_ATTEMPTS);
    private final Bits routeOf;

    private final Numbering references;
    private final TimerWheel timers;

    private final Route[] routes;
    private final Association[] associations;

    private final NanoClock clock;
    private final Transfers transfers = new Transfers(connections, this::sendSegment);
    private final Connectionless connectionless;
    private final SccpMessage in = new SccpMessage();
    private final SccpWriter out = new SccpWriter();

    private @Nullable SccpUser user;
    /** The connection that the peer is ending, which the user's own release must leave alone. */
    private int closing;

    private long now;
    private long sent;
    private long received;

    public Sccp(List<Route> routes, long firstReference, long referenceCount, NanoClock clock) {
        this.routes = routes.toArray(Route[]::new);
        this.clock = clock;
        routeOf = connections.bits(routes.size() - 1);
        connectionless = new Connectionless(this.routes, in, out);

        associations = routes.stream().map(Route::association).distinct().toArray(Association[]::new);
        references = connections.numbering(firstReference, referenceCount);
        now = clock.nanoTime();
        timers = new TimerWheel(connections, TimerWheel.COARSE, now, this::onTimer);
        for (Association association : associations) {
            association.attach(this);
        }
    }

    public void attach(SccpUser above) {
        user = above;
    }

    private SccpUser user() {
        return requireNonNull(user);
    }

    public Table connections() {
        return connections;
    }

    public void seal(long connectionCount) {
        connections.seal(connectionCount);
        transfers.seal(connectionCount);
    }

    public int poll() {
        now = clock.nanoTime();
        connectionless.poll(now);
        int work = 0;
        for (Association association : associations) {
            work += association.poll(POLL_LIMIT);
        }
        return work + timers.poll(now, POLL_LIMIT);
    }

    /** Hands the link what has been sent since the last time. Call it at the end of each duty cycle. */
    public void flush() {
        for (Association association : associations) {
            association.flush();
        }
    }

    /** Returns false if the data is too long even for segments. */
    public boolean sendUnitData(int route, DirectBuffer data, int offset, int length) {
        boolean fits = Connectionless.fits(length);
        count(fits && connectionless.send(route, data, offset, length));
        return fits;
    }

    /** A row for {@link #connect}, so that its first message can depend on it. {@link Table#NONE} if none is left. */
    public int allocate(int route) {
        int connection = connections.allocate();
        if (connection != NONE) {
            routeOf.set(connection, route);
        }
        return connection;
    }

    /** Data too long for the CR follows the confirmation. Returns false if there is no room to keep it until then. */
    public boolean connect(int connection, DirectBuffer data, int offset, int length) {
        boolean fits = length <= SccpWriter.MAX_CONNECT_DATA;
        if (!fits && !send(connection, data, offset, length)) {
            return false;
        }
        boolean accepted = out.connectionRequest(via(connection), local(connection), data, offset, fits ? length : 0);
        count(accepted && fits);
        timers.schedule(connection, now + T_CONN_EST);
        return true;
    }

    /** Returns false if the connection is not confirmed yet and there is no room to keep the data. */
    public boolean send(int connection, DirectBuffer data, int offset, int length) {
        return transfers.send(connection, state.get(connection) == OPEN, data, offset, length);
    }

    private void sendSegment(int connection, boolean more, DirectBuffer data, int offset, int length) {
        count(out.dataForm1(via(connection), remote.get(connection), local(connection), more, data, offset, length)
                && !more);
    }

    /** The user hears no more of the connection. */
    public void release(int connection) {
        if (connection == closing) {
            state.set(connection, RELEASING);
        } else if (state.get(connection) == OPEN) {
            beginRelease(connection, Reasons.USER_ORIGINATED);
        } else if (timers.isScheduled(connection)) {
            state.set(connection, ABANDONED);
        } else {
            free(connection);
        }
    }

    private void beginRelease(int connection, int cause) {
        state.set(connection, RELEASING);
        expiries.set(connection, 0);
        out.released(via(connection), remote.get(connection), local(connection), cause);
        timers.schedule(connection, now + T_REL);
    }

    @Override
    public void onTransfer(Association from, int opc, int dpc, DirectBuffer buffer, int offset, int length) {
        int route = findRoute(from, opc, dpc);
        if (route < 0 || !in.wrap(buffer, offset, length)) {
            user().onMalformed(buffer, offset, length);
            return;
        }
        if (in.isConnectionless()) {
            received += connectionless.receive(route, user()) && !from.isCopy() ? 1 : 0;
            return;
        }
        received += in.dataLength > 0 && !in.more ? 1 : 0;
        if (in.type == SccpMessage.CR) {
            onConnectionRequest(route);
        } else {
            int connection = references.row(in.destination);
            if (connection == NONE || via(connection).remotePointCode() != opc || !onConnection(connection)) {
                onStray(routes[route]);
            }
        }
    }

    private void onConnectionRequest(int route) {
        int connection = allocate(route);
        if (connection == NONE) {
            out.connectionRefused(routes[route], in.source, Reasons.NO_RESOURCES);
            return;
        }
        out.connectionConfirm(routes[route], in.source, local(connection));
        open(connection);
    }

    /** Returns false if the message does not fit the connection's state or peer. */
    private boolean onConnection(int connection) {
        int current = state.get(connection);
        boolean pending = current == CONNECTING || current == ABANDONED;
        boolean samePeer = !pending && in.source == remote.get(connection);
        if (in.type == SccpMessage.DT1 && current == OPEN) {
            onSegment(connection);
        } else if (in.type == SccpMessage.CC && current == CONNECTING) {
            open(connection);
        } else if (in.type == SccpMessage.CC && current == ABANDONED) {
            remote.set(connection, in.source);
            beginRelease(connection, Reasons.USER_ORIGINATED);
        } else if (in.type == SccpMessage.RLSD && (samePeer || pending)) {
            out.releaseComplete(via(connection), in.source, local(connection));
            disconnect(connection, false);
        } else if ((in.type == SccpMessage.CREF && pending) || in.type == SccpMessage.ERR) {
            disconnect(connection, pending);
        } else if (in.type == SccpMessage.RLC && samePeer && current == RELEASING) {
            free(connection);
        } else if (in.type == SccpMessage.IT && samePeer && current == OPEN) {
            expiries.set(connection, 0);
        } else {
            // A repeated confirmation changes nothing.
            return in.type == SccpMessage.CC && samePeer;
        }
        return true;
    }

    /** Q.714, annex B: tell the peer when it holds a connection that we do not. */
    private void onStray(Route route) {
        if (in.type == SccpMessage.RLSD) {
            out.releaseComplete(route, in.source, in.destination);
        } else if (in.type == SccpMessage.CC) {
            out.released(route, in.source, in.destination, Reasons.INCONSISTENT_DATA);
        }
        if (in.dataLength > 0 && !in.more) {
            user().onStrayData();
        }
    }

    private void open(int connection) {
        state.set(connection, OPEN);
        remote.set(connection, in.source);
        timers.schedule(connection, now + T_IAS);
        transfers.flush(connection);

        deliverAttached(connection);
    }

    private void deliverAttached(int connection) {
        if (in.dataLength > 0 && isUsers(connection)) {
            user().onData(connection, in.buffer, in.dataOffset, in.dataLength);
        }
    }

    private void onSegment(int connection) {
        expiries.set(connection, 0);
        if (!in.more && !transfers.isReassembling(connection)) {
            user().onData(connection, in.buffer, in.dataOffset, in.dataLength);
            return;
        }
        int length = transfers.add(connection, in);
        if (length < 0) {
            abort(connection, Reasons.INCONSISTENT_DATA);
        } else if (length > 0) {
            user().onData(connection, transfers.whole, 0, length);
        }
    }

    private void onTimer(int connection) {
        int count = expiries.add(connection, 1);
        if (state.get(connection) == OPEN && count < SILENT_PERIODS && user().isInUse(connection)) {
            out.inactivityTest(via(connection), remote.get(connection), local(connection));
            timers.schedule(connection, now + T_IAS);
        } else if (state.get(connection) == OPEN) {
            abort(connection, Reasons.INACTIVITY);
        } else if (state.get(connection) == RELEASING && count < RELEASE_ATTEMPTS) {
            out.released(via(connection), remote.get(connection), local(connection), Reasons.USER_ORIGINATED);
            timers.schedule(connection, now + T_REL);
        } else {
            in.dataLength = 0;
            disconnect(connection, false);
        }
    }

    private void abort(int connection, int cause) {
        beginRelease(connection, cause);
        user().onDisconnected(connection, false);
    }

    private void disconnect(int connection, boolean refused) {
        closing = connection;
        // A refusal may carry the RANAP answer, such as Relocation Failure.
        deliverAttached(connection);
        if (isUsers(connection)) {
            user().onDisconnected(connection, refused);
        }
        closing = NONE;
        free(connection);
    }

    private void free(int connection) {
        timers.cancel(connection);
        transfers.clear(connection);
        connections.free(connection);
    }

    private int findRoute(Association from, int opc, int dpc) {
        for (int i = 0; i < routes.length; i++) {
            Route route = routes[i];
            if (route.association() == from && route.remotePointCode() == opc && route.localPointCode() == dpc) {
                return i;
            }
        }
        return -1;
    }

    @Override
    public void onMalformed(DirectBuffer buffer, int offset, int length) {
        user().onMalformed(buffer, offset, length);
    }

    /** Whether the row is a connection that the user has not released or lost. */
    public boolean isUsers(int connection) {
        return connections.isLive(connection) && state.get(connection) <= OPEN;
    }

    public boolean isOpen(int connection) {
        return state.get(connection) == OPEN;
    }

    public boolean isReachable(int route) {
        return routes[route].association().reaches(routes[route].remotePointCode())
                && !connectionless.isProhibited(route);
    }

    /** Whether the message being delivered is one that another worker counts and answers. */
    public boolean isCopy(int route) {
        return routes[route].association().isCopy();
    }

    public boolean isShared(int route) {
        return routes[route].association().isShared();
    }

    /** Frees a connection that the user has released, without waiting for a peer that is gone. */
    public void forget(int connection) {
        if (connections.isLive(connection)) {
            free(connection);
        }
    }

    public boolean isCongested(int route) {
        return routes[route].association().isCongested();
    }

    /** Whether so much data waits for its connection to be confirmed that there is little room for more. */
    public boolean isCrowded() {
        return transfers.isCrowded();
    }

    public int route(int connection) {
        return routeOf.get(connection);
    }

    public int routeCount() {
        return routes.length;
    }

    /** The local reference, which unlike the row is safe to keep. */
    public int local(int connection) {
        return (int) references.of(connection);
    }

    /** The user's connection with that local reference, or {@link Table#NONE}. */
    public int find(int reference) {
        int connection = references.row(reference);
        return isUsers(connection) ? connection : NONE;
    }

    private Route via(int connection) {
        return routes[routeOf.get(connection)];
    }

    private void count(boolean pduSent) {
        sent += pduSent ? 1 : 0;
    }

    /** Whole PDUs of the user. */
    public long pdusSent() {
        return sent;
    }

    public long pdusReceived() {
        return received;
    }

    /** Connections, timers and segments in use. */
    public int held() {
        return connections.size() + timers.size() + transfers.held();
    }
}
