package io.iuload.transport.m3ua;

import io.iuload.capture.Tap;
import io.iuload.profile.Domain;
import io.iuload.transport.link.Channel;
import io.iuload.transport.link.Endpoint;
import io.iuload.transport.link.LinkUrl;
import java.io.IOException;
import java.util.BitSet;
import java.util.concurrent.TimeUnit;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The place of one association: it connects or accepts, and tries again with back-off when that is lost. */
final class LinkSlot {
    private static final long FIRST_BACK_OFF = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long LONGEST_BACK_OFF = TimeUnit.SECONDS.toNanos(2);
    private static final long ACCEPT_PERIOD = TimeUnit.MILLISECONDS.toNanos(10);
    private static final long CONNECT_TIMEOUT = TimeUnit.SECONDS.toNanos(4);

    final LinkUrl url;
    final Endpoint endpoint;

    @Nullable
    Asp asp;

    private final LinkSet set;
    private final Tap tap;
    /** The routes that it has ever reached. */
    private final BitSet served = new BitSet();

    private @Nullable Channel connecting;
    private long nextAttempt;
    private long backOff = FIRST_BACK_OFF;
    private String trouble = "";

    LinkSlot(LinkSet set, LinkUrl url, Endpoint endpoint, Tap tap, long now) {
        this.set = set;
        this.url = url;
        this.endpoint = endpoint;
        this.tap = tap;
        nextAttempt = now;
    }

    /** Whether the URL's {@code rnc} and {@code domain} allow the route. */
    boolean leadsTo(int route) {
        return allows(set.routes.localOf(route)) && allows(set.routes.remoteOf(route));
    }

    private boolean allows(int pointCode) {
        int rnc = PointCodePairs.indexOf(set.network.rncPointCodes(), pointCode);
        if (rnc >= 0) {
            int id = set.network.rncs().get(rnc).id();
            return url.rncId().orElse(id) == id;
        }
        Domain domain = Domain.of(PointCodePairs.indexOf(set.network.corePointCodes(), pointCode) % Domain.COUNT);
        return url.domain().orElse(domain) == domain;
    }

    boolean reaches(int route) {
        return asp != null && asp.reaches(route) && leadsTo(route);
    }

    boolean isTroubled() {
        return asp != null && asp.states.isTroubled();
    }

    /** Whether it has ever reached the route, and so has its share of the SLS values. */
    boolean hasServed(int route) {
        if (reaches(route)) {
            served.set(route);
        }
        return served.get(route);
    }

    void report(String event) {
        set.events.onEvent(url.text(), event);
    }

    boolean isVacant() {
        return asp == null && connecting == null;
    }

    int poll(long now, int limit, boolean mayOpen) {
        Asp current = asp;
        if (current == null) {
            if (connecting != null) {
                connect(connecting, now);
            } else if (mayOpen && now - nextAttempt >= 0) {
                open(now);
            }
            return 0;
        }
        int count = current.poll(now, limit);
        backOff = current.states.isInService() ? FIRST_BACK_OFF : backOff;
        if (current.channel.state() == Channel.State.CLOSED || current.isSilent()) {
            asp = null;
            trouble = "";
            lose(
                    current.channel,
                    "lost",
                    current.isSilent() ? "no answer to heartbeats" : current.channel.closeReason(),
                    now);
            set.onRoutesChanged();
        }
        return count;
    }

    private void open(long now) {
        try {
            connecting = endpoint.open();
            nextAttempt = now + (connecting == null ? ACCEPT_PERIOD : CONNECT_TIMEOUT);
        } catch (IOException e) {
            lose(null, "not established", String.valueOf(e.getMessage()), now);
        }
    }

    private void connect(Channel channel, long now) {
        channel.poll((buffer, offset, length) -> {}, 0);
        if (channel.state() == Channel.State.OPEN) {
            connecting = null;
            asp = new Asp(set, this, channel, tap, now);
        } else if (channel.state() == Channel.State.CLOSED || now - nextAttempt >= 0) {
            connecting = null;
            lose(
                    channel,
                    "not established",
                    channel.state() == Channel.State.CLOSED ? channel.closeReason() : "no answer",
                    now);
        }
    }

    /** An attempt that fails as the one before it did is no news. */
    private void lose(@Nullable Channel channel, String what, String why, long now) {
        CloseHelper.quietClose(channel);
        if (!why.equals(trouble)) {
            report(what + ": " + why);
        }
        trouble = why;
        nextAttempt = now + (url.listens() ? ACCEPT_PERIOD : backOff);
        backOff = Math.min(2 * backOff, LONGEST_BACK_OFF);
    }

    String diagnosis(int route) {
        if (asp == null) {
            String why = !trouble.isEmpty() ? trouble : url.listens() ? "no peer connected" : "no answer";
            return "association: " + why + "; check the address and port on both ends, and that the peer is running";
        }
        return asp.diagnosis(route);
    }

    void close() {
        if (asp != null) {
            asp.leave();
        }
        CloseHelper.quietClose(connecting);
    }
}
