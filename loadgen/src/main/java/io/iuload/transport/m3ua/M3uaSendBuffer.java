package io.iuload.transport.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.util.Objects.requireNonNull;

import io.iuload.capture.Tap;
import io.iuload.table.Padding;
import io.iuload.transport.link.Link;
import io.iuload.wire.M3ua;
import io.iuload.wire.ProtocolData;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Carries SCCP messages over a link as M3UA DATA. They are written one behind the other into a backlog, and handed over
 * in batches.
 *
 * <pre>
 * | 1 0 class type | length | tag 0x0210 length | OPC | DPC | SI NI MP SLS | SCCP message, padded |
 * </pre>
 *
 * <p>What a full link refuses stays in the backlog, in order, and the layers above hold new work back while {@link
 * #isCongested()}. Answers to the peer cannot wait like that, so the backlog grows for them if it must, up to a limit.
 * That is the one allocation here, and it takes a peer that has sent megabytes and then stopped reading.
 *
 * <p>Two other service indicators never leave the process: one for a {@link RouteStatus}, and one for a message from
 * one worker to another. A message for another worker has that worker's number, counted from 1, in place of MP.
 */
public final class M3uaSendBuffer extends Padding {
    /** The layer above. */
    public interface User {
        void onTransfer(M3uaSendBuffer from, int opc, int dpc, DirectBuffer buffer, int offset, int length);

        void onRouteStatus(M3uaSendBuffer from, int remotePointCode, int localPointCode, RouteStatus status);

        /** What another worker's SCCP has sent with {@link #sendToWorker} and marked as its own. */
        void onWorkerMessage(M3uaSendBuffer from, int opc, int dpc, DirectBuffer buffer, int offset);

        void onMalformed(DirectBuffer buffer, int offset, int length);
    }

    /** Where the SCCP message is in DATA that has no other parameter. */
    public static final int PAYLOAD = 24;

    public static final int DPC = M3ua.HEADER + ProtocolData.DPC_OFFSET;
    /** The part of Protocol Data that comes before the SCCP message. */
    public static final int LABEL = ProtocolData.HEADER;

    public static final int SLS_VALUES = 16;
    /** With its M3UA header. */
    public static final int LONGEST_MESSAGE = 512;

    static final int OPC = M3ua.HEADER + ProtocolData.OPC_OFFSET;
    static final int SERVICE_INDICATOR = M3ua.HEADER + ProtocolData.SERVICE_INDICATOR_OFFSET;
    static final int NETWORK_INDICATOR = 21;
    static final int SLS = 23;

    private static final int WORKER = 22;
    private static final int DATA = 1 << 24 | M3ua.DATA;
    private static final int ROUTE_STATUS = 0;
    private static final int BETWEEN_WORKERS = 15;
    private static final int NATIONAL = 2 << 16;

    private static final int USUAL_BACKLOG_BYTES = 1 << 22;
    private static final int MOST_BACKLOG_BYTES = 1 << 28;
    /** Small enough that the peer is at work while the rest of a long duty cycle is. */
    private static final int BATCH_BYTES = 2048;

    private final Link link;
    private final Tap tap;
    private final int mostBytes;
    private final UnsafeBuffer outgoing;
    private final Link.Receiver receiver = this::onMessage;

    private @Nullable User user;
    /** The messages that the link has yet to take lie between these. */
    private int head;

    private int tail;
    /** Beyond it there is room for one more message to be written, but not to be kept. */
    private int limit;

    private boolean congested;
    private long discardedBefore;

    public M3uaSendBuffer(Link link, Tap tap) {
        this(link, tap, MOST_BACKLOG_BYTES);
    }

    public M3uaSendBuffer(Link link, Tap tap, int mostBytes) {
        this.link = link;
        this.tap = tap;
        this.mostBytes = mostBytes;
        limit = Math.min(USUAL_BACKLOG_BYTES, mostBytes);
        outgoing = new UnsafeBuffer(new byte[limit + LONGEST_MESSAGE]);
        discardedBefore = link.discarded();
    }

    public void attach(User user) {
        this.user = user;
    }

    public MutableDirectBuffer outgoing() {
        return outgoing;
    }

    /** Where in {@link #outgoing()} the next SCCP message is to be written. */
    public int nextPayload() {
        return tail + PAYLOAD;
    }

    /**
     * Returns whether messages of that length in all will be kept, with some room left for SCCP's own. It may change
     * {@link #nextPayload()}.
     */
    public boolean reserve(int bytes) {
        // A batch ends only between PDUs, so that the segments of one stand together in a capture.
        if (tail - head >= BATCH_BYTES && !congested) {
            flush();
        }
        int withMargin = bytes + (limit >> 4);
        return tail + withMargin <= limit || makeRoom(withMargin, 0);
    }

    /** Keeps the given number of bytes behind the tail too, which are those of a message that is being sent. */
    private boolean makeRoom(int bytes, int written) {
        int needed = tail - head + bytes;
        // Moving a backlog that is nearly at its limit would free too little for what it costs.
        if (needed > mostBytes - mostBytes / 4) {
            return false;
        }
        byte[] before = outgoing.byteArray();
        if (needed > limit / 2 && limit < mostBytes) {
            limit = (int) Math.min(2L * Math.max(limit, needed), mostBytes);
            outgoing.wrap(new byte[limit + LONGEST_MESSAGE]);
        }
        System.arraycopy(before, head, outgoing.byteArray(), 0, tail - head + written);
        tail -= head;
        head = 0;
        return true;
    }

    /** Sends what was written at {@link #nextPayload()}. Returns false, and keeps nothing of it, if the backlog is full. */
    public boolean send(int opc, int dpc, int sls, int payloadLength) {
        return append(opc, dpc, M3ua.SCCP << 24 | NATIONAL | sls, payloadLength);
    }

    /** The same for a worker that shares the link. It receives it as from that OPC, as SCCP's or else as ours. */
    public boolean sendToWorker(int worker, boolean isSccp, int opc, int dpc, int payloadLength) {
        return append(
                opc, dpc, (isSccp ? M3ua.SCCP : BETWEEN_WORKERS) << 24 | NATIONAL | (worker + 1) << 8, payloadLength);
    }

    private boolean append(int opc, int dpc, int indicators, int payloadLength) {
        int length = BitUtil.align(PAYLOAD + payloadLength, 4);
        if (tail + length > limit && !makeRoom(length, length)) {
            return false;
        }
        frame(outgoing, tail, opc, dpc, indicators, payloadLength);
        tail += length;

        return true;
    }

    private static void frame(UnsafeBuffer buffer, int at, int opc, int dpc, int indicators, int payloadLength) {
        buffer.putLong(at, (long) DATA << 32 | BitUtil.align(PAYLOAD + payloadLength, 4), BIG_ENDIAN);
        buffer.putLong(
                at + M3ua.HEADER,
                (long) (M3ua.PROTOCOL_DATA << 16 | (LABEL + payloadLength)) << 32 | Integer.toUnsignedLong(opc),
                BIG_ENDIAN);
        buffer.putLong(at + DPC, (long) dpc << 32 | indicators, BIG_ENDIAN);
        buffer.putInt(at + PAYLOAD + payloadLength, 0);
    }

    /** Lays a status out as a message from the peer, and returns its length. */
    static int writeStatus(UnsafeBuffer buffer, int localPointCode, int remotePointCode, RouteStatus status) {
        buffer.putByte(PAYLOAD, (byte) status.ordinal());
        frame(buffer, 0, remotePointCode, localPointCode, ROUTE_STATUS << 24, 1);
        return Link.lengthAt(buffer, 0);
    }

    /** Returns whether the link took anything. */
    public boolean flush() {
        if (head == tail) {
            return false;
        }
        int taken = link.offerAll(outgoing, head, tail - head);
        for (int at = head; tap != Tap.NONE && at < head + taken; at += Link.lengthAt(outgoing, at)) {
            tap.record(true, outgoing, at, Link.lengthAt(outgoing, at));
        }
        head += taken;
        congested = head < tail;
        if (!congested) {
            head = 0;
            tail = 0;
        }
        return taken > 0;
    }

    /** Whether the link has refused messages that are still waiting. */
    public boolean isCongested() {
        return congested;
    }

    /** Whether so much waits that a node which only answers should stop reading. */
    public boolean isBackedUp() {
        return tail - head > Math.min(USUAL_BACKLOG_BYTES, mostBytes) / 8;
    }

    /** How many messages the link has discarded, for routes that were unavailable, since this was last asked. */
    public long takeDiscarded() {
        long count = link.discarded() - discardedBefore;
        discardedBefore += count;
        return count;
    }

    public Link link() {
        return link;
    }

    public int poll(int most) {
        int work = (flush() ? 1 : 0) + link.poll(receiver, most);
        flush();
        return work;
    }

    private void onMessage(DirectBuffer buffer, int offset, int length) {
        tap.record(false, buffer, offset, length);
        User above = requireNonNull(user);
        int at = findProtocolData(buffer, offset, length);
        if (at < 0) {
            above.onMalformed(buffer, offset, length);
            return;
        }
        long pointCodes = ProtocolData.pointCodes(buffer, at);
        int opc = ProtocolData.opc(pointCodes);
        int dpc = ProtocolData.dpc(pointCodes);
        int service = ProtocolData.serviceIndicator(buffer, at);
        if (service == M3ua.SCCP) {
            above.onTransfer(this, opc, dpc, buffer, at + LABEL, ProtocolData.payloadLength(buffer, at));
        } else if (service == ROUTE_STATUS && link.reportsRoutes()) {
            above.onRouteStatus(this, opc, dpc, RouteStatus.ALL[buffer.getByte(at + LABEL)]);
        } else if (service == BETWEEN_WORKERS && link.isShared()) {
            above.onWorkerMessage(this, opc, dpc, buffer, at + LABEL);
        } else {
            above.onMalformed(buffer, offset, length);
        }
    }

    /** Whether a message that a link delivers is a route's status, which concerns every worker. */
    public static boolean isRouteStatus(DirectBuffer buffer, int offset) {
        return buffer.getByte(offset + SERVICE_INDICATOR) == ROUTE_STATUS;
    }

    /** The worker that an outgoing message is for, or -1 if it is for the peer. */
    public static int workerOf(DirectBuffer buffer, int offset) {
        return (buffer.getByte(offset + WORKER) & 0xFF) - 1;
    }

    /** Where that parameter starts, if the message is DATA that has it; otherwise -1. */
    public static int findProtocolData(DirectBuffer buffer, int offset, int length) {
        boolean data = length >= M3ua.HEADER && buffer.getInt(offset, BIG_ENDIAN) == DATA;
        int at = data ? M3ua.find(buffer, offset + M3ua.HEADER, offset + length, M3ua.PROTOCOL_DATA) : -1;
        return at >= 0 && M3ua.length(buffer, at) > LABEL ? at : -1;
    }

    /** What RFC 4666 calls the message. */
    public static String nameOf(DirectBuffer buffer, int offset, int length) {
        return M3ua.nameOf(length < M3ua.HEADER ? -1 : M3ua.kind(buffer, offset));
    }
}
