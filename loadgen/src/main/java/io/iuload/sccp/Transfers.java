package io.iuload.sccp;

import static io.iuload.table.Table.NONE;

import io.iuload.table.Bits;
import io.iuload.table.Table;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Data on connections: split into DT1, kept until the connection is confirmed, and put together again. */
final class Transfers {
    private static final int MAX_SEGMENTS = 1 << 15;
    private static final int SPARE_SEGMENTS = 2 * Sccp.MAX_PDU / SccpWriter.MAX_SEGMENT;

    /** Sends one DT1. */
    interface Sender {
        void send(int connection, boolean more, DirectBuffer data, int offset, int length);
    }

    final UnsafeBuffer whole = new UnsafeBuffer(new byte[Sccp.MAX_PDU]);

    private final Segments segments = new Segments();
    private final Sender sender;
    private final Bits unsent;
    private final Bits partial;
    private final Bits partialLength;

    Transfers(Table connections, Sender sender) {
        this.sender = sender;
        unsent = connections.bits(MAX_SEGMENTS + SPARE_SEGMENTS);
        partial = connections.bits(MAX_SEGMENTS + SPARE_SEGMENTS);
        partialLength = connections.bits(Sccp.MAX_PDU + SccpWriter.MAX_SEGMENT);
    }

    void seal(long connections) {
        segments.seal((int) Math.min(connections, MAX_SEGMENTS) + SPARE_SEGMENTS);
    }

    /** Returns false if the data has to wait and there is no room for it. */
    boolean send(int connection, boolean open, DirectBuffer data, int offset, int length) {
        if (!open && !segments.hasRoomFor(length)) {
            return false;
        }
        for (int done = 0; done < length; done += SccpWriter.MAX_SEGMENT) {
            int size = Math.min(length - done, SccpWriter.MAX_SEGMENT);
            if (open) {
                sender.send(connection, done + size < length, data, offset + done, size);
            } else {
                segments.append(unsent, connection, done + size < length, data, offset + done, size);
            }
        }
        return true;
    }

    void flush(int connection) {
        for (int row = segments.take(unsent, connection); row != NONE; row = segments.take(unsent, connection)) {
            sender.send(connection, segments.more(row), segments.buffer(), segments.offset(row), segments.length(row));
        }
    }

    boolean isReassembling(int connection) {
        return partial.get(connection) != NONE;
    }

    /** Returns the length of {@link #whole} after the last segment, 0 before that, and -1 if there is no room. */
    int add(int connection, SccpMessage segment) {
        if (partialLength.add(connection, segment.dataLength) > Sccp.MAX_PDU || !segments.hasRoomFor(0)) {
            return -1;
        }
        segments.append(partial, connection, segment.more, segment.buffer, segment.dataOffset, segment.dataLength);
        int length = 0;
        while (!segment.more && isReassembling(connection)) {
            int row = segments.take(partial, connection);
            whole.putBytes(length, segments.buffer(), segments.offset(row), segments.length(row));
            length += segments.length(row);
            partialLength.set(connection, 0);
        }
        return length;
    }

    void clear(int connection) {
        segments.clear(unsent, connection);
        segments.clear(partial, connection);
    }

    boolean isCrowded() {
        return segments.size() > MAX_SEGMENTS - MAX_SEGMENTS / 8;
    }

    int held() {
        return segments.size();
    }
}
