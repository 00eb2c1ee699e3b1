package io.iuload.transport.sccp;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.Objects.requireNonNull;

import io.iuload.metrics.Catalog;
import io.iuload.metrics.Interval;
import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.profile.PointCodeFormat;
import io.iuload.table.Table;
import io.iuload.transport.ConnectionOwners;
import io.iuload.transport.Loss;
import io.iuload.transport.Transport;
import io.iuload.transport.TransportUser;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.m3ua.RouteStatus;
import io.iuload.wire.SccpMessage;
import java.util.List;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One node's SCCP, for one worker. A connection's local reference names its row and that row's generation, so a late
 * message never reaches the row's next user.
 */
public final class Sccp implements Transport, M3uaSendBuffer.User {
    public static final int REFERENCES = (1 << 24) - 1;

    private static final int POLL_LIMIT = 256;

    private final Route[] routes;
    private final M3uaSendBuffer[] associations;
    private final PointCodeFormat format;
    private final int worker;
    private final SccpMessage in = new SccpMessage();
    private final SccpCounts counts;
    private final SubsystemManagement management;
    private final Connectionless connectionless;
    private final ConnectionControl control;

    private @Nullable TransportUser user;
    private @Nullable SccpMeter meter;

    /** The range is that of the worker's local references. */
    public Sccp(
            List<Route> routes, Identities.Range references, int worker, Network.SccpSettings settings, long nowNanos) {
        this.routes = routes.toArray(Route[]::new);
        this.worker = worker;
        format = settings.format();
        associations = routes.stream().map(Route::association).distinct().toArray(M3uaSendBuffer[]::new);
        counts = new SccpCounts(format);
        SccpWriter out = new SccpWriter(format);
        connectionless = new Connectionless(references, out, counts);
        management = new SubsystemManagement(this.routes, format, out, counts, this::onUnreachable);
        control = new ConnectionControl(
                this.routes, references, settings, out, counts, management::isReachable, nowNanos);
        for (M3uaSendBuffer association : associations) {
            association.attach(this);
        }
    }

    @Override
    public void attach(TransportUser above) {
        user = above;
        control.attach(above);
    }

    private TransportUser user() {
        return requireNonNull(user);
    }

    /** For a worker that shares its link: see {@link WorkerHandoff}. Call it before {@link #seal}. */
    void handOffBy(ConnectionOwners owners) {
        control.shareWithWorkers(worker, owners);
    }

    @Override
    public void describeTo(Catalog catalog) {
        meter = new SccpMeter(catalog);
    }

    @Override
    public void collect(Interval stats) {
        requireNonNull(meter).collect(counts(), stats);
    }

    @Override
    public Table connections() {
        return control.table;
    }

    @Override
    public void seal(long connectionCount) {
        control.seal(connectionCount);
    }

    @Override
    public int poll(long now) {
        control.setTime(now);
        management.poll(now);
        int work = 0;
        for (M3uaSendBuffer association : associations) {
            work += association.poll(POLL_LIMIT);
        }
        return work + control.timers.poll(now, POLL_LIMIT);
    }

    @Override
    public void flush() {
        for (M3uaSendBuffer association : associations) {
            association.flush();
        }
    }

    @Override
    public void announce(int route) {
        management.announce(route);
    }

    @Override
    public @Nullable Loss sendConnectionless(int route, DirectBuffer data, int offset, int length) {
        Loss loss = connectionless.send(routes[route], data, offset, length);
        if (loss == null) {
            counts.sent++;
        } else {
            counts.lose(loss, 1);
        }
        return loss;
    }

    @Override
    public int allocate(int route) {
        return control.allocate(route);
    }

    /** Data too long for the Connection Request follows the confirmation. */
    @Override
    public void open(int connection, DirectBuffer data, int offset, int length) {
        control.connect(connection, data, offset, length);
    }

    @Override
    public void send(int connection, DirectBuffer data, int offset, int length) {
        control.send(connection, data, offset, length);
    }

    @Override
    public void release(int connection) {
        control.release(connection);
    }

    @Override
    public void onTransfer(M3uaSendBuffer from, int opc, int dpc, DirectBuffer buffer, int offset, int length) {
        int route = findRoute(from, opc, dpc);
        boolean sound = in.wrap(buffer, offset, length);
        int subsystem = sound && in.isConnectionless() ? Addresses.subsystem(format, buffer, in.calledAt()) : 0;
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

    @Override
    public boolean isUsers(int connection) {
        return control.isUsers(connection);
    }

    @Override
    public boolean isConfirmed(int connection) {
        return control.isOpen(connection);
    }

    @Override
    public void noteNotConfirmed(int connection) {
        counts.note(routes[route(connection)], SccpEvent.NOT_CONFIRMED);
    }

    @Override
    public boolean isReachable(int route) {
        return management.isReachable(route);
    }

    @Override
    public boolean speaksForNode() {
        return worker == 0 || !associations[0].link().isShared();
    }

    @Override
    public void sendMalformed(int route) {
        Route via = routes[route];
        via.association().outgoing().putByte(via.association().nextPayload(), (byte) 0xFF);
        via.association().send(via.localPointCode(), via.remotePointCode(), 0, 1);
    }

    @Override
    public void report(int route, String event) {
        routes[route].association().link().report(event);
    }

    @Override
    public Optional<String> diagnosis(int route) {
        Route via = routes[route];
        return via.association()
                .link()
                .diagnosis(via.localPointCode(), via.remotePointCode())
                .or(() -> Optional.of(counts.lastReport())
                        .filter(text -> !text.isEmpty())
                        .map(text -> "SCCP: " + text));
    }

    /** Whether new work should wait: the link has refused messages, or many await their connection's confirmation. */
    @Override
    public boolean isCongested(int route) {
        return routes[route].association().isCongested() || control.transfers.isCrowded();
    }

    @Override
    public boolean isBackedUp() {
        for (M3uaSendBuffer association : associations) {
            if (association.isBackedUp()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public int route(int connection) {
        return control.route(connection);
    }

    @Override
    public String describePeer(int route) {
        return "at point code " + format.describe(routes[route].remotePointCode());
    }

    @Override
    public int routeCount() {
        return routes.length;
    }

    @Override
    public int reference(int connection) {
        return control.reference(connection);
    }

    @Override
    public int find(int reference) {
        return control.find(reference);
    }

    /** Up to date, also with what the links have discarded. */
    public SccpCounts counts() {
        for (M3uaSendBuffer association : associations) {
            counts.lose(Loss.LINK_DOWN, association.takeDiscarded());
        }
        return counts;
    }

    @Override
    public int rowsAndTimersInUse() {
        return control.table.size() + control.timers.size() + control.transfers.held();
    }
}
