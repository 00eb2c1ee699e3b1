package io.iuload.run;

import io.iuload.transport.link.Link;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** One direction of a link in memory, which can be slow, full, lossy or repetitive. */
public final class Wire {
    private record Message(long due, long order, byte[] octets) {}

    public long delayNanos;
    public int capacity = Integer.MAX_VALUE;

    /** When each copy of a message arrives, after the wire's own delay: none for a loss, two for a duplicate. */
    public Function<byte[], long[]> fate;

    private final LongSupplier clock;
    private final PriorityQueue<Message> inFlight =
            new PriorityQueue<>(Comparator.comparingLong(Message::due).thenComparingLong(Message::order));
    private long sent;

    Wire(LongSupplier clock) {
        this.clock = clock;
    }

    static Link link(Wire out, Wire in) {
        return new Link() {
            @Override
            public boolean offer(DirectBuffer buffer, int offset, int length) {
                if (out.inFlight.size() >= out.capacity) {
                    return false;
                }
                byte[] octets = new byte[length];
                buffer.getBytes(offset, octets);
                for (long delay : out.fate == null ? new long[1] : out.fate.apply(octets)) {
                    out.inFlight.add(new Message(out.clock.getAsLong() + out.delayNanos + delay, out.sent++, octets));
                }
                return true;
            }

            @Override
            public int poll(Receiver receiver, int limit) {
                int count = 0;
                for (;
                        count < limit
                                && !in.inFlight.isEmpty()
                                && in.inFlight.peek().due() <= in.clock.getAsLong();
                        count++) {
                    byte[] octets = in.inFlight.remove().octets();
                    receiver.onMessage(new UnsafeBuffer(octets), 0, octets.length);
                }
                return count;
            }
        };
    }
}
