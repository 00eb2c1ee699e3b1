package io.iuload.capture;

import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** A RANAP PDU of a capture, valid until the listener returns. */
public final class CapturedPdu {
    private static final MessageKind[] KINDS = MessageKind.values();

    final UnsafeBuffer octets = new UnsafeBuffer();

    @Nullable
    Connection connection;

    boolean fromCaller;
    long nanos;
    String file = "";
    long packet;

    CapturedPdu() {}

    /** Exactly the PDU. */
    public DirectBuffer octets() {
        return octets;
    }

    /** By the first two octets alone. */
    public MessageType type() {
        int choice = octets.capacity() < 2 ? KINDS.length : (octets.getByte(0) & 0xFF) >>> 5;
        return choice < KINDS.length ? MessageType.of(KINDS[choice], octets.getByte(1) & 0xFF) : MessageType.UNKNOWN;
    }

    public @Nullable Connection connection() {
        return connection;
    }

    /** Whether the end that asked for the connection sent it. */
    public boolean isFromCaller() {
        return fromCaller;
    }

    /** Since 1970. */
    public long nanos() {
        return nanos;
    }

    /** The file, and the packet as Wireshark numbers it. */
    public String place() {
        return file + ": packet " + packet;
    }
}
