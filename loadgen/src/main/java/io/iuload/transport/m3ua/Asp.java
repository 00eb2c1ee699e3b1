package io.iuload.transport.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.capture.Tap;
import io.iuload.profile.Network;
import io.iuload.profile.PointCodeFormat;
import io.iuload.transport.link.Channel;
import io.iuload.transport.link.Link;
import io.iuload.wire.M3ua;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;

/** M3UA on one channel, for as long as that lasts: DATA, heartbeats, and each other message to the class that knows it. */
final class Asp implements Link.Receiver {
    private static final long LEAVE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final int MISSED_BEATS = 3;

    final Channel channel;
    final AspStates states;

    private final LinkSet set;
    private final LinkSlot slot;
    private final Tap tap;
    private final Network.M3uaSettings settings;
    private final RoutingKeys keys;
    private final Destinations destinations;
    private final Management management;

    private int restarts;
    private boolean wasInService;
    private long now;
    private long lastHeard;
    private long lastBeat;

    Asp(LinkSet set, LinkSlot slot, Channel channel, Tap tap, long now) {
        this.set = set;
        this.slot = slot;
        this.channel = channel;
        this.tap = tap;
        this.now = now;
        settings = set.network.m3ua();
        boolean initiates =
                settings.role() == Network.Role.AUTO ? !slot.url.listens() : settings.role() != Network.Role.GATEWAY;
        int[] own = set.routes
                .all()
                .filter(slot::leadsTo)
                .map(set.routes::localOf)
                .distinct()
                .toArray();
        management = new Management(channel, tap, set.writer);
        keys = new RoutingKeys(set.network, set.routes, own, initiates);
        destinations = new Destinations(set, own, slot::report);
        states = new AspStates(settings, initiates, keys, management, slot::report);
        restarts = channel.restarts();
        lastHeard = now;
        lastBeat = now;
        states.start(now);
    }

    boolean reaches(int route) {
        return states.isInService() && destinations.isAvailable(set.routes.remoteOf(route)) && keys.covers(route);
    }

    /** Why a route that the link's URL allows is of no use here. */
    String diagnosis(int route) {
        if (!states.isInService() || states.isTroubled()) {
            return states.diagnosis();
        }
        PointCodeFormat format = set.network.sccp().format();
        String remote = format.describe(set.routes.remoteOf(route));
        return keys.covers(route)
                ? "point code: " + remote + " is unavailable, says the gateway; check the point codes under network"
                : "routing context: the peer is not active for the one between point codes "
                        + format.describe(set.routes.localOf(route)) + " and " + remote
                        + "; check routing-context under network";
    }

    int poll(long time, int limit) {
        now = time;
        states.poll(now);
        int count = channel.poll(this, limit);
        noticeRestart();
        management.flush();
        if (states.isInService() != wasInService) {
            onChange();
        }
        // Without room to read, silence says nothing about the peer.
        lastHeard = count > 0 || limit == 0 ? now : lastHeard;
        long beat = settings.heartbeatNanos();
        if (beat > 0 && now - Math.max(lastHeard, lastBeat) > beat) {
            lastBeat = now;
            management.send(management.begin(M3ua.BEAT).word(M3ua.HEARTBEAT_DATA, now >>> 32));
        } else if (states.isInService() && destinations.needsAudit(now)) {
            MessageWriter audit =
                    management.begin(M3ua.DAUD).word(M3ua.NETWORK_APPEARANCE, settings.networkAppearance());
            management.send(destinations.audit(keys.writeContexts(audit), now));
        }
        return count;
    }

    private void noticeRestart() {
        if (channel.restarts() != restarts) {
            restarts = channel.restarts();
            destinations.clear();
            states.start(now);
            onChange();
        }
    }

    private void onChange() {
        wasInService = states.isInService();
        keys.chooseContexts(states.isPeerActive());
        set.onRoutesChanged();
    }

    /** Gives the peer T(ack) to show that it is still there. */
    void probe() {
        if (settings.heartbeatNanos() > 0) {
            lastHeard = Math.min(lastHeard, now - MISSED_BEATS * settings.heartbeatNanos() + AspStates.T_ACK_NANOS);
            lastBeat = now;
            management.send(management.begin(M3ua.BEAT));
        }
    }

    boolean isSilent() {
        return settings.heartbeatNanos() > 0 && now - lastHeard > MISSED_BEATS * settings.heartbeatNanos();
    }

    /** Takes DATA as {@link M3uaSendBuffer} lays it out. Management has stream 0 to itself, and goes first. */
    boolean offer(int route, DirectBuffer data, int offset) {
        if (destinations.isCongested(now) || !management.flush()) {
            return false;
        }
        int parameter = offset + M3ua.HEADER;
        MessageWriter out = set.writer
                .begin(M3ua.DATA)
                .word(M3ua.NETWORK_APPEARANCE, settings.networkAppearance())
                .word(M3ua.ROUTING_CONTEXT, keys.context(route));
        int length = out.copy(data, parameter).end();
        out.buffer.putByte(
                length
                        - BitUtil.align(M3ua.length(data, parameter), 4)
                        + M3uaSendBuffer.NETWORK_INDICATOR
                        - M3ua.HEADER,
                (byte) set.network.indicator());
        int sls = data.getByte(offset + M3uaSendBuffer.SLS) & 0xFF;
        boolean sent =
                channel.offer(channel.streams() > 1 ? 1 + sls % (channel.streams() - 1) : 0, out.buffer, 0, length);
        if (sent) {
            tap.record(true, out.buffer, 0, length);
        }
        return sent;
    }

    /** Tells the peer that we are leaving, and closes the channel. */
    void leave() {
        if (channel.state() == Channel.State.OPEN && states.leave()) {
            // Closing at once could discard the farewell.
            boolean[] answered = {false};
            Link.Receiver waiter = (buffer, offset, length) ->
                    answered[0] |= length >= M3ua.HEADER && M3ua.kind(buffer, offset) == M3ua.ASPDN_ACK;
            for (long end = System.nanoTime() + LEAVE_NANOS; !answered[0] && System.nanoTime() < end; ) {
                management.flush();
                channel.poll(waiter, 64);
                LockSupport.parkNanos(100_000);
            }
        }
        channel.close();
    }

    @Override
    public void onMessage(DirectBuffer buffer, int offset, int length) {
        noticeRestart();
        tap.record(false, buffer, offset, length);
        if (length < M3ua.HEADER || buffer.getByte(offset) != 1) {
            management.sendError(M3ua.INVALID_VERSION);
            return;
        }
        int kind = M3ua.kind(buffer, offset);
        int from = offset + M3ua.HEADER;
        int end = offset + length;
        if (kind == M3ua.DATA) {
            onData(buffer, from, end);
        } else if (kind == M3ua.BEAT) {
            management.send(
                    management.begin(M3ua.BEAT_ACK).copy(buffer, M3ua.find(buffer, from, end, M3ua.HEARTBEAT_DATA)));
        } else if (kind != M3ua.BEAT_ACK) {
            onManagement(kind, buffer, from, end);
            onChange();
        }
    }

    private void onManagement(int kind, DirectBuffer buffer, int from, int end) {
        switch (kind) {
            case M3ua.ASPUP, M3ua.ASPDN, M3ua.ASPIA -> states.onRequest(kind, buffer, from, end);
            case M3ua.ASPAC -> {
                states.onRequest(kind, buffer, from, end);
                set.probeOthers(this);
            }
            case M3ua.ASPUP_ACK, M3ua.ASPDN_ACK, M3ua.ASPAC_ACK, M3ua.ASPIA_ACK -> states.onAcknowledge(kind);
            case M3ua.REG_REQ -> management.send(keys.register(set.writer, buffer, from, end));
            case M3ua.REG_RSP -> states.onRegistered(buffer, from, end);
            case M3ua.DEREG_REQ -> management.send(RoutingKeys.deregister(set.writer, buffer, from, end));
            case M3ua.DEREG_RSP -> {}
            case M3ua.ERR -> states.onError(M3ua.word(buffer, from, end, M3ua.ERROR_CODE));
            case M3ua.NTFY -> states.onNotify(M3ua.word(buffer, from, end, M3ua.STATUS));
            case M3ua.DUNA, M3ua.DAVA, M3ua.DRST, M3ua.SCON, M3ua.DUPU ->
                destinations.onState(kind, buffer, from, end, now);
            case M3ua.DAUD -> destinations.answerAudit(buffer, from, end, management);
            default ->
                management.sendError(
                        kind >>> 8 <= 4 || kind >>> 8 == 9 ? M3ua.UNSUPPORTED_TYPE : M3ua.UNSUPPORTED_CLASS);
        }
    }

    /** Passes it on with Protocol Data alone. */
    private void onData(DirectBuffer buffer, int from, int end) {
        int data = M3ua.find(buffer, from, end, M3ua.PROTOCOL_DATA);
        if (data < 0 || M3ua.length(buffer, data) <= M3uaSendBuffer.LABEL) {
            management.sendError(M3ua.MISSING_PARAMETER);
            return;
        }
        if (!states.onData()) {
            management.sendError(M3ua.UNEXPECTED_MESSAGE);
            return;
        }
        int label = data - M3ua.HEADER;
        int route = set.routes.find(
                buffer.getInt(label + M3uaSendBuffer.DPC, BIG_ENDIAN),
                buffer.getInt(label + M3uaSendBuffer.OPC, BIG_ENDIAN));
        if (route == PointCodePairs.UNKNOWN) {
            set.onUnknownSender(slot);
        }
        if (keys.learn(route, buffer, from, data) || states.isInService() != wasInService) {
            onChange();
        }
        if (buffer.getByte(label + M3uaSendBuffer.SERVICE_INDICATOR) == M3ua.SCCP) {
            set.deliver(buffer, data);
        }
    }
}
