package io.iuload.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.capture.Tap;
import io.iuload.link.Channel;
import io.iuload.link.Link;
import io.iuload.link.Url;
import io.iuload.profile.Network;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;

/**
 * M3UA on one channel, for as long as that lasts: bringing it up as an ASP, answering as a gateway, or both as an IPSP
 * (RFC 4666, 4.3), with heartbeats.
 */
final class Asp implements Link.Receiver {
    private static final long T_ACK = TimeUnit.SECONDS.toNanos(2);
    private static final long T_LEAVE = TimeUnit.MILLISECONDS.toNanos(200);
    private static final int SERVICE_INDICATOR = 12;
    private static final int MISSED_BEATS = 3;
    private static final int AWAITS_NOTHING = -1;

    final Channel channel;
    final Destinations destinations;

    private final LinkSet set;
    private final Url url;
    private final Tap tap;
    private final Network.M3uaSettings settings;
    private final RoutingKeys keys;
    private final boolean initiates;
    private final MessageWriter out;
    private Link.Receiver user = (buffer, offset, length) -> {};
    private int awaited = AWAITS_NOTHING;
    private boolean active;

    private String trouble = "";
    private long now;
    private long lastHeard;
    private long lastRequest;

    Asp(LinkSet set, Url url, Channel channel, Tap tap, long now) {
        this.set = set;
        this.url = url;
        this.channel = channel;
        this.tap = tap;
        this.now = now;
        out = set.writer;
        settings = set.network.m3ua();
        initiates = settings.role() == Network.Role.AUTO ? !url.listens() : settings.role() != Network.Role.GATEWAY;
        keys = new RoutingKeys(set.network, set.local, initiates);
        destinations = new Destinations(set, url);

        lastHeard = now;
        lastRequest = now;
        if (initiates) {
            request(M3ua.ASPUP);
        }
    }

    boolean isActive() {
        return active && channel.state() == Channel.State.OPEN;
    }

    boolean isTroubled() {
        return !trouble.isEmpty();
    }

    /** Why it is not active, or is of no use although it is. */
    String diagnosis() {
        if (!trouble.isEmpty()) {
            return trouble;
        }
        return switch (awaited) {
            case M3ua.ASPUP -> "ASP: no answer to ASP Up; check that the peer speaks M3UA here, and network.m3ua.role";
            case M3ua.REG_REQ -> "routing context: no answer to the registration; check network.m3ua.register";
            case M3ua.ASPAC -> "ASP: no answer to ASP Active; check routing-context under network";
            default ->
                "ASP: the peer has connected but not become active; if it waits for us, set network.m3ua.role to asp";
        };
    }

    int poll(long time, Link.Receiver receiver, int limit) {
        now = time;
        if (user != receiver) {
            user = receiver;
        }
        int count = channel.poll(this, limit);
        // Without room to read, silence says nothing about the peer.
        lastHeard = count > 0 || limit == 0 ? now : lastHeard;
        long beat = settings.heartbeatNanos();
        if (awaited != AWAITS_NOTHING && now - lastRequest > T_ACK) {
            request(isTryingToRegister() ? M3ua.ASPAC : awaited);
        } else if (beat > 0 && now - Math.max(lastHeard, lastRequest) > beat) {
            lastRequest = now;
            send(out.begin(M3ua.BEAT).word(M3ua.HEARTBEAT_DATA, now >>> 32));
        } else if (active && destinations.needsAudit(now)) {
            keys.writeContexts(out.begin(M3ua.DAUD).word(M3ua.NETWORK_APPEARANCE, settings.networkAppearance()));
            send(destinations.audit(out, now));
        }
        return count;
    }

    /** Gives the peer T(ack) to show that it is still there. */
    void probe() {
        if (settings.heartbeatNanos() > 0) {
            lastHeard = Math.min(lastHeard, now - MISSED_BEATS * settings.heartbeatNanos() + T_ACK);
            lastRequest = now;
            send(out.begin(M3ua.BEAT));
        }
    }

    boolean isSilent() {
        return settings.heartbeatNanos() > 0 && now - lastHeard > MISSED_BEATS * settings.heartbeatNanos();
    }

    /** Takes DATA as {@link Association} lays it out. Management has stream 0 to itself. */
    boolean offer(DirectBuffer data, int offset) {
        int parameter = offset + M3ua.HEADER;
        int opc = data.getInt(offset + Association.OPC, BIG_ENDIAN);
        int dpc = data.getInt(offset + Association.DPC, BIG_ENDIAN);
        out.begin(M3ua.DATA)
                .word(M3ua.NETWORK_APPEARANCE, settings.networkAppearance())
                .word(M3ua.ROUTING_CONTEXT, keys.context(opc, dpc));
        int sls = data.getByte(offset + Association.SLS) & 0xFF;
        int length = out.copy(data, parameter).end();
        out.buffer.putByte(
                length - BitUtil.align(M3ua.length(data, parameter), 4) + Association.NETWORK_INDICATOR - M3ua.HEADER,
                (byte) set.network.indicator());
        return !destinations.isCongested(now)
                && send(channel.streams() > 1 ? 1 + sls % (channel.streams() - 1) : 0, length);
    }

    private void request(int kind) {
        awaited = kind;
        lastRequest = now;
        out.begin(kind);
        if (kind == M3ua.ASPUP) {
            out.word(M3ua.ASP_IDENTIFIER, settings.aspId());
        } else if (kind == M3ua.REG_REQ) {
            keys.writeNextKey(out);
        } else {
            keys.writeContexts(out.word(M3ua.TRAFFIC_MODE, settings.trafficMode()));
        }
        send(out);
    }

    /** Tells the peer that we are leaving. */
    void leave() {
        if (initiates && channel.state() == Channel.State.OPEN) {
            if (keys.hasRegistered()) {
                // A gateway may otherwise keep the routes, and send the next run's messages to nobody.
                send(out.begin(M3ua.ASPIA));
                keys.writeContexts(out.begin(M3ua.DEREG_REQ));
                send(out);
            }
            send(out.begin(M3ua.ASPDN));
            // Closing at once could discard all that.
            boolean[] answered = {false};
            Link.Receiver waiter = (buffer, offset, length) ->
                    answered[0] |= length >= M3ua.HEADER && buffer.getChar(offset + 2, BIG_ENDIAN) == M3ua.ASPDN_ACK;
            for (long end = System.nanoTime() + T_LEAVE; !answered[0] && System.nanoTime() < end; ) {
                channel.poll(waiter, 64);
                LockSupport.parkNanos(100_000);
            }
        }
        channel.close();
    }

    @Override
    public void onMessage(DirectBuffer buffer, int offset, int length) {
        tap.record(false, buffer, offset, length);
        if (length < M3ua.HEADER || buffer.getByte(offset) != 1) {
            error(M3ua.INVALID_VERSION);
            return;
        }
        int kind = buffer.getChar(offset + 2, BIG_ENDIAN);
        int from = offset + M3ua.HEADER;
        int end = offset + length;
        switch (kind) {
            case M3ua.DATA -> onData(buffer, from, end);
            case M3ua.BEAT ->
                send(out.begin(M3ua.BEAT_ACK).copy(buffer, M3ua.find(buffer, from, end, M3ua.HEARTBEAT_DATA)));
            case M3ua.BEAT_ACK, M3ua.DEREG_RSP -> {}
            case M3ua.DEREG_REQ -> send(RoutingKeys.deregister(out, buffer, from, end));
            case M3ua.ASPUP, M3ua.ASPDN, M3ua.ASPAC, M3ua.ASPIA -> onRequest(kind, buffer, from, end);
            case M3ua.ASPUP_ACK, M3ua.ASPDN_ACK, M3ua.ASPAC_ACK, M3ua.ASPIA_ACK -> onAcknowledge(kind);
            case M3ua.REG_REQ -> send(keys.register(out, buffer, from, end));
            case M3ua.REG_RSP -> onRegistered(buffer, from, end);
            case M3ua.ERR -> onError(M3ua.word(buffer, from, end, M3ua.ERROR_CODE));
            case M3ua.NTFY -> onNotify(M3ua.word(buffer, from, end, M3ua.STATUS));
            case M3ua.DUNA, M3ua.DAVA, M3ua.DRST, M3ua.SCON, M3ua.DUPU ->
                destinations.onState(kind, buffer, from, end, now);
            case M3ua.DAUD -> destinations.answerAudit(buffer, from, end, this::send);
            default -> error(kind >>> 8 <= 4 || kind >>> 8 == 9 ? M3ua.UNSUPPORTED_TYPE : M3ua.UNSUPPORTED_CLASS);
        }
    }

    /** Passes it on with Protocol Data alone. */
    private void onData(DirectBuffer buffer, int from, int end) {
        int data = M3ua.find(buffer, from, end, M3ua.PROTOCOL_DATA);
        if (data < 0 || M3ua.length(buffer, data) <= Association.PAYLOAD - M3ua.HEADER) {
            error(M3ua.MISSING_PARAMETER);
        } else if (!active && awaited != M3ua.ASPAC) {
            // DATA has streams of its own, so it may overtake the acknowledge that we await.
            error(M3ua.UNEXPECTED_MESSAGE);
        } else if (buffer.getByte(data + SERVICE_INDICATOR) == M3ua.SCCP) {
            int length = set.inbound.begin(M3ua.DATA).copy(buffer, data).end();
            user.onMessage(set.inbound.buffer, 0, length);
        }
    }

    private void onRequest(int kind, DirectBuffer buffer, int from, int end) {
        int contexts = M3ua.find(buffer, from, end, M3ua.ROUTING_CONTEXT);
        if (kind == M3ua.ASPAC && !keys.accept(buffer, contexts)) {
            trouble = "routing context: the peer asked for one that is not under network";
            send(out.begin(M3ua.ERR)
                    .word(M3ua.ERROR_CODE, M3ua.INVALID_ROUTING_CONTEXT)
                    .copy(buffer, contexts));
            return;
        }
        boolean maintenance = kind == M3ua.ASPUP || kind == M3ua.ASPDN;
        out.begin(kind + (maintenance ? M3ua.ASPUP_ACK - M3ua.ASPUP : M3ua.ASPAC_ACK - M3ua.ASPAC));
        send(out.copy(buffer, M3ua.find(buffer, from, end, M3ua.TRAFFIC_MODE)).copy(buffer, contexts));
        if (kind != M3ua.ASPDN) {
            send(out.begin(M3ua.NTFY)
                    .word(M3ua.STATUS, kind == M3ua.ASPAC ? M3ua.AS_ACTIVE : M3ua.AS_INACTIVE)
                    .copy(buffer, contexts));
        }
        if (kind == M3ua.ASPAC) {
            destinations.narrowTo(keys::isActivated);
            set.probeOthers(this);
        }
        if (!initiates || kind != M3ua.ASPUP) {
            setActive(kind == M3ua.ASPAC, "the peer is inactive");
        }
    }

    private void onAcknowledge(int kind) {
        if (kind == M3ua.ASPUP_ACK && awaited == M3ua.ASPUP) {
            boolean registers = settings.register() == Network.Registration.TRUE
                    || (settings.register() == Network.Registration.AUTO && !keys.hasContexts());
            request(registers ? M3ua.REG_REQ : M3ua.ASPAC);
        } else if (kind == M3ua.ASPAC_ACK && awaited == M3ua.ASPAC) {
            awaited = AWAITS_NOTHING;
            setActive(true, "");
        } else if (initiates && (kind == M3ua.ASPDN_ACK || kind == M3ua.ASPIA_ACK)) {
            // Unasked, it means that the gateway has taken us out. We try again after T(ack).
            setActive(false, "taken out of service by the peer");
            awaited = kind == M3ua.ASPDN_ACK ? M3ua.ASPUP : M3ua.ASPAC;
            lastRequest = now;
        }
    }

    private void onRegistered(DirectBuffer buffer, int from, int end) {
        if (awaited != M3ua.REG_REQ) {
            return;
        }
        long status = keys.onResult(buffer, from, end);
        if (status == 0) {
            request(keys.hasNextKey() ? M3ua.REG_REQ : M3ua.ASPAC);
        } else if (isTryingToRegister()) {
            request(M3ua.ASPAC);
        } else {
            report("routing context: the peer refused to register a point code of ours (status " + status
                    + "); check the point codes and routing-context under network");
        }
    }

    /** A peer that does not take registrations may well know us already. */
    private boolean isTryingToRegister() {
        return awaited == M3ua.REG_REQ && settings.register() == Network.Registration.AUTO;
    }

    private void onError(long code) {
        if (isTryingToRegister()) {
            request(M3ua.ASPAC);
        } else if (code == M3ua.UNEXPECTED_MESSAGE && active && initiates) {
            // SCTP can restart under us, and the peer then no longer knows this ASP.
            setActive(false, "the peer has restarted");
            request(M3ua.ASPUP);
        } else {
            boolean aboutContext = code == M3ua.INVALID_ROUTING_CONTEXT
                    || code == M3ua.INVALID_ROUTING_CONTEXT + 1
                    || awaited == M3ua.REG_REQ;
            report((aboutContext ? "routing context" : "ASP") + ": the peer reports an error: " + M3ua.explain(code));
        }
    }

    private void onNotify(long status) {
        if (initiates && status == M3ua.ALTERNATE_ASP_ACTIVE) {
            setActive(false, "standing by for another ASP");
        } else if (initiates && status == M3ua.AS_PENDING && !active && awaited == AWAITS_NOTHING) {
            request(M3ua.ASPAC);
        }
    }

    private void setActive(boolean value, String otherwise) {
        if (value != active) {
            active = value;
            trouble = "";
            set.events.onEvent(url.text(), value ? "active" : "inactive: " + otherwise);
        }
    }

    private void report(String problem) {
        if (!problem.equals(trouble)) {
            trouble = problem;
            set.events.onEvent(url.text(), problem);
        }
    }

    private void error(int code) {
        send(out.begin(M3ua.ERR).word(M3ua.ERROR_CODE, code));
    }

    /** Management that a full channel refuses is lost, and its timer repeats it. */
    private void send(MessageWriter message) {
        send(0, message.end());
    }

    private boolean send(int stream, int length) {
        boolean sent = channel.offer(stream, out.buffer, 0, length);
        if (sent) {
            tap.record(true, out.buffer, 0, length);
        }
        return sent;
    }
}
