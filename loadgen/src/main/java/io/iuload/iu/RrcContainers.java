package io.iuload.iu;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.iuload.ranap.StringView;
import java.nio.ByteBuffer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * What goes where an RRC container would, for want of a radio side. The first octet selects the extension alternative
 * of TS 25.331's container types, so a dissector reads no further. The last tells a simulated target what the UE does.
 */
public final class RrcContainers {
    /** The UE turns up at the target as soon as that has acknowledged. */
    public static final DirectBuffer UE_APPEARS = placeholder(0);

    /** It turns up when the source says so, or never. */
    public static final DirectBuffer UE_WAITS = placeholder(1);

    public static final DirectBuffer UE_APPEARS_FROM_GSM = placeholder(2);
    public static final DirectBuffer UE_WAITS_IN_GSM = placeholder(3);

    /** For the way back, where the last alternative is a spare one. */
    public static final DirectBuffer TO_SOURCE = new UnsafeBuffer(new byte[] {(byte) 0xE0});

    private static final int MAGIC = 0xC0697500;

    private RrcContainers() {}

    public static boolean waits(StringView container) {
        return (flags(container) & 1) != 0;
    }

    public static boolean isFromGsm(StringView container) {
        return (flags(container) & 2) != 0;
    }

    private static int flags(StringView container) {
        int word = container.length() == Integer.BYTES ? container.buffer().getInt(container.offset(), BIG_ENDIAN) : 0;
        return (word & ~3) == MAGIC ? word & 3 : 0;
    }

    private static DirectBuffer placeholder(int flags) {
        return new UnsafeBuffer(
                ByteBuffer.allocate(Integer.BYTES).putInt(MAGIC | flags).array());
    }
}
