package io.iuload.transport.link;

import java.nio.ByteBuffer;
import java.util.Optional;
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
public final class WorkerLinkMux implements Agent {
    /** Knows whose a message is. */
    public interface Steering {

        int port(DirectBuffer buffer, int offset, int length);

        /** Returns whether the other users get a copy. */
        default boolean concernsAll(DirectBuffer buffer, int offset, int length) {
            return false;
        }

        /** Is told of each message that a user has sent to the peer. */
        default void onSent(int port, DirectBuffer buffer, int offset, int length) {}

        /** The user that an outgoing message is for, or -1 if it is for the peer. */
        default int localPort(DirectBuffer buffer, int offset) {
            return -1;
        }
    }

    private static final int RING_BYTES = 1 << 21;
    private static final int POLL_LIMIT = 100;
    private static final int ORIGINAL = 1;
    private static final int COPY = 2;

    /** This is more than the messages of one poll can take. */
    private static final int HEADROOM_BYTES = RING_BYTES / 2;

    private final Link link;
    private final Steering steering;
    private final Port[] ports;

    private final Link.Receiver dispatcher = this::dispatch;

    private final class Port implements Link {
        private final int index;
        private final RingBuffer in = ring();
        private final RingBuffer out = ring();
        private final ControlledMessageHandler forwarder;
        private Receiver receiver = (buffer, offset, length) -> {};
        private boolean copy;
        private final MessageHandler deliverer = (type, buffer, offset, length) -> {
            copy = type == COPY;
            receiver.onMessage(buffer, offset, length);
        };

        Port(int index) {
            this.index = index;
            forwarder = (type, buffer, offset, length) -> forward(index, buffer, offset, length)
                    ? ControlledMessageHandler.Action.CONTINUE
                    : ControlledMessageHandler.Action.ABORT;
        }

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
        public boolean reportsRoutes() {
            return link.reportsRoutes();
        }

        /** The first user's thread is the link's. */
        @Override
        public long discarded() {
            return index == 0 ? link.discarded() : 0;
        }

        /** Only the first user may ask. */
        @Override
        public Optional<String> diagnosis(int localPointCode, int remotePointCode) {
            return link.diagnosis(localPointCode, remotePointCode);
        }

        @Override
        public void report(String event) {
            link.report(event);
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

    /** It must be driven by the thread of the first user. */
    public WorkerLinkMux(Link link, int users, Steering steering) {
        this.link = link;
        this.steering = steering;

        ports = IntStream.range(0, users).mapToObj(Port::new).toArray(Port[]::new);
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
            work += port.out.controlledRead(port.forwarder, 8 * POLL_LIMIT);
            room &= port.in.size() < HEADROOM_BYTES;
        }
        return work + link.poll(dispatcher, room ? POLL_LIMIT : 0);
    }

    private boolean forward(int from, DirectBuffer buffer, int offset, int length) {
        int port = steering.localPort(buffer, offset);
        if (port < 0) {
            boolean sent = link.offer(buffer, offset, length);
            if (sent) {
                steering.onSent(from, buffer, offset, length);
            }
            return sent;
        }
        return ports[port].in.size() < HEADROOM_BYTES && ports[port].in.write(ORIGINAL, buffer, offset, length);
    }

    private void dispatch(DirectBuffer buffer, int offset, int length) {
        int port = steering.port(buffer, offset, length);
        boolean copied = steering.concernsAll(buffer, offset, length);
        for (int i = 0; i < ports.length; i++) {
            if (i == port || copied) {
                deliver(i, i == port ? ORIGINAL : COPY, buffer, offset, length);
            }
        }
    }

    private void deliver(int port, int type, DirectBuffer buffer, int offset, int length) {
        if (!ports[port].in.write(type, buffer, offset, length)) {
            throw new IllegalStateException("one poll of the link brought more than a ring has room for");
        }
    }

    @Override
    public String roleName() {
        return "iuload-links";
    }
}
