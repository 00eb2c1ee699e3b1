package io.iuload.transport.sccp;

import static io.iuload.table.Table.NONE;

import io.iuload.table.Bits;
import io.iuload.table.Table;
import io.iuload.transport.Transport;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.wire.SccpMessage;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Data on connections: split into DT1, kept until the connection is confirmed, and put together again. */
final class Transfers {
    private static final int MAX_SEGMENTS = 1 << 15;
    /** No more than the backlog takes without growing, when all their connections are confirmed at once. */
    private static final int CROWDED_SEGMENTS = 1 << 12;

    private static final int MAX_ARRIVING_SEGMENTS = 1 << 12;
    private static final int SPARE_SEGMENTS = 2 * Transport.MAX_PDU / SccpWriter.MAX_SEGMENT;

    /** The headers of M3UA and DT1, and the padding. */
    private static final int DT1_OVERHEAD = M3uaSendBuffer.PAYLOAD + 7 + 3;

    /** Sends one DT1. */
    interface Sender {
        void send(int connection, boolean more, DirectBuffer data, int offset, int length);
    }

    final UnsafeBuffer whole = new UnsafeBuffer(new byte[Transport.MAX_PDU]);

    /** Apart, so that what we keep for a slow peer never costs us one of its messages. */
    private final Segments waiting = new Segments();

    private final Segments arriving = new Segments();
    private final Sender sender;
    private final Bits unsent;
    private final Bits partial;
    private final Bits partialLength;

    Transfers(Table connections, Sender sender) {
        this.sender = sender;
        unsent = connections.bits(MAX_SEGMENTS + SPARE_SEGMENTS);
        partial = connections.bits(MAX_ARRIVING_SEGMENTS + SPARE_SEGMENTS);
        partialLength = connections.bits(Transport.MAX_PDU + SccpWriter.MAX_SEGMENT);
    }

    void seal(long connections) {
        waiting.seal((int) Math.min(2 * connections, MAX_SEGMENTS) + SPARE_SEGMENTS);
        arriving.seal((int) Math.min(connections, MAX_ARRIVING_SEGMENTS) + SPARE_SEGMENTS);
    }

    /** How much of the backlog a PDU takes at most, in DT1. */
    static int backlogBytes(int length) {
        return length + (1 + length / SccpWriter.MAX_SEGMENT) * DT1_OVERHEAD;
    }

    void send(int connection, DirectBuffer data, int offset, int length) {
        for (int done = 0; done < length; done += SccpWriter.MAX_SEGMENT) {
            int size = Math.min(length - done, SccpWriter.MAX_SEGMENT);
            sender.send(connection, done + size < length, data, offset + done, size);
        }
    }

    /** Keeps a PDU until {@link #flush}. Returns false, and keeps none of it, if there is no room. */
    boolean keep(int connection, DirectBuffer data, int offset, int length) {
        if (!waiting.hasRoomFor(length)) {
            return false;
        }
        for (int done = 0; done < length; done += SccpWriter.MAX_SEGMENT) {
            int size = Math.min(length - done, SccpWriter.MAX_SEGMENT);
            waiting.append(unsent, connection, done + size < length, data, offset + done, size);
        }
        return true;
    }

    /** How much of the backlog the PDUs that are kept will take at most. */
    int keptBytes(int connection) {
        return waiting.count(unsent, connection, false) * (SccpWriter.MAX_SEGMENT + DT1_OVERHEAD);
    }

    void flush(int connection) {
        for (int row = waiting.take(unsent, connection); row != NONE; row = waiting.take(unsent, connection)) {
            sender.send(connection, waiting.more(row), waiting.buffer(), waiting.offset(row), waiting.length(row));
        }
    }

    /** Returns how many PDUs were kept. */
    int dropKept(int connection) {
        int count = waiting.count(unsent, connection, true);
        waiting.clear(unsent, connection);
        return count;
    }

    boolean isReassembling(int connection) {
        return partial.get(connection) != NONE;
    }

    /** Returns the length of {@link #whole} after the last segment, 0 before that, and -1 if there is no room. */
    int add(int connection, SccpMessage segment) {
        if (partialLength.add(connection, segment.dataLength()) > Transport.MAX_PDU || !arriving.hasRoomFor(0)) {
            return -1;
        }
        arriving.append(
                partial, connection, segment.hasMore(), segment.buffer(), segment.dataOffset(), segment.dataLength());
        int length = 0;
        while (!segment.hasMore() && isReassembling(connection)) {
            int row = arriving.take(partial, connection);
            whole.putBytes(length, arriving.buffer(), arriving.offset(row), arriving.length(row));
            length += arriving.length(row);
            partialLength.set(connection, 0);
        }
        return length;
    }

    void dropPartial(int connection) {
        arriving.clear(partial, connection);
    }

    /** New work waits from here on, which leaves room for the PDUs that answer the peer. */
    boolean isCrowded() {
        return waiting.size() > Math.min(waiting.capacity() / 2, CROWDED_SEGMENTS);
    }

    int held() {
        return waiting.size() + arriving.size();
    }
}
