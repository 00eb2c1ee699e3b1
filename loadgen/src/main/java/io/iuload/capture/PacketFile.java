package io.iuload.capture;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;

/** The packets of one file, in turn. The fields describe the current one. */
abstract class PacketFile implements Closeable {
    static final long SECOND = 1_000_000_000;

    /** No packet or block is longer; a length above it shows a damaged file. */
    static final int MAX_RECORD = 1 << 24;

    final String name;
    final Octets in;
    long number;
    long nanos;
    int linkType;
    int offset;
    int length;

    /** Why the file ended early. */
    @Nullable
    String damage;

    ByteOrder order = BIG_ENDIAN;

    PacketFile(String name, Octets in) {
        this.name = name;
        this.in = in;
    }

    static PacketFile open(String name, InputStream source) throws IOException {
        Octets in = new Octets(source);
        int magic = in.need(Integer.BYTES) ? in.buffer.getInt(in.at, BIG_ENDIAN) : 0;
        if (!isMagic(magic)) {
            in.close();
            throw new FileSystemException(name, null, "is not a capture in the pcap or pcapng format");
        }
        return magic == PcapngFile.SECTION ? new PcapngFile(name, in) : new PcapFile(name, in, magic);
    }

    static boolean isMagic(int magic) {
        return magic == PcapngFile.SECTION || PcapFile.isMagic(magic) || PcapFile.isMagic(Integer.reverseBytes(magic));
    }

    /** Returns false at the end. */
    abstract boolean next() throws IOException;

    final int int32(int from) {
        return in.buffer.getInt(in.at + from, order);
    }

    final long uint32(int from) {
        return Integer.toUnsignedLong(int32(from));
    }

    final int uint16(int from) {
        return in.buffer.getChar(in.at + from, order);
    }

    final boolean need(int count) throws IOException {
        if (in.need(count)) {
            return true;
        }
        if (in.isCutShort()) {
            damage = "is truncated";
        }
        return false;
    }

    final boolean damaged() {
        damage = "is damaged";
        return false;
    }

    @Override
    public final void close() throws IOException {
        in.close();
    }
}
