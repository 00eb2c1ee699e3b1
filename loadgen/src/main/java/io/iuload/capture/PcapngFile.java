package io.iuload.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.agrona.BitUtil;

/** Reads the format of Wireshark, which has sections, each with its own byte order and interfaces. */
final class PcapngFile extends PacketFile {
    static final int SECTION = 0x0A0D0D0A;

    private static final int BYTE_ORDER = 0x1A2B3C4D;
    private static final int INTERFACE = 1;
    private static final int OBSOLETE_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;
    private static final int TIME_RESOLUTION = 9;
    private static final int TIME_OFFSET = 14;

    /** Each block has its type, and its length both before and after the body. */
    private static final int BLOCK_OVERHEAD = 12;

    private static final int PACKET_HEADER = 28;

    private static final int MAX_INTERFACES = 1 << 16;
    private static final long LAST_SECOND = 1L << 32;

    private record Interface(int linkType, long ticksPerSecond, long offsetSeconds) {
        long nanos(long ticks) {
            long part = Long.remainderUnsigned(ticks, ticksPerSecond);
            // A damaged time must not make later differences overflow.
            long seconds =
                    Math.max(0, Math.min(Long.divideUnsigned(ticks, ticksPerSecond) + offsetSeconds, LAST_SECOND));
            return seconds * NANOS_PER_SECOND
                    + Math.round((double) part * ((double) NANOS_PER_SECOND / (double) ticksPerSecond));
        }
    }

    private final List<Interface> interfaces = new ArrayList<>();

    PcapngFile(String name, FileWindow in) {
        super(name, in);
    }

    @Override
    boolean next() throws IOException {
        while (ensureAvailable(BLOCK_OVERHEAD)) {
            int type = int32(0);
            if (type == SECTION) {
                order = in.buffer.getInt(in.position + 8, BIG_ENDIAN) == BYTE_ORDER ? BIG_ENDIAN : LITTLE_ENDIAN;
                interfaces.clear();
            }
            int size = int32(4);
            if (size < BLOCK_OVERHEAD || size > MAX_RECORD_OCTETS || size % 4 != 0) {
                return stopAsDamaged();
            }
            if (!ensureAvailable(size)) {
                return false;
            }
            boolean packet = type == ENHANCED_PACKET || type == OBSOLETE_PACKET || type == SIMPLE_PACKET;
            if (int32(size - 4) != size || interfaces.size() > MAX_INTERFACES || (packet && !readPacket(type, size))) {
                return stopAsDamaged();
            }
            if (type == INTERFACE) {
                interfaces.add(readInterface(size));
            }
            in.position += size;
            if (packet) {
                packetNumber++;
                return true;
            }
        }
        return false;
    }

    private boolean readPacket(int type, int size) {
        int header = type == SIMPLE_PACKET ? BLOCK_OVERHEAD : PACKET_HEADER;
        int room = size - header - 4;
        long index = type == ENHANCED_PACKET ? uint32(8) : type == OBSOLETE_PACKET ? uint16(8) : 0;
        if (room < 0 || index >= interfaces.size()) {
            return false;
        }
        Interface source = interfaces.get((int) index);
        linkType = source.linkType();
        offset = in.position + header;
        if (type == SIMPLE_PACKET) {
            length = (int) Math.min(uint32(8), room);
            return true;
        }
        nanos = source.nanos(uint32(12) << 32 | uint32(16));
        length = int32(20);
        return length >= 0 && length <= room;
    }

    private Interface readInterface(int size) {
        long ticksPerSecond = 1_000_000;
        long offsetSeconds = 0;
        for (int at = 16; at + BLOCK_OVERHEAD <= size; at += 4 + BitUtil.align(uint16(at + 2), 4)) {
            if (uint16(at) == TIME_RESOLUTION) {
                int resolution = in.buffer.getByte(in.position + at + 4);
                ticksPerSecond = (long) Math.pow(resolution < 0 ? 2 : 10, resolution & 0x7F);
            } else if (uint16(at) == TIME_OFFSET) {
                offsetSeconds = in.buffer.getLong(in.position + at + 4, order);
            }
        }
        return new Interface(uint16(8), ticksPerSecond, offsetSeconds);
    }
}
