package io.iuload.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;

/** Gives the packets of one file in turn. The fields describe the current packet. */
abstract class PacketFile implements Closeable {
    static final long NANOS_PER_SECOND = 1_000_000_000;

    /** No packet or block is longer; a length above it shows a damaged file. */
    static final int MAX_RECORD_OCTETS = 1 << 24;

    final String name;
    final FileWindow in;
    long packetNumber;
    long nanos;
    int linkType;
    int offset;
    int length;

    /** Says why the file ended early, if it did. */
    @Nullable
    String damage;

    ByteOrder order = BIG_ENDIAN;

    PacketFile(String name, FileWindow in) {
        this.name = name;
        this.in = in;
    }

    static PacketFile open(String name, InputStream source) throws IOException {
        FileWindow in = new FileWindow(source);
        int magic = in.ensureAvailable(Integer.BYTES) ? in.buffer.getInt(in.position, BIG_ENDIAN) : 0;
        if (!isMagic(magic)) {
            in.close();
            throw new FileSystemException(name, null, "is not a capture in the pcap or pcapng format");
        }
        return magic == PcapngFile.SECTION ? new PcapngFile(name, in) : new PcapFile(name, in, magic);
    }

    static boolean isMagic(int magic) {
        return magic == PcapngFile.SECTION || PcapFile.isMagic(magic) || PcapFile.isMagic(Integer.reverseBytes(magic));
    }

    /** Moves to the next packet. Returns false at the end. */
    abstract boolean next() throws IOException;

    final int int32(int from) {
        return in.buffer.getInt(in.position + from, order);
    }

    final long uint32(int from) {
        return Integer.toUnsignedLong(int32(from));
    }

    final int uint16(int from) {
        return in.buffer.getChar(in.position + from, order);
    }

    final boolean ensureAvailable(int count) throws IOException {
        if (in.ensureAvailable(count)) {
            return true;
        }
        if (in.isCutShort()) {
            damage = "is truncated";
        }
        return false;
    }

    final boolean stopAsDamaged() {
        damage = "is damaged";
        return false;
    }

    @Override
    public final void close() throws IOException {
        in.close();
    }
}
