package io.iuload.transport.sccp;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.Objects.requireNonNull;

import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.profile.PointCodeFormat;
import io.iuload.table.Table;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.m3ua.RouteStatus;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/**
 * One node's SCCP. A connection is a row of {@link #connections()}, to which the user adds its own columns. The local
 * reference names the row and its generation, so a late message never reaches the row's next user.
 *
 * <p>Each PDU that the user hands over is queued whole and in order, or else is counted as lost, with a reason. A
 * connection that has lost one ends soon after, and the user is told. Not thread-safe.
 */
public final class Sccp implements M3uaSendBuffer.User {
    public static final int REFERENCES = (1 << 24) - 1;
    /** The longest PDU that is reassembled. */
    public static final int MAX_PDU = 1 << 16;

    private static final int POLL_LIMIT = 256;

    private final Route[] routes;
    private final M3uaSendBuffer[] associations;
    private final PointCodeFormat format;
    private final NanoClock clock;
    private final SccpMessage in = new SccpMessage();
    private final SccpCounts counts;
    private final SubsystemManagement management;
    private final Connectionless connectionless;
    private final ConnectionControl control;

    private @Nullable SccpUser user;

    /** The range is that of the local references. */
    public Sccp(List<Route> routes, Identities.Range references, Network.SccpSettings settings, NanoClock clock) {
        this.routes = routes.toArray(Route[]::new);
        this.clock = clock;
        format = settings.format();
        associations = routes.stream().map(Route::association).distinct().toArray(M3uaSendBuffer[]::new);
        counts = new SccpCounts(format);
        SccpWriter out = new SccpWriter(format);
        connectionless = new Connectionless(references, out, counts);
        management = new SubsystemManagement(this.routes, format, out, counts, this::onUnreachable);
        control = new ConnectionControl(
                this.routes, references, settings, out, counts, management::isReachable, clock.nanoTime());
        for (M3uaSendBuffer association : associations) {
            association.attach(this);
        }
    }

    public void attach(SccpUser above) {
        user = above;
        control.attach(above);
    }

    private SccpUser user() {
        return requireNonNull(user);
    }

    /** For a worker that shares its link: see {@link WorkerHandoff}. Call it before {@link #seal}. */
    public void shareWithWorkers(int self, WorkerHandoff.Owners owners) {
        control.shareWithWorkers(self, owners);
    }

    public Table connections() {
        return control.table;
    }

    public void seal(long connectionCount) {
        control.seal(connectionCount);
    }

    public int poll() {
        long now = clock.nanoTime();
        control.setTime(now);
        management.poll(now);
        int work = 0;
        for (M3uaSendBuffer association : associations) {
            work += association.poll(POLL_LIMIT);
        }
        return work + control.timers.poll(now, POLL_LIMIT);
    }

    /** Hands the link what has been sent since the last time. Call it at the end of each duty cycle. */
    public void flush() {
        for (M3uaSendBuffer association : associations) {
            association.flush();
        }
    }

    /** Tells the peer that our subsystems are in service. Call it before each Reset that starts a route. */
    public void announce(int route) {
        management.announce(route);
    }

    /** Returns null if the PDU has been queued, and otherwise why it is lost. */
    public SccpCounts.@Nullable Loss sendUnitData(int route, DirectBuffer data, int offset, int length) {
        SccpCounts.Loss loss = connectionless.send(routes[route], data, offset, length);
        if (loss == null) {
            counts.sent++;
        } else {
            counts.lose(loss, 1);
        }
        return loss;
    }

    /** A row for {@link #connect}, so that its first message can depend on it. {@link Table#NONE} if none is left. */
    public int allocate(int route) {
        return control.allocate(route);
    }

    /** Data too long for the Connection Request follows the confirmation. */
    public void connect(int connection, DirectBuffer data, int offset, int length) {
        control.connect(connection, data, offset, length);
    }

    public void send(int connection, DirectBuffer data, int offset, int length) {
        control.send(connection, data, offset, length);
    }

    /** The user hears no more of the connection. */
    public void release(int connection) {
        control.release(connection);
    }

    @Override
    public void onTransfer(M3uaSendBuffer from, int opc, int dpc, DirectBuffer buffer, int offset, int length) {
        int route = findRoute(from, opc, dpc);
        boolean sound = in.wrap(buffer, offset, length);
        int subsystem = sound && in.isConnectionless() ? Addresses.subsystem(format, buffer, in.calledAt) : 0;
        if (subsystem == Addresses.MANAGEMENT_SSN && management.isOurs(dpc)) {
            // A peer without SCCP management returns our SSA, which says nothing about RANAP there.
            if (!in.isReturned()) {
                management.onMessage(from, opc, dpc, in);
            }
        } else if (route < 0) {
            onUnknownRoute(from, opc, dpc);
        } else if (!sound) {
            user().onMalformed(buffer, offset, length);
        } else if (in.isConnectionless()) {
            connectionless.receive(route, routes[route], subsystem, in, user());
        } else {
            control.onMessage(route, in);
        }
    }

    /** It may be a mistake in the profile, or another node's message. It is not held against the peer. */
    private void onUnknownRoute(M3uaSendBuffer from, int opc, int dpc) {
        if (!from.link().isCopy()) {
            boolean forUs = management.isOurs(dpc);
            counts.noteUnknown(from.link(), forUs ? opc : dpc, forUs);
        }
    }

    @Override
    public void onRouteStatus(M3uaSendBuffer from, int remotePointCode, int localPointCode, RouteStatus status) {
        int route = findRoute(from, remotePointCode, localPointCode);
        if (route >= 0) {
            management.onRouteStatus(route, status);
        }
    }

    @Override
    public void onWorkerMessage(M3uaSendBuffer from, int opc, int dpc, DirectBuffer buffer, int offset) {
        control.onWorkerMessage(findRoute(from, opc, dpc), buffer.getLong(offset, LITTLE_ENDIAN));
    }

    @Override
    public void onMalformed(DirectBuffer buffer, int offset, int length) {
        user().onMalformed(buffer, offset, length);
    }

    private void onUnreachable(int route) {
        control.onUnreachable(route);
        user().onUnreachable(route);
    }

    private int findRoute(M3uaSendBuffer from, int opc, int dpc) {
        for (int i = 0; i < routes.length; i++) {
            Route route = routes[i];
            if (route.association() == from && route.remotePointCode() == opc && route.localPointCode() == dpc) {
                return i;
            }
        }
        return -1;
    }

    /** Whether the row is a connection that the user has not released or lost. */
    public boolean isUsers(int connection) {
        return control.isUsers(connection);
    }

    /** Whether the peer has confirmed it. */
    public boolean isOpen(int connection) {
        return control.isOpen(connection);
    }

    /** The user has stopped waiting for an answer on a connection that the peer never confirmed. */
    public void noteNotConfirmed(int connection) {
        counts.note(routes[route(connection)], SccpEvent.NOT_CONFIRMED);
    }

    public boolean isReachable(int route) {
        return management.isReachable(route);
    }

    /** Whether the message being delivered is one that another worker counts and answers. */
    public boolean isCopy(int route) {
        return routes[route].association().link().isCopy();
    }

    public boolean isShared(int route) {
        return routes[route].association().link().isShared();
    }

    /** Whether new work should wait: the link has refused messages, or many await their connection's confirmation. */
    public boolean isCongested(int route) {
        return routes[route].association().isCongested() || control.transfers.isCrowded();
    }

    /** Whether so much waits to be sent that a node which only answers should stop reading. */
    public boolean isBackedUp() {
        for (M3uaSendBuffer association : associations) {
            if (association.isBackedUp()) {
                return true;
            }
        }
        return false;
    }

    public int route(int connection) {
        return control.route(connection);
    }

    public Route routeAt(int route) {
        return routes[route];
    }

    /** The peer's point code, as the profile would write it. */
    public String describeRemote(int route) {
        return format.describe(routes[route].remotePointCode());
    }

    public int routeCount() {
        return routes.length;
    }

    /** The local reference, which unlike the row is safe to keep. */
    public int local(int connection) {
        return control.reference(connection);
    }

    /** The user's connection with that local reference, or {@link Table#NONE}. */
    public int find(int reference) {
        return control.find(reference);
    }

    /** Up to date, also with what the links have discarded. */
    public SccpCounts counts() {
        for (M3uaSendBuffer association : associations) {
            counts.lose(SccpCounts.Loss.LINK_DOWN, association.takeDiscarded());
        }
        return counts;
    }

    /** Connections, timers and segments in use. */
    public int held() {
        return control.table.size() + control.timers.size() + control.transfers.held();
    }
}
