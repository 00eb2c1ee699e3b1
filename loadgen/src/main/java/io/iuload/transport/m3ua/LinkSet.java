package io.iuload.transport.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.capture.Tap;
import io.iuload.profile.Network;
import io.iuload.transport.link.Endpoint;
import io.iuload.transport.link.Link;
import io.iuload.transport.link.LinkUrl;
import io.iuload.wire.M3ua;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.NanoClock;
import org.jspecify.annotations.Nullable;

/**
 * All the associations of one node, as one link that carries DATA. A message goes by its SLS to one of those that reach
 * its destination, and so keeps to one association and stream until that fails.
 *
 * <p>Each change of a {@link RouteStatus} is delivered in its place among the messages, so a user on another thread
 * never hears an answer before it hears that the route is back. A new receiver is first told which routes are available.
 */
public final class LinkSet implements Link, AutoCloseable {
    /** How many peers may be connected to one listening address. */
    public static final int PEERS = 8;

    /** What stands in the place of a link's URL, for an event that SCCP or RANAP reports. */
    private static final String UPPER_LAYERS = "signalling";

    final Network network;
    final PointCodePairs routes;
    final LinkEvents events;
    final MessageWriter writer = new MessageWriter();

    private final MessageWriter inbound = new MessageWriter();
    private final NanoClock clock;
    private final List<LinkSlot> slots = new ArrayList<>();
    /** By route, and then by SLS. */
    private final @Nullable Asp[] carriers;
    /** The routes that the receiver knows to be available. */
    private final BitSet available = new BitSet();

    private Receiver receiver = (buffer, offset, length) -> {};
    /** Where the last message from outside the profile's point codes came in. An answer to it goes out there. */
    private @Nullable LinkSlot unknownSender;

    private long discarded;

    /** Takes our own point codes, and the peer's. */
    public LinkSet(Network network, int[] local, int[] remote, NanoClock clock, LinkEvents events) {
        this.network = network;
        this.clock = clock;
        this.events = events;
        routes = new PointCodePairs(local, remote);
        carriers = new Asp[routes.count() * M3uaSendBuffer.SLS_VALUES];
    }

    /** It is given one tap for each association that the endpoint can have. */
    public void add(LinkUrl url, Endpoint endpoint, Supplier<Tap> taps) {
        for (int i = 0; i < (url.listens() ? PEERS : 1); i++) {
            slots.add(new LinkSlot(this, url, endpoint, taps.get(), clock.nanoTime()));
        }
    }

    /** What no association can take is discarded and counted, so that it does not hold up the other routes. */
    @Override
    public boolean offer(DirectBuffer buffer, int offset, int length) {
        int route = routes.find(
                buffer.getInt(offset + M3uaSendBuffer.OPC, BIG_ENDIAN),
                buffer.getInt(offset + M3uaSendBuffer.DPC, BIG_ENDIAN));
        Asp carrier;
        if (route != PointCodePairs.UNKNOWN) {
            carrier = carriers[
                    route * M3uaSendBuffer.SLS_VALUES
                            + (buffer.getByte(offset + M3uaSendBuffer.SLS) & (M3uaSendBuffer.SLS_VALUES - 1))];
        } else {
            carrier = unknownSender == null ? null : unknownSender.asp;
        }
        if (carrier == null) {
            discarded++;
            return true;
        }
        return carrier.offer(route, buffer, offset);
    }

    @Override
    public int poll(Receiver to, int limit) {
        if (receiver != to) {
            receiver = to;
            available.clear();
            onRoutesChanged();
        }
        long now = clock.nanoTime();
        int work = 0;
        Endpoint asked = null;
        for (int i = 0; i < slots.size(); i++) {
            LinkSlot slot = slots.get(i);
            // Of a listener's vacant slots only the first accepts.
            boolean mayOpen = slot.isVacant() && slot.endpoint != asked;
            asked = mayOpen ? slot.endpoint : asked;
            // The limit is for all of them, and none may starve the others.
            work += slot.poll(now, limit == 0 ? 0 : Math.max(1, limit - work), mayOpen);
        }
        return work;
    }

    /** Takes the place of the Protocol Data in a DATA message of the peer's. */
    void deliver(DirectBuffer buffer, int protocolData) {
        int length = inbound.begin(M3ua.DATA).copy(buffer, protocolData).end();
        receiver.onMessage(inbound.buffer, 0, length);
    }

    void onUnknownSender(LinkSlot slot) {
        unknownSender = slot;
    }

    void onRoutesChanged() {
        routes.all().forEach(this::shareLoad);
        for (int route = 0; route < routes.count(); route++) {
            if (reaches(route) != available.get(route)) {
                available.flip(route);
                indicate(route, reaches(route) ? RouteStatus.AVAILABLE : RouteStatus.UNAVAILABLE);
            }
        }
    }

    /** An association that fails keeps its turn and passes it on, so that the others' connections stay where they are. */
    private void shareLoad(int route) {
        List<LinkSlot> sharing =
                slots.stream().filter(slot -> slot.hasServed(route)).toList();
        List<@Nullable Asp> usable = new ArrayList<>();
        sharing.forEach(slot -> usable.add(slot.reaches(route) ? slot.asp : null));
        for (int sls = 0; sls < M3uaSendBuffer.SLS_VALUES; sls++) {
            Asp carrier = null;
            for (int turn = 0; turn < usable.size() && carrier == null; turn++) {
                carrier = usable.get((sls + turn) % usable.size());
            }
            carriers[route * M3uaSendBuffer.SLS_VALUES + sls] = carrier;
        }
    }

    void onSccpUnavailable(int pointCode) {
        routes.all()
                .filter(route -> routes.remoteOf(route) == pointCode)
                .forEach(route -> indicate(route, RouteStatus.SCCP_UNAVAILABLE));
    }

    private void indicate(int route, RouteStatus status) {
        int length = M3uaSendBuffer.writeStatus(inbound.buffer, routes.localOf(route), routes.remoteOf(route), status);
        receiver.onMessage(inbound.buffer, 0, length);
    }

    /** A peer that comes anew may be one that has restarted, and left a dead association behind. */
    void probeOthers(Asp newcomer) {
        slots.stream()
                .map(slot -> slot.asp)
                .filter(asp -> asp != null && asp != newcomer)
                .forEach(Asp::probe);
    }

    private boolean reaches(int route) {
        return carriers[route * M3uaSendBuffer.SLS_VALUES] != null;
    }

    @Override
    public boolean reportsRoutes() {
        return true;
    }

    @Override
    public long discarded() {
        return discarded;
    }

    /** Safe from any thread. */
    @Override
    public void report(String event) {

        events.onEvent(UPPER_LAYERS, event);
    }

    @Override
    public Optional<String> diagnosis(int localPointCode, int remotePointCode) {
        int route = routes.find(localPointCode, remotePointCode);
        List<LinkSlot> leading =
                slots.stream().filter(slot -> slot.leadsTo(route)).toList();
        if (leading.isEmpty()) {
            return Optional.of("association: no link leads there; check rnc= and domain= in the links' URLs");
        }
        // Of a listener's slots, one that has a peer has the most to tell.
        Map<String, LinkSlot> byUrl = new LinkedHashMap<>();
        leading.stream()
                .filter(slot -> !reaches(route) || slot.isTroubled())
                .forEach(slot -> byUrl.merge(
                        slot.url.text(), slot, (first, next) -> first.asp == null && next.asp != null ? next : first));
        return byUrl.values().stream()
                .map(slot -> slot.url.text() + ": " + slot.diagnosis(route))
                .reduce((first, next) -> first + "; " + next);
    }

    @Override
    public void close() {
        slots.forEach(LinkSlot::close);
        slots.stream().map(slot -> slot.endpoint).distinct().forEach(Endpoint::close);
    }
}
