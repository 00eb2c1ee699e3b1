package io.iuload.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.util.Objects.requireNonNull;

import io.iuload.capture.Tap;
import io.iuload.link.Link;
import io.iuload.table.Padding;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Carries SCCP messages over a link as M3UA DATA. They are written one behind the other, and handed over in batches.
 * What a full link refuses stays where it is, so the protocols above never have to undo half a message; they hold new
 * work back while {@link #isCongested()}.
 *
 * <pre>
 * | 1 0 class type | length | tag 0x0210 length | OPC | DPC | SI NI MP SLS | SCCP message, padded |
 * </pre>
 */
public final class Association extends Padding {
    /** The layer above. */
    public interface User {
        void onTransfer(Association from, int opc, int dpc, DirectBuffer buffer, int offset, int length);

        void onMalformed(DirectBuffer buffer, int offset, int length);
    }

    /** Where the SCCP message is in DATA that has no other parameter. */
    public static final int PAYLOAD = 24;

    public static final int DPC = 16;

    /** The part of Protocol Data that comes before the SCCP message. */
    public static final int LABEL = 16;

    static final int OPC = 12;
    static final int NETWORK_INDICATOR = 21;
    static final int SLS = 23;

    private static final int DATA = 1 << 24 | M3ua.DATA;
    private static final int SCCP_NATIONAL = 0x03020000;
    private static final int BACKLOG_BYTES = 1 << 22;
    private static final int LONGEST_MESSAGE = 1024;
    /** Small enough that the peer is at work while the rest of a long duty cycle is. */
    private static final int BATCH_BYTES = 2048;

    private final Link link;
    private final Tap tap;
    private final UnsafeBuffer outgoing = new UnsafeBuffer(new byte[BACKLOG_BYTES + LONGEST_MESSAGE]);
    private final Link.Receiver receiver = this::onMessage;
    private @Nullable User user;
    /** The messages that the link has yet to take lie between these. */
    private int head;

    private int tail;
    private boolean congested;

    public Association(Link link, Tap tap) {
        this.link = link;
        this.tap = tap;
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

    /** Sends what was written there. Returns false if the backlog is full, which loses the message. */
    public boolean send(int opc, int dpc, int sls, int payloadLength) {
        int at = tail;
        int length = BitUtil.align(PAYLOAD + payloadLength, 4);
        if (at + length > BACKLOG_BYTES) {
            return false;
        }
        outgoing.putLong(at, (long) DATA << 32 | length, BIG_ENDIAN);
        outgoing.putLong(
                at + M3ua.HEADER, (long) (M3ua.PROTOCOL_DATA << 16 | (LABEL + payloadLength)) << 32 | opc, BIG_ENDIAN);
        outgoing.putLong(at + DPC, (long) dpc << 32 | SCCP_NATIONAL | sls, BIG_ENDIAN);
        outgoing.putInt(at + PAYLOAD + payloadLength, 0);
        tail = at + length;
        if (tail - head >= BATCH_BYTES && !congested) {
            flush();
        }
        return true;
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
        if (!congested || head > BACKLOG_BYTES / 4) {
            System.arraycopy(outgoing.byteArray(), head, outgoing.byteArray(), 0, tail - head);
            tail -= head;
            head = 0;
        }
        return taken > 0;
    }

    public boolean isCongested() {
        return congested;
    }

    public boolean reaches(int pointCode) {
        return link.reaches(pointCode);
    }

    /** See {@link Link#isCopy()}. */
    public boolean isCopy() {
        return link.isCopy();
    }

    public boolean isShared() {
        return link.isShared();
    }

    public int poll(int limit) {
        int work = (flush() ? 1 : 0) + link.poll(receiver, limit);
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
        long pointCodes = buffer.getLong(at + 4, BIG_ENDIAN);
        above.onTransfer(
                this, (int) (pointCodes >>> 32), (int) pointCodes, buffer, at + LABEL, M3ua.length(buffer, at) - LABEL);
    }

    /** Where that parameter starts, if the message is DATA that has it; otherwise -1. */
    public static int findProtocolData(DirectBuffer buffer, int offset, int length) {
        boolean data = length >= M3ua.HEADER && buffer.getInt(offset, BIG_ENDIAN) == DATA;
        int at = data ? M3ua.find(buffer, offset + M3ua.HEADER, offset + length, M3ua.PROTOCOL_DATA) : -1;
        return at >= 0 && M3ua.length(buffer, at) > LABEL ? at : -1;
    }

    /** What RFC 4666 calls the message. */
    public static String nameOf(DirectBuffer buffer, int offset, int length) {
        return M3ua.nameOf(length < M3ua.HEADER ? -1 : buffer.getChar(offset + 2, BIG_ENDIAN));
    }
}
