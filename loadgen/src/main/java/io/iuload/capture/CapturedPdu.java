package io.iuload.capture;

import io.iuload.ranap.MessageKind;
import io.iuload.ranap.MessageType;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** A RANAP PDU of a capture. The instance is reused, so it is valid only until the listener returns. */
public final class CapturedPdu {
    private static final MessageKind[] KINDS = MessageKind.values();

    final UnsafeBuffer octets = new UnsafeBuffer();

    @Nullable
    CapturedConnection connection;

    boolean fromCaller;
    long epochNanos;
    String file = "";
    long packetNumber;

    CapturedPdu() {}

    /** Returns a buffer that holds the PDU and nothing else. */
    public DirectBuffer octets() {
        return octets;
    }

    /** Returns the type that the first two octets give, without decoding the rest. */
    public MessageType type() {
        int choice = octets.capacity() < 2 ? KINDS.length : (octets.getByte(0) & 0xFF) >>> 5;
        return choice < KINDS.length ? MessageType.of(KINDS[choice], octets.getByte(1) & 0xFF) : MessageType.UNKNOWN;
    }

    public @Nullable CapturedConnection connection() {
        return connection;
    }

    /** Returns whether the end that asked for the connection sent this PDU. */
    public boolean isFromCaller() {
        return fromCaller;
    }

    public long epochNanos() {
        return epochNanos;
    }

    /** Names the file, and the packet as Wireshark numbers it. */
    public String place() {
        return file + ": packet " + packetNumber;
    }
}
