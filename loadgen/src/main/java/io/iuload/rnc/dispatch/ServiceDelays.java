package io.iuload.rnc.dispatch;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.profile.Options;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.ProcedureCode;
import io.iuload.rnc.state.RncSettings;
import io.iuload.table.Table;
import io.iuload.transport.Transport;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableRingBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Makes the RNC take its time: {@code service-time}, {@code capacity} and {@code stall}. Messages wait in the order
 * in which they came, in one of two queues whose due times only rise. One is for the requests that count towards the
 * capacity.
 *
 * <pre>
 * | due time | route | reference of the connection | RANAP PDU |
 * </pre>
 */
public final class ServiceDelays {
    /** This stands in place of the reference of a connectionless message. */
    static final int CONNECTIONLESS = 0;

    /** This stands in place of the reference of a connectionless message that another worker answers. */
    static final int OVERHEARD = -1;

    private static final int ROUTE = Long.BYTES;
    private static final int REFERENCE = ROUTE + Integer.BYTES;
    private static final int HEADER = REFERENCE + Integer.BYTES;
    private static final int MAX_QUEUE_BYTES = 1 << 28;
    private static final int POLL_LIMIT = 128;
    private static final long NOT_YET = Long.MIN_VALUE;

    private final NanoClock clock;
    private final Transport transport;
    private final Dispatcher dispatcher;
    private final long serviceNanos;
    private final double slotNanos;
    private final long[] stallStartNanos;
    private final long[] stallEndNanos;
    private final ExpandableRingBuffer serviceQueue = new ExpandableRingBuffer(1 << 20, MAX_QUEUE_BYTES, false);
    private final ExpandableRingBuffer capacityQueue = new ExpandableRingBuffer(1 << 20, MAX_QUEUE_BYTES, false);
    private final ExpandableRingBuffer.MessageConsumer dispatchIfDue = this::dispatchIfDue;
    private final UnsafeBuffer entry = new UnsafeBuffer(new byte[HEADER + Transport.MAX_PDU]);

    private long firstMessageNanos = NOT_YET;

    /** The next request can be taken this long after the first message. */
    private double nextSlotNanos;

    private long pollNanos;

    public ServiceDelays(RncSettings settings, NanoClock clock, Transport transport, Dispatcher dispatcher) {
        this.clock = clock;
        this.transport = transport;
        this.dispatcher = dispatcher;
        Options options = settings.options();
        serviceNanos = options.get("service-time", "0").durationNanos();
        slotNanos = options.find("capacity").map(ServiceDelays::slotNanos).orElse(0.0);
        List<Options> stalls = options.get("stall", "").items().stream()
                .map(node -> node.options().only("at", "for"))
                .toList();
        stallStartNanos = stalls.stream()
                .mapToLong(stall -> stall.get("at").durationNanos())
                .toArray();
        stallEndNanos = stalls.stream()
                .mapToLong(stall ->
                        stall.get("at").durationNanos() + stall.get("for").durationNanos())
                .toArray();
    }

    private static double slotNanos(YamlNode capacity) {
        if (capacity.rate() == 0) {
            throw capacity.error("the capacity must be above 0");
        }
        return 1e9 / capacity.rate();
    }

    /** Returns the time since the core was first heard, or -1 if it has not been. */
    public long sinceFirstMessageNanos(long nowNanos) {
        return firstMessageNanos == NOT_YET ? -1 : nowNanos - firstMessageNanos;
    }

    public boolean isStalled(long nowNanos) {
        for (int i = 0; i < stallStartNanos.length; i++) {
            if (sinceFirstMessageNanos(nowNanos) >= stallStartNanos[i]
                    && sinceFirstMessageNanos(nowNanos) < stallEndNanos[i]) {
                return true;
            }
        }
        return false;
    }

    /** While this is true, the RNC must not read. The other half of each queue is for what it has already read. */
    public boolean isFull() {
        return Math.max(serviceQueue.size(), capacityQueue.size()) > MAX_QUEUE_BYTES / 2;
    }

    /** Returns false if the message is to be handled at once. */
    boolean defer(int route, int reference, DirectBuffer buffer, int offset, int length) {
        if (firstMessageNanos == NOT_YET) {
            firstMessageNanos = clock.nanoTime();
        }
        boolean usesCapacity = slotNanos > 0 && usesCapacity(buffer, offset, length);
        if (serviceNanos == 0 && !usesCapacity) {
            return false;
        }
        long beginNanos = clock.nanoTime();
        if (usesCapacity) {
            nextSlotNanos = Math.max(nextSlotNanos, (double) (beginNanos - firstMessageNanos));
            beginNanos = firstMessageNanos + (long) nextSlotNanos;
            nextSlotNanos += slotNanos;
        }
        entry.putLong(0, beginNanos + serviceNanos);
        entry.putInt(ROUTE, route);
        entry.putInt(REFERENCE, reference);
        entry.putBytes(HEADER, buffer, offset, length);
        (usesCapacity ? capacityQueue : serviceQueue).append(entry, 0, HEADER + length);
        return true;
    }

    private static boolean usesCapacity(DirectBuffer buffer, int offset, int length) {
        int head = length < 2 ? -1 : buffer.getChar(offset, BIG_ENDIAN);
        return head == ProcedureCode.RAB_ASSIGNMENT || head == ProcedureCode.RELOCATION_RESOURCE_ALLOCATION;
    }

    public int poll(long nowNanos) {
        pollNanos = nowNanos;
        return serviceQueue.consume(dispatchIfDue, POLL_LIMIT) + capacityQueue.consume(dispatchIfDue, POLL_LIMIT);
    }

    private boolean dispatchIfDue(MutableDirectBuffer queue, int at, int length, int head) {
        if (queue.getLong(at) > pollNanos) {
            return false;
        }
        int reference = queue.getInt(at + REFERENCE);
        int connection = transport.find(reference);
        if (reference == OVERHEARD) {
            dispatcher.dispatchOverheard(queue.getInt(at + ROUTE), queue, at + HEADER, length - HEADER);
        } else if (reference == CONNECTIONLESS || connection != Table.NONE) {
            dispatcher.dispatch(queue.getInt(at + ROUTE), connection, queue, at + HEADER, length - HEADER);
        }
        return true;
    }
}
