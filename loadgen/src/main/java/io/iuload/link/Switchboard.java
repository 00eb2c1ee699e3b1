package io.iuload.link;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.ControlledMessageHandler;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/** Shares one link among several users, each on any thread, through a pair of rings for each. */
public final class Switchboard implements Agent {
    /** Knows whose a message is. */
    public interface Steering {
        /** For a message that concerns every user. */
        int ALL = -1;

        int port(DirectBuffer buffer, int offset, int length);
    }

    private static final int RING_BYTES = 1 << 21;
    private static final int LIMIT = 120;
    private static final int ORIGINAL = 1;
    private static final int COPY = 2;

    /** More than the messages of one poll can take. */
    private static final int HEADROOM = RING_BYTES / 2;

    private final Link link;
    private final Steering steering;
    private final Port[] ports;
    private final int[] pointCodes;
    private final Link.Receiver dispatcher = this::dispatch;

    /** A bit for each of the point codes. */
    private volatile long reachable;

    private final class Port implements Link {
        private final RingBuffer in = ring();
        private final RingBuffer out = ring();
        private final ControlledMessageHandler forwarder =
                (type, buffer, offset, length) -> link.offer(buffer, offset, length)
                        ? ControlledMessageHandler.Action.CONTINUE
                        : ControlledMessageHandler.Action.ABORT;
        private Receiver receiver = (buffer, offset, length) -> {};
        private boolean copy;
        private final MessageHandler deliverer = (type, buffer, offset, length) -> {
            copy = type == COPY;
            receiver.onMessage(buffer, offset, length);
        };

        @Override
        public boolean offer(DirectBuffer buffer, int offset, int length) {
            return out.write(ORIGINAL, buffer, offset, length);
        }

        @Override
        public int poll(Receiver to, int limit) {
            if (receiver != to) {
                receiver = to;
            }
            return in.read(deliverer, limit);
        }

        @Override
        public boolean reaches(int pointCode) {
            for (int i = 0; i < pointCodes.length; i++) {
                if (pointCodes[i] == pointCode) {
                    return (reachable >>> i & 1) != 0;
                }
            }
            return false;
        }

        @Override
        public boolean isShared() {
            return true;
        }

        @Override
        public boolean isCopy() {
            return copy;
        }
    }

    /** The point codes are those, up to 64, whose reachability the users may ask for. */
    public Switchboard(Link link, int users, int[] pointCodes, Steering steering) {
        this.link = link;
        this.steering = steering;
        this.pointCodes = pointCodes.clone();
        ports = IntStream.range(0, users).mapToObj(index -> new Port()).toArray(Port[]::new);
    }

    private static RingBuffer ring() {
        return new OneToOneRingBuffer(
                new UnsafeBuffer(ByteBuffer.allocateDirect(RING_BYTES + RingBufferDescriptor.TRAILER_LENGTH)));
    }

    public Link port(int index) {
        return ports[index];
    }

    @Override
    public int doWork() {
        int work = 0;
        boolean room = true;
        for (Port port : ports) {
            work += port.out.controlledRead(port.forwarder, 8 * LIMIT);
            room &= port.in.size() < HEADROOM;
        }
        work += link.poll(dispatcher, room ? LIMIT : 0);
        long now = 0;
        for (int i = 0; i < pointCodes.length; i++) {
            now |= link.reaches(pointCodes[i]) ? 1L << i : 0;
        }
        if (now != reachable) {
            reachable = now;
        }
        return work;
    }

    private void dispatch(DirectBuffer buffer, int offset, int length) {
        int port = steering.port(buffer, offset, length);
        ports[Math.max(port, 0)].in.write(ORIGINAL, buffer, offset, length);
        for (int i = 1; port == Steering.ALL && i < ports.length; i++) {
            ports[i].in.write(COPY, buffer, offset, length);
        }
    }

    @Override
    public String roleName() {
        return "iuload-links";
    }
}
