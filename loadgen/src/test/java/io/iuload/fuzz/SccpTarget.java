package io.iuload.fuzz;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.capture.Tap;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.table.Table;
import io.iuload.transport.Disconnection;
import io.iuload.transport.Transport;
import io.iuload.transport.TransportUser;
import io.iuload.transport.link.Link;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.sccp.Route;
import io.iuload.transport.sccp.Sccp;
import io.iuload.wire.SccpMessage;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Messages from a peer to a live SCCP, between its user's requests and the passing of time. Whatever it sends must be
 * sound, its user hears only of connections that it has, and once the peer falls silent nothing is left.
 */
final class SccpTarget implements Target {
    private static final Network NETWORK =
            Profile.builtIn(Profile.Overrides.NONE).network();
    private static final Network.Signalling LOCAL = NETWORK.node(Domain.CS);
    private static final Network.Signalling REMOTE = NETWORK.rncs().get(0).node();
    private static final int CONNECTIONS = 4;

    private final SccpMessage sent = new SccpMessage();
    private final M3uaSendBuffer association = new M3uaSendBuffer(
            new Link() {
                @Override
                public boolean offer(DirectBuffer buffer, int offset, int length) {
                    int size = buffer.getChar(offset + 10, BIG_ENDIAN) - M3uaSendBuffer.LABEL;
                    assertTrue(sent.wrap(buffer, offset + M3uaSendBuffer.PAYLOAD, size), "what it sends is malformed");
                    return true;
                }

                @Override
                public int poll(Receiver receiver, int limit) {
                    return 0;
                }
            },
            Tap.NONE);
    private long now;
    private boolean delivered;

    @Override
    public boolean read(byte[] input) {
        now = 1;
        delivered = false;
        Script script = Script.of(input);
        Sccp sccp = new Sccp(
                List.of(new Route(association, LOCAL, REMOTE)),
                new Identities.Range(1, 2 * CONNECTIONS),
                0,
                NETWORK.sccp(),
                now);
        sccp.attach(new User(sccp, script.setting()));
        sccp.seal(CONNECTIONS);
        script.events().forEach(event -> {
            play(sccp, event);
            sccp.flush();
        });
        for (int i = 0; i < 20 && sccp.rowsAndTimersInUse() > 0; i++) {
            pass(sccp, 430);
        }
        assertEquals(0, sccp.rowsAndTimersInUse());
        return delivered;
    }

    private void play(Sccp sccp, Script.Event event) {
        UnsafeBuffer data = new UnsafeBuffer(event.data());
        int length = data.capacity();
        int connection = 1 + event.kind() / 8 % CONNECTIONS;
        switch (length == 0 ? 7 : event.kind() % 8) {
            case 0 -> receive(sccp, data, 1);
            case 1 -> receive(sccp, data, 130);
            case 2 -> {
                int fresh = sccp.allocate(0);
                if (fresh != Table.NONE) {
                    sccp.open(fresh, data, 0, length);
                }
            }
            case 3 -> {
                if (sccp.isUsers(connection)) {
                    sccp.send(connection, data, 0, length);
                }
            }
            case 4 -> {
                if (sccp.isUsers(connection)) {
                    sccp.release(connection);
                }
            }
            case 5 -> sccp.sendConnectionless(0, data, 0, length);
            default -> pass(sccp, 2 * event.first());
        }
    }

    private void receive(Sccp sccp, DirectBuffer message, int times) {
        for (int i = 0; i < times; i++) {
            sccp.onTransfer(association, REMOTE.pointCode(), LOCAL.pointCode(), message, 0, message.capacity());
        }
    }

    private void pass(Sccp sccp, int seconds) {
        now += TimeUnit.SECONDS.toNanos(seconds);
        sccp.poll(now);
        sccp.flush();
    }

    /** By the setting it echoes data, releases on data, or only listens. */
    private final class User implements TransportUser {
        private final Sccp sccp;
        private final int setting;

        User(Sccp sccp, int setting) {
            this.sccp = sccp;
            this.setting = setting;
        }

        @Override
        public void onConnectionless(int route, DirectBuffer buffer, int offset, int length) {
            buffer.boundsCheck(offset, length);
            delivered = true;
        }

        @Override
        public void onData(int connection, DirectBuffer buffer, int offset, int length) {
            assertTrue(sccp.isUsers(connection) && length > 0 && length <= Transport.MAX_PDU);
            onConnectionless(0, buffer, offset, length);
            if ((setting & 1) != 0) {
                sccp.send(connection, buffer, offset, length);
            }
            if ((setting & 2) != 0) {
                sccp.release(connection);
            }
        }

        @Override
        public void onDisconnected(int connection, Disconnection cause) {
            assertTrue(sccp.connections().isLive(connection));
        }
    }

    @Override
    public List<byte[]> seeds() {
        String addresses = "0443b9008e 0443bb008e";
        return List.of(
                Script.write(
                        1,
                        "02 c0de",
                        "03 beef",
                        "00 02010000aabbcc0200",
                        "00 06010000 0101 02aaaa",
                        "00 06010000 0001 01bb",
                        "00 10010000aabbcc02000000",
                        "06 ff",
                        "04 00",
                        "00 05010000aabbcc"),
                Script.write(2, "00 01112233 020206 0443b9008e 0f02dead00", "00 04010000112233 0000", "00 0f01000000"),
                Script.write(0, "02" + "ab".repeat(300), "00 03010000 0001 0f02dead00"),
                Script.write(
                        0,
                        "02 00",
                        "00 02010000aabbcc0200",
                        "01 06010000 0101 ff" + "ab".repeat(255),
                        "00 06010000 0001 01bb"),
                Script.write(
                        0,
                        "00 090003070b" + addresses + "01ff",
                        "00 098003070b 0443b900fe 0443bb008e 01ff",
                        "00 090003070b 0443b90001 0443bb0001 05028ebb0000",
                        "06 04",
                        "00 0a0403070b" + addresses + "01ff",
                        "00 13800f 0700 0a00 0d00 0000 0443b900fe 0443bb008e 0100ff"),
                Script.write(
                        0,
                        "00 11010f04080c0d" + addresses + "01aa 10048100000100",
                        "00 11010f04080c0d" + addresses + "01bb 10040000000100",
                        "05" + "cd".repeat(400)));
    }
}
