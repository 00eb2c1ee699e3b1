package io.iuload.rnc;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.profile.Node;
import io.iuload.profile.Options;
import io.iuload.ranap.ProcedureCode;
import io.iuload.table.Table;
import io.iuload.transport.Transport;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableRingBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Makes the RNC take its time: {@code service-time}, {@code capacity} and {@code stall}. Messages wait as they came, in
 * one of two queues whose due times only rise.
 *
 * <pre>
 * | due | route | local reference, or 0 | RANAP PDU |
 * </pre>
 */
final class Delays {
    /** In place of a reference, for a connectionless message that another worker answers. */
    static final int OVERHEARD = -1;

    private static final int ROUTE = Long.BYTES;
    private static final int REFERENCE = ROUTE + Integer.BYTES;
    private static final int HEADER = REFERENCE + Integer.BYTES;
    private static final int MAX_QUEUE_BYTES = 1 << 28;
    private static final int POLL_LIMIT = 128;
    private static final long NOT_YET = Long.MIN_VALUE;

    private final Rnc rnc;
    private final long serviceNanos;
    private final double turnNanos;
    private final long[] stallStarts;
    private final long[] stallEnds;
    private final ExpandableRingBuffer plain = new ExpandableRingBuffer(1 << 20, MAX_QUEUE_BYTES, false);
    private final ExpandableRingBuffer inTurn = new ExpandableRingBuffer(1 << 20, MAX_QUEUE_BYTES, false);
    private final ExpandableRingBuffer.MessageConsumer release = this::release;
    private final UnsafeBuffer entry = new UnsafeBuffer(new byte[HEADER + Transport.MAX_PDU]);

    /** When the first message came. */
    private long start = NOT_YET;

    /** From the start. */
    private double nextTurn;

    private long now;

    Delays(Rnc rnc) {
        this.rnc = rnc;
        Options options = rnc.settings.options;
        serviceNanos = options.get("service-time", "0").duration();
        turnNanos = options.find("capacity").map(Delays::turn).orElse(0.0);
        List<Options> stalls = options.get("stall", "").items().stream()
                .map(node -> node.options().only("at", "for"))
                .toList();
        stallStarts =
                stalls.stream().mapToLong(stall -> stall.get("at").duration()).toArray();
        stallEnds = stalls.stream()
                .mapToLong(
                        stall -> stall.get("at").duration() + stall.get("for").duration())
                .toArray();
    }

    private static double turn(Node capacity) {
        if (capacity.rate() == 0) {
            throw capacity.error("the capacity must be above 0");
        }
        return 1e9 / capacity.rate();
    }

    /** Nanoseconds since the core was first heard, or -1. */
    long elapsed(long time) {
        return start == NOT_YET ? -1 : time - start;
    }

    boolean isStalled(long time) {
        for (int i = 0; i < stallStarts.length; i++) {
            if (elapsed(time) >= stallStarts[i] && elapsed(time) < stallEnds[i]) {
                return true;
            }
        }
        return false;
    }

    /** While it is, the RNC must not read. The other half of each queue is for what it has read before. */
    boolean isFull() {
        return Math.max(plain.size(), inTurn.size()) > MAX_QUEUE_BYTES / 2;
    }

    /** Returns false if the message is to be handled at once. */
    boolean defer(int route, int reference, DirectBuffer buffer, int offset, int length) {
        if (start == NOT_YET) {
            start = rnc.now();
        }
        boolean takesTurn = turnNanos > 0 && takesTurn(buffer, offset, length);
        if (serviceNanos == 0 && !takesTurn) {
            return false;
        }
        long begin = rnc.now();
        if (takesTurn) {
            nextTurn = Math.max(nextTurn, (double) (begin - start));
            begin = start + (long) nextTurn;
            nextTurn += turnNanos;
        }
        entry.putLong(0, begin + serviceNanos);
        entry.putInt(ROUTE, route);
        entry.putInt(REFERENCE, reference);
        entry.putBytes(HEADER, buffer, offset, length);
        (takesTurn ? inTurn : plain).append(entry, 0, HEADER + length);
        return true;
    }

    private static boolean takesTurn(DirectBuffer buffer, int offset, int length) {
        int head = length < 2 ? -1 : buffer.getChar(offset, BIG_ENDIAN);
        return head == ProcedureCode.RAB_ASSIGNMENT || head == ProcedureCode.RELOCATION_RESOURCE_ALLOCATION;
    }

    int poll(long time) {
        now = time;
        return plain.consume(release, POLL_LIMIT) + inTurn.consume(release, POLL_LIMIT);
    }

    private boolean release(MutableDirectBuffer queue, int at, int length, int head) {
        if (queue.getLong(at) > now) {
            return false;
        }
        int reference = queue.getInt(at + REFERENCE);
        int connection = rnc.transport.find(reference);
        if (reference == OVERHEARD) {
            rnc.inbox.handleOverheard(queue.getInt(at + ROUTE), queue, at + HEADER, length - HEADER);
        } else if (reference == Table.NONE || connection != Table.NONE) {
            rnc.inbox.handle(queue.getInt(at + ROUTE), connection, queue, at + HEADER, length - HEADER);
        }
        return true;
    }
}
