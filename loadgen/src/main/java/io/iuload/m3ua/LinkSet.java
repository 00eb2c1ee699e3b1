package io.iuload.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.util.Objects.requireNonNull;

import io.iuload.capture.Tap;
import io.iuload.link.Endpoint;
import io.iuload.link.Link;
import io.iuload.link.Url;
import io.iuload.profile.Network;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.NanoClock;

/**
 * All the associations of one node, as one link that carries DATA. A message goes by its SLS to one of those that reach
 * its destination, and so keeps to one association and stream until that fails.
 */
public final class LinkSet implements Link, AutoCloseable {
    /** How many peers may be connected to one listening address. */
    public static final int PEERS = 8;

    final Network network;
    final int[] local;
    final int[] remote;
    final LinkEvents events;
    final MessageWriter writer = new MessageWriter();
    final MessageWriter inbound = new MessageWriter();

    private final NanoClock clock;
    private final List<LinkSlot> slots = new ArrayList<>();

    /** Takes our own point codes, and the peer's. */
    public LinkSet(Network network, int[] local, int[] remote, NanoClock clock, LinkEvents events) {
        this.network = network;
        this.local = local.clone();
        this.remote = remote.clone();
        this.clock = clock;
        this.events = events;
    }

    /** It is given one tap for each association that the endpoint can have. */
    public void add(Url url, Endpoint endpoint, Supplier<Tap> taps) {
        for (int i = 0; i < (url.listens() ? PEERS : 1); i++) {
            slots.add(new LinkSlot(this, url, endpoint, taps.get(), clock.nanoTime()));
        }
    }

    /** What no association can take is lost, as it would be in a link that fails. */
    @Override
    public boolean offer(DirectBuffer buffer, int offset, int length) {
        int dpc = buffer.getInt(offset + Association.DPC, BIG_ENDIAN);
        int sharing = 0;
        for (int i = 0; i < slots.size(); i++) {
            sharing += slots.get(i).hasServed(dpc) ? 1 : 0;
        }
        // A link that fails keeps its turn and passes it on, so that the others' connections stay where they are.
        int turn = (buffer.getByte(offset + Association.SLS) & 0xFF) % Math.max(sharing, 1);
        for (int i = 0; i < 2 * slots.size(); i++) {
            LinkSlot slot = slots.get(i % slots.size());
            if (slot.hasServed(dpc) && turn-- <= 0 && slot.reaches(dpc)) {
                return requireNonNull(slot.asp).offer(buffer, offset);
            }
        }
        return true;
    }

    /** A peer that comes anew may be one that has restarted, and left a dead association behind. */
    void probeOthers(Asp newcomer) {
        slots.stream()
                .map(slot -> slot.asp)
                .filter(asp -> asp != null && asp != newcomer)
                .forEach(Asp::probe);
    }

    @Override
    public int poll(Receiver receiver, int limit) {
        long now = clock.nanoTime();
        int work = 0;
        Endpoint asked = null;
        for (int i = 0; i < slots.size(); i++) {
            LinkSlot slot = slots.get(i);
            // Of a listener's vacant slots only the first accepts.
            boolean mayOpen = slot.isVacant() && slot.endpoint != asked;
            asked = mayOpen ? slot.endpoint : asked;
            // The limit is for all of them, and none may starve the others.
            work += slot.poll(now, receiver, limit == 0 ? 0 : Math.max(1, limit - work), mayOpen);
        }
        return work;
    }

    @Override
    public boolean reaches(int pointCode) {
        for (int i = 0; i < slots.size(); i++) {
            if (slots.get(i).reaches(pointCode)) {
                return true;
            }
        }
        return false;
    }

    /** The layer at which the way to the peer fails, and the setting to look at; or nothing if it does not. */
    public Optional<String> diagnosis() {
        return IntStream.of(remote)
                .filter(pointCode -> !reaches(pointCode) || slots.stream().anyMatch(LinkSlot::isTroubled))
                .boxed()
                .findFirst()
                .map(pointCode -> slots.stream()
                        .collect(Collectors.toMap(
                                slot -> slot.url.text(),
                                slot -> slot,
                                (first, next) -> first.asp == null && next.asp != null ? next : first,
                                LinkedHashMap::new))
                        .values()
                        .stream()
                        .map(slot -> slot.url.text() + ": " + slot.diagnosis(pointCode))
                        .collect(Collectors.joining("; ")));
    }

    @Override
    public void close() {
        slots.forEach(LinkSlot::close);
        slots.stream().map(slot -> slot.endpoint).distinct().forEach(Endpoint::close);
    }
}
