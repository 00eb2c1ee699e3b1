package io.iuload.m3ua;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.util.Objects.requireNonNull;

import io.iuload.capture.Tap;
import io.iuload.link.Link;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableRingBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Carries SCCP messages over a link as M3UA DATA. What a full link refuses waits in a backlog, so the protocols above
 * never have to undo half a message; they hold new work back while {@link #isCongested()}.
 *
 * <pre>
 * | 1 0 class type | length | tag 0x0210 length | OPC | DPC | SI NI MP SLS | SCCP message, padded |
 * </pre>
 */
public final class Association {
    /** The layer above. */
    public interface User {
        void onTransfer(Association from, int opc, int dpc, DirectBuffer buffer, int offset, int length);

        void onMalformed(DirectBuffer buffer, int offset, int length);
    }

    /** Where the SCCP message goes in {@link #frame()}. */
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

    private final Link link;
    private final Tap tap;
    private final UnsafeBuffer frame = new UnsafeBuffer(new byte[1024]);
    private final ExpandableRingBuffer backlog = new ExpandableRingBuffer(BACKLOG_BYTES, BACKLOG_BYTES, false);
    private final ExpandableRingBuffer.MessageConsumer resend =
            (buffer, offset, length, head) -> offer(buffer, offset, length);
    private final Link.Receiver receiver = this::onMessage;
    private @Nullable User user;

    public Association(Link link, Tap tap) {
        this.link = link;
        this.tap = tap;
    }

    public void attach(User user) {
        this.user = user;
    }

    public MutableDirectBuffer frame() {
        return frame;
    }

    /** Sends what was put into the frame. Returns false if even the backlog is full, which loses the message. */
    public boolean send(int opc, int dpc, int sls, int payloadLength) {
        int length = BitUtil.align(PAYLOAD + payloadLength, 4);
        frame.putInt(PAYLOAD + payloadLength, 0);
        frame.putInt(0, DATA, BIG_ENDIAN);
        frame.putInt(4, length, BIG_ENDIAN);
        frame.putInt(M3ua.HEADER, M3ua.PROTOCOL_DATA << 16 | (LABEL + payloadLength), BIG_ENDIAN);
        frame.putInt(OPC, opc, BIG_ENDIAN);
        frame.putInt(DPC, dpc, BIG_ENDIAN);
        frame.putInt(DPC + 4, SCCP_NATIONAL | sls, BIG_ENDIAN);
        return (backlog.isEmpty() && offer(frame, 0, length)) || backlog.append(frame, 0, length);
    }

    public boolean isCongested() {
        return !backlog.isEmpty();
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
        int work = backlog.isEmpty() ? 0 : backlog.consume(resend, limit);
        return work + link.poll(receiver, limit);
    }

    private boolean offer(DirectBuffer buffer, int offset, int length) {
        if (!link.offer(buffer, offset, length)) {
            return false;
        }
        tap.record(true, buffer, offset, length);
        return true;
    }

    private void onMessage(DirectBuffer buffer, int offset, int length) {
        tap.record(false, buffer, offset, length);
        User above = requireNonNull(user);
        int at = findProtocolData(buffer, offset, length);
        if (at < 0) {
            above.onMalformed(buffer, offset, length);
            return;
        }
        above.onTransfer(
                this,
                buffer.getInt(at + 4, BIG_ENDIAN),
                buffer.getInt(at + 8, BIG_ENDIAN),
                buffer,
                at + LABEL,
                M3ua.length(buffer, at) - LABEL);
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
