package io.iuload.transport.sccp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.capture.Tap;
import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.transport.ConnectionOwners;
import io.iuload.transport.Disconnection;
import io.iuload.transport.Loss;
import io.iuload.transport.TransportUser;
import io.iuload.transport.WorkerPartition;
import io.iuload.transport.link.Link;
import io.iuload.transport.link.WorkerLinkMux;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Users of SCCP hand over PDUs of any size, whether or not there is room, on small backlogs and a link that stalls.
 * Each PDU must arrive whole, once and in order, or be counted as lost; and none may arrive after a gap.
 */
class LossTest {
    private static final Profile PROFILE = Profile.builtIn(Profile.Overrides.NONE);
    private static final Network NETWORK = PROFILE.network();
    private static final int CONNECTIONS = 40;

    private final List<SccpNode> nodes = new ArrayList<>();
    private Random random;
    private long now = 1;
    private int streams;

    /** One direction of a link, which takes only so many messages. */
    private static final class Pipe {
        final Deque<byte[]> messages = new ArrayDeque<>();
        int capacity = 8;
    }

    /** A PDU starts with the number of its stream and its place in that. A stream is one direction of a connection. */
    private final class SccpNode implements TransportUser {
        final Sccp sccp;
        final Map<Integer, int[]> sending = new TreeMap<>();
        final Map<Integer, Integer> lastHeard = new HashMap<>();
        final int[] unitData = {++streams, 0};
        long handedOver;
        long arrived;

        SccpNode(Link link, boolean isCore, WorkerPartition share) {
            M3uaSendBuffer association = new M3uaSendBuffer(link, Tap.NONE, 1 << (13 + random.nextInt(4)));
            Network.Signalling rnc = NETWORK.rncs().get(0).node();
            Route route =
                    isCore ? new Route(association, NETWORK.msc(), rnc) : new Route(association, rnc, NETWORK.msc());
            sccp = new Sccp(
                    List.of(route),
                    share.of(new Identities.Range(1, Sccp.REFERENCES)),
                    share.index(),
                    NETWORK.sccp(),
                    now);
            sccp.attach(this);
            sccp.seal(100 * CONNECTIONS);
            nodes.add(this);
        }

        void act() {
            List<Integer> open = List.copyOf(sending.keySet());
            int choice = random.nextInt(10);
            if (choice == 0) {
                UnsafeBuffer pdu = next(unitData);
                sccp.sendConnectionless(0, pdu, 0, pdu.capacity());
            } else if (choice < 3 && open.size() < CONNECTIONS) {
                int connection = sccp.allocate(0);
                UnsafeBuffer pdu = next(stream(connection));
                sccp.open(connection, pdu, 0, pdu.capacity());
            } else if (!open.isEmpty()) {
                int connection = open.get(random.nextInt(open.size()));
                if (choice == 3) {
                    sending.remove(connection);
                    sccp.release(connection);
                } else {
                    send(connection);
                }
            }
        }

        private int[] stream(int connection) {
            return sending.computeIfAbsent(connection, key -> new int[] {++streams, 0});
        }

        private void send(int connection) {
            UnsafeBuffer pdu = next(stream(connection));
            sccp.send(connection, pdu, 0, pdu.capacity());
        }

        private UnsafeBuffer next(int[] stream) {
            handedOver++;
            int length = 12 + random.nextInt(random.nextInt(4) == 0 ? 4000 : 150);
            UnsafeBuffer pdu = new UnsafeBuffer(new byte[length]);
            pdu.setMemory(0, length, (byte) length);
            pdu.putInt(0, stream[0]);
            pdu.putInt(4, ++stream[1]);
            pdu.putInt(8, length);
            return pdu;
        }

        /** Returns the place of the PDU before it in its stream. */
        private int take(DirectBuffer buffer, int offset, int length) {
            assertEquals(buffer.getInt(offset + 8), length, "a segment is missing");
            for (int i = 12; i < length; i++) {
                assertEquals((byte) length, buffer.getByte(offset + i));
            }
            arrived++;
            return Objects.requireNonNullElse(lastHeard.put(buffer.getInt(offset), buffer.getInt(offset + 4)), 0);
        }

        @Override
        public void onConnectionless(int route, DirectBuffer buffer, int offset, int length) {
            assertTrue(take(buffer, offset, length) < buffer.getInt(offset + 4), "repeated or out of order");
        }

        @Override
        public void onData(int connection, DirectBuffer buffer, int offset, int length) {
            assertEquals(buffer.getInt(offset + 4) - 1, take(buffer, offset, length), "not the next of its connection");
            stream(connection);
            if (random.nextInt(3) == 0) {
                send(connection);
            }
        }

        /** It has arrived, though this end has released its connection meanwhile. */
        @Override
        public void onStrayData(boolean isBeingReleased, DirectBuffer buffer, int offset, int length) {
            arrived++;
        }

        @Override
        public void onDisconnected(int connection, Disconnection cause) {
            sending.remove(connection);
        }

        @Override
        public void onMalformed(DirectBuffer buffer, int offset, int length) {
            throw new AssertionError("malformed");
        }
    }

    /** Give -Dseed=N to try the seeds from N on. */
    static LongStream seeds() {
        return LongStream.range(0, 60).map(seed -> seed + Long.getLong("seed", 1));
    }

    @ParameterizedTest(name = "-Dseed={0}")
    @MethodSource("seeds")
    void eachPduArrivesOnceAndInOrderOrIsCountedAsLost(long seed) {
        random = new Random(seed);
        List<Pipe> pipes = List.of(new Pipe(), new Pipe());
        int workers = 1 + (int) (seed % 3);
        Link near = link(pipes.get(0), pipes.get(1));
        WorkerLinkMux board = new WorkerLinkMux(
                near, workers, new WorkerSteering(workers, (pdu, offset, length) -> ConnectionOwners.ANY_WORKER));
        IntStream.range(0, workers)
                .forEach(i -> new SccpNode(workers == 1 ? near : board.port(i), true, new WorkerPartition(i, workers)));
        new SccpNode(link(pipes.get(1), pipes.get(0)), false, WorkerPartition.ALL);
        Runnable cycle = () -> {
            now += 1_000_000;
            if (workers > 1) {
                board.doWork();
            }
            nodes.forEach(node -> node.sccp.poll(now));
        };

        for (int i = 0; i < 1000; i++) {
            if (i % 100 == 0) {
                pipes.forEach(pipe -> pipe.capacity = random.nextInt(3) * random.nextInt(40));
            }
            nodes.forEach(SccpNode::act);
            cycle.run();
        }
        pipes.forEach(pipe -> pipe.capacity = Integer.MAX_VALUE);
        for (int i = 0; i < 600; i++) {
            now += i < 400 ? 0 : 1_000_000_000;
            cycle.run();
        }

        long sent = sum(node -> node.sccp.counts().sent());
        long lost = sum(node ->
                Stream.of(Loss.values()).mapToLong(node.sccp.counts()::lost).sum());
        assertEquals(
                List.of(sum(node -> node.handedOver), sent, sent),
                List.of(
                        sent + lost,
                        sum(node -> node.arrived),
                        sum(node -> node.sccp.counts().received())));
        assertTrue(sent > 100 && lost > 0, sent + " sent, " + lost + " lost");
    }

    @Test
    void aBacklogGrowsForWhatCannotWait() {
        Pipe pipe = new Pipe();
        pipe.capacity = 0;
        M3uaSendBuffer association = new M3uaSendBuffer(link(pipe, new Pipe()), Tap.NONE);
        int count = 100_000;
        for (int i = 0; i < count; i++) {
            association.outgoing().putInt(association.nextPayload(), i);
            assertTrue(association.send(185, 187, 0, 100));
        }
        pipe.capacity = count;
        association.flush();
        assertArrayEquals(
                IntStream.range(0, count).toArray(),
                pipe.messages.stream()
                        .mapToInt(message -> new UnsafeBuffer(message).getInt(M3uaSendBuffer.PAYLOAD))
                        .toArray());
    }

    private long sum(ToLongFunction<SccpNode> count) {
        return nodes.stream().mapToLong(count).sum();
    }

    private static Link link(Pipe out, Pipe in) {
        return new Link() {
            @Override
            public boolean offer(DirectBuffer buffer, int offset, int length) {
                byte[] message = new byte[length];
                buffer.getBytes(offset, message);
                return out.messages.size() < out.capacity && out.messages.add(message);
            }

            @Override
            public int poll(Receiver receiver, int limit) {
                int count = 0;
                for (; count < limit && !in.messages.isEmpty(); count++) {
                    byte[] message = in.messages.remove();
                    receiver.onMessage(new UnsafeBuffer(message), 0, message.length);
                }
                return count;
            }
        };
    }
}
