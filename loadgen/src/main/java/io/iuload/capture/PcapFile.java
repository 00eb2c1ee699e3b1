package io.iuload.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;

/** Reads the classic format of libpcap. */
final class PcapFile extends PacketFile {
    private static final int MICROSECONDS = 0xA1B2C3D4;
    private static final int NANOSECONDS = 0xA1B23C4D;

    /** Some old Linux distributions wrote this format, which has eight more octets before each packet. */
    private static final int MODIFIED = 0xA1B2CD34;

    private static final int FILE_HEADER = 24;

    private final int recordHeaderOctets;
    private final int nanosPerTick;

    PcapFile(String name, FileWindow in, int magic) throws IOException {
        super(name, in);
        order = isMagic(magic) ? BIG_ENDIAN : LITTLE_ENDIAN;
        recordHeaderOctets = int32(0) == MODIFIED ? 24 : 16;
        nanosPerTick = int32(0) == NANOSECONDS ? 1 : 1000;
        if (ensureAvailable(FILE_HEADER)) {
            linkType = int32(20) & 0xFFFF;
            in.position += FILE_HEADER;
        }
    }

    static boolean isMagic(int magic) {
        return magic == MICROSECONDS || magic == NANOSECONDS || magic == MODIFIED;
    }

    @Override
    boolean next() throws IOException {
        if (damage != null || !ensureAvailable(recordHeaderOctets)) {
            return false;
        }
        length = int32(8);
        // Zeros are what a crash leaves at the end of a file.
        if (length < 0 || length > MAX_RECORD_OCTETS || (length | int32(0) | int32(12)) == 0) {
            return stopAsDamaged();
        }
        if (!ensureAvailable(recordHeaderOctets + length)) {
            return false;
        }
        nanos = uint32(0) * NANOS_PER_SECOND + uint32(4) * nanosPerTick;
        offset = in.position + recordHeaderOctets;
        in.position = offset + length;
        packetNumber++;
        return true;
    }
}
