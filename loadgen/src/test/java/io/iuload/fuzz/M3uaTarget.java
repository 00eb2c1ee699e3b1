package io.iuload.fuzz;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.capture.Tap;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.transport.link.Channel;
import io.iuload.transport.link.Endpoint;
import io.iuload.transport.link.Link;
import io.iuload.transport.link.LinkUrl;
import io.iuload.transport.m3ua.LinkSet;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Messages from two peers to a live set of links in each M3UA role, between our own DATA, lost associations and the
 * passing of time. Whatever it sends must be well-formed, and no longer than a peer of our own kind takes.
 */
final class M3uaTarget implements Target {
    private static final List<Network> NETWORKS = Stream.of(
                    "",
                    "m3ua: {register: false, heartbeat: 0}",
                    "msc: {routing-context: 7}, m3ua: {asp-id: 9, traffic-mode: loadshare, network-appearance: 3}",
                    "m3ua: {role: gateway}",
                    "rncs: [{routing-context: 5}], m3ua: {role: gateway}",
                    "m3ua: {role: ipsp}")
            .map(settings -> Profile.of("seed", "flows: {f: {steps: [page]}}\nnetwork: {" + settings + "}")
                    .network())
            .toList();
    private static final LinkUrl URL = LinkUrl.parse("tcp://127.0.0.1:1", false);
    private static final String DATA = "02100011 000000bb000000b9 03020000 ff000000";

    private final Link.Receiver receiver =
            (buffer, offset, length) -> this.delivered |= !M3uaSendBuffer.isRouteStatus(buffer, offset)
                    && M3uaSendBuffer.findProtocolData(buffer, offset, length) >= 0;
    private long now;
    private boolean delivered;

    /** Stands in for the transport, which hands on no message shorter than its header. */
    private static final class Peer implements Channel, Endpoint {
        private byte @Nullable [] coming;
        private State state = State.CLOSED;
        private boolean full;

        @Override
        public Channel open() {
            state = State.OPEN;
            return this;
        }

        @Override
        public State state() {
            return state;
        }

        @Override
        public String closeReason() {
            return "gone";
        }

        @Override
        public int streams() {
            return 3;
        }

        @Override
        public boolean offer(int stream, DirectBuffer buffer, int offset, int length) {
            assertTrue(stream >= 0 && stream < streams() && length <= 8192, "no peer would take it");
            assertEquals(length, buffer.getInt(offset + 4, BIG_ENDIAN));
            int at = 8;
            while (at < length) {
                int size = buffer.getChar(offset + at + 2, BIG_ENDIAN);
                assertTrue(size >= 4, "a parameter is too short");
                at += BitUtil.align(size, 4);
            }
            assertEquals(length, at, "the parameters do not fill the message");
            return !full;
        }

        @Override
        public int poll(Link.Receiver receiver, int limit) {
            byte[] message = coming;
            if (message == null || limit == 0) {
                return 0;
            }
            coming = null;
            receiver.onMessage(new UnsafeBuffer(message), 0, message.length);
            return 1;
        }

        @Override
        public void close() {
            state = State.CLOSED;
        }
    }

    @Override
    public boolean read(byte[] input) {
        now = 1;
        delivered = false;
        Script script = Script.of(input);
        Network network = NETWORKS.get(script.setting() % NETWORKS.size());
        List<Peer> peers = List.of(new Peer(), new Peer());
        try (LinkSet links = new LinkSet(
                network, network.corePointCodes(), network.rncPointCodes(), () -> now, (link, event) -> {})) {
            peers.forEach(peer -> links.add(URL, peer, () -> Tap.NONE));
            pass(links, 10);
            for (Script.Event event : script.events()) {
                play(links, peers.get(event.kind() / 8 % 2), event);
                pass(links, 1);
            }
            links.diagnosis(185, 187);
            // A link that is still up would wait, in real time, for the answer to its farewell.
            peers.forEach(Peer::close);
            pass(links, 0);
        }
        return delivered;
    }

    private void play(LinkSet links, Peer peer, Script.Event event) {
        switch (event.kind() % 8) {
            case 1 -> pass(links, 50 * event.first());
            case 2 -> peer.close();
            case 3 -> peer.full = !peer.full;
            case 4 -> {
                UnsafeBuffer ours =
                        new UnsafeBuffer(Inputs.hex("010001010000001c 02100011 000000b9000000bb 03020000 ff000000"));
                ours.putByte(M3uaSendBuffer.PAYLOAD - 1, (byte) event.first());
                links.offer(ours, 0, ours.capacity());
            }
            default -> {
                peer.coming = Arrays.copyOf(event.data(), Math.max(8, event.data().length));
                ByteBuffer.wrap(peer.coming).putInt(4, peer.coming.length);
            }
        }
    }

    private void pass(LinkSet links, long millis) {
        for (int i = 0; i < 2; i++) {
            now += TimeUnit.MILLISECONDS.toNanos(millis);
            links.poll(receiver, 8);
        }
    }

    @Override
    public List<byte[]> seeds() {
        String up = message("0304", "");
        String active = message("0403", "");
        String data = message("0101", DATA);
        String registered = "0208001c 020a0008%08x 0212000800000000 00060008%08x";
        String key = "02070014 020a000800000001 020b0008000000bb";
        String rnc = "00120008000000bb";
        return List.of(
                Script.write(
                        0,
                        up,
                        message("0902", registered.formatted(1, 33)),
                        message("0902", registered.formatted(2, 34)),
                        active,
                        data,
                        "04 01",
                        message("0201", rnc),
                        "01 20",
                        message("0202", rnc),
                        message("0204", rnc)),
                Script.write(
                        1,
                        up,
                        active,
                        data,
                        message("0001", "000d000800010002"),
                        message("0205", rnc + "0204000800000003"),
                        message("0000", "000c000800000006"),
                        "02",
                        "01 10"),
                Script.write(
                        2,
                        up,
                        active,
                        message("0101", "0200000800000003 0006000800000007" + DATA),
                        "04 02",
                        "01 40",
                        message("0306", ""),
                        message("0404", ""),
                        message("0305", "")),
                Script.write(
                        3,
                        message("0301", ""),
                        message("0901", key),
                        message("0401", "000b000800000002"),
                        data,
                        message("0203", "00120008000000b9"),
                        message("0303", "0009000601020000"),
                        message("0402", ""),
                        message("0903", "0006000800000001"),
                        message("0302", "")),
                Script.write(
                        4,
                        message("0301", "0011000800000009"),
                        message("0401", "0006000800000005"),
                        data,
                        "03",
                        "04 00"),
                Script.write(
                        5,
                        message("0301", ""),
                        up,
                        message("0000", "000c000800000003"),
                        message("0401", ""),
                        active,
                        data));
    }

    private static String message(String classAndType, String parameters) {
        return "00 0100" + classAndType + "00000000" + parameters;
    }
}
