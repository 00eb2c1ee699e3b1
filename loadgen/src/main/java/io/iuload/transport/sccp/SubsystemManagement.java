package io.iuload.transport.sccp;

import static io.iuload.transport.sccp.Addresses.MANAGEMENT_SSN;
import static io.iuload.transport.sccp.Addresses.RANAP_SSN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.iuload.profile.PointCodeFormat;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.m3ua.RouteStatus;
import io.iuload.wire.SccpMessage;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * SCCP management (Q.714, clause 5): which routes are usable, by what M3UA and the peer's management say, and the
 * answers to the peer's tests of our own subsystems.
 *
 * <pre>
 * | format | affected subsystem | affected point code, low octet first | multiplicity |
 * </pre>
 */
final class SubsystemManagement {
    private static final int ALLOWED = 1;
    private static final int PROHIBITED = 2;
    private static final int STATUS_TEST = 3;
    private static final int CONGESTED = 6;
    private static final long T_STAT_INFO_NANOS = TimeUnit.SECONDS.toNanos(5);

    /** The reasons for which a route is not usable, as flags. */
    private static final int NO_ASSOCIATION = 1;

    private static final int SCCP_UNAVAILABLE = 2;
    private static final int RANAP_PROHIBITED = 4;

    private final Route[] routes;
    private final PointCodeFormat format;
    private final SccpWriter out;
    private final SccpCounts counts;
    private final IntConsumer onUnreachable;
    private final UnsafeBuffer message = new UnsafeBuffer(new byte[Long.BYTES]);
    private final int[] obstacles;
    private final long[] nextTestNanos;
    /** Whether the gateway has said again, since the last test, that the peer's SCCP is unavailable. */
    private final boolean[] stillUnavailable;

    private boolean testing;
    private long now;

    SubsystemManagement(
            Route[] routes, PointCodeFormat format, SccpWriter out, SccpCounts counts, IntConsumer onUnreachable) {
        this.routes = routes;
        this.format = format;
        this.out = out;
        this.counts = counts;
        this.onUnreachable = onUnreachable;
        obstacles = Stream.of(routes)
                .mapToInt(route -> route.association().link().reportsRoutes() ? NO_ASSOCIATION : 0)
                .toArray();
        nextTestNanos = new long[routes.length];
        stillUnavailable = new boolean[routes.length];
    }

    boolean isReachable(int route) {
        return obstacles[route] == 0;
    }

    /** A peer that saw us go away sends nothing until it hears that our SCCP and RANAP are back. */
    void announce(int route) {
        if (routes[route].association().link().reportsRoutes()) {
            send(route, ALLOWED, MANAGEMENT_SSN, routes[route].localPointCode());
            send(route, ALLOWED, RANAP_SSN, routes[route].localPointCode());
        }
    }

    /** A signalling point that is back is taken to have all its subsystems in service (5.2.3). */
    void onRouteStatus(int route, RouteStatus status) {
        if (status == RouteStatus.AVAILABLE) {
            obstacles[route] = 0;
        } else if (status == RouteStatus.UNAVAILABLE) {
            block(route, NO_ASSOCIATION);
        } else {
            stillUnavailable[route] = true;
            note(route, SCCP_UNAVAILABLE, SccpEvent.SCCP_UNAVAILABLE);
            block(route, SCCP_UNAVAILABLE);
        }
    }

    /** Takes unit data for subsystem 1. It may come from a transfer point that the profile does not know. */
    void onMessage(M3uaSendBuffer from, int opc, int dpc, SccpMessage in) {
        if (in.dataLength() < length()) {
            return;
        }
        int kind = in.octet(in.dataOffset());
        int subsystem = in.octet(in.dataOffset() + 1);
        int affected = in.buffer().getInt(in.dataOffset() + 1, LITTLE_ENDIAN) >>> 8 & format.highest();
        boolean known = subsystem == RANAP_SSN || subsystem == MANAGEMENT_SSN;
        if (kind == STATUS_TEST && known && !from.link().isCopy()) {
            out.answer(from, dpc, opc, in, write(ALLOWED, subsystem, isOurs(affected) ? affected : dpc), length());
        }
        for (int route = 0; route < routes.length; route++) {
            if (routes[route].remotePointCode() != affected || routes[route].association() != from) {
                continue;
            }
            if (kind == ALLOWED && known) {
                // Whoever says that RANAP is in service shows that SCCP is too.
                obstacles[route] &= ~(SCCP_UNAVAILABLE | (subsystem == RANAP_SSN ? RANAP_PROHIBITED : 0));
            } else if (kind == PROHIBITED && subsystem == RANAP_SSN) {
                note(route, RANAP_PROHIBITED, SccpEvent.SUBSYSTEM_PROHIBITED);
                block(route, RANAP_PROHIBITED);
            } else if (kind == CONGESTED
                    && routes[route].localPointCode() == dpc
                    && !from.link().isCopy()) {
                counts.note(routes[route], SccpEvent.SUBSYSTEM_CONGESTED);
            }
        }
    }

    boolean isOurs(int pointCode) {
        for (Route route : routes) {
            if (route.localPointCode() == pointCode) {
                return true;
            }
        }
        return false;
    }

    private void note(int route, int obstacle, SccpEvent event) {
        if ((obstacles[route] & obstacle) == 0
                && !routes[route].association().link().isCopy()) {
            counts.note(routes[route], event);
        }
    }

    private void block(int route, int obstacle) {
        boolean wasReachable = isReachable(route);
        obstacles[route] |= obstacle;
        testing = true;
        if (wasReachable) {
            nextTestNanos[route] = now;
            onUnreachable.accept(route);
        }
    }

    void poll(long time) {
        now = time;
        if (!testing) {
            return;
        }
        testing = false;
        for (int route = 0; route < routes.length; route++) {
            if (!isReachable(route) && (obstacles[route] & NO_ASSOCIATION) == 0) {
                testing = true;
                test(route);
            }
        }
    }

    /** Not every SCCP answers a test of itself, so one that draws no new DUPU is taken to be back (5.3.4.2). */
    private void test(int route) {
        if (now - nextTestNanos[route] < 0) {
            return;
        }
        nextTestNanos[route] = now + T_STAT_INFO_NANOS;
        obstacles[route] &= stillUnavailable[route] ? ~0 : ~SCCP_UNAVAILABLE;
        stillUnavailable[route] = false;
        if (!isReachable(route)) {
            int subsystem = (obstacles[route] & SCCP_UNAVAILABLE) != 0 ? MANAGEMENT_SSN : RANAP_SSN;
            send(route, STATUS_TEST, subsystem, routes[route].remotePointCode());
        }
    }

    private void send(int route, int kind, int subsystem, int pointCode) {
        out.unitData(routes[route], MANAGEMENT_SSN, 0, write(kind, subsystem, pointCode), 0, length());
    }

    private DirectBuffer write(int kind, int subsystem, int pointCode) {
        message.putLong(0, kind | subsystem << 8 | (long) pointCode << 16, LITTLE_ENDIAN);
        return message;
    }

    private int length() {
        return 3 + format.octets();
    }
}
