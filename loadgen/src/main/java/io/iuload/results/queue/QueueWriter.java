package io.iuload.results.queue;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.zip.CRC32C;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.core.time.SystemTimeProvider;
import net.openhft.chronicle.core.time.TimeProvider;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;
import net.openhft.chronicle.wire.Wire;
import net.openhft.chronicle.wire.WireType;

/** Appends to the Chronicle Queue of a run, one thread at a time. Each document is an entry and then its checksum. */
public final class QueueWriter implements AutoCloseable {
    static final String CHECKSUM = "crc32c";

    /** Chronicle's default would make an 80 MiB file of the shortest run. A document may take a quarter of this. */
    static final int BLOCK_SIZE = 1 << 23;

    /**
     * This much is left on the disk for the last entry and the summary. A mapped file learns of a full disk only by a
     * fault in the middle of a write.
     */
    private static final long DISK_RESERVE_BYTES = 1 << 20;

    static {
        // Chronicle would otherwise report its use to its makers.
        System.setProperty("chronicle.analytics.disable", "true");
        System.setProperty("chronicle.announcer.disable", "true");
    }

    private final Path path;
    private final LongSupplier freeBytes;
    private final Wire scratch = WireType.BINARY_LIGHT.apply(Bytes.allocateElasticOnHeap());
    private final ChronicleQueue queue;
    private final ExcerptAppender appender;

    private QueueWriter(RunDirectory directory, int blockSize) throws IOException {
        this(directory, directory.intervals().toFile()::getUsableSpace, SystemTimeProvider.INSTANCE, blockSize);
    }

    /** Opens the queue and writes its first entry, which names every phase and so can be far larger than any other. */
    public static QueueWriter begin(RunDirectory directory, Entry.Start start) throws IOException {
        Wire wire = WireType.BINARY_LIGHT.apply(Bytes.allocateElasticOnHeap());
        EntryCodec.write(wire, start);
        long length = wire.bytes().writePosition() + Byte.MAX_VALUE;
        if (length > QueueReader.MAX_DOCUMENT_BYTES) {
            throw new IOException("the names and thresholds of a profile's phases may take "
                    + (QueueReader.MAX_DOCUMENT_BYTES >> 20) + " MB at most");
        }
        QueueWriter log = new QueueWriter(directory, Math.max(BLOCK_SIZE, 8 * Integer.highestOneBit((int) length)));
        log.append(start);
        return log;
    }

    /** The clock decides when the queue rolls to a new file. */
    QueueWriter(RunDirectory directory, LongSupplier freeBytes, TimeProvider clock, int blockSize) throws IOException {
        this.freeBytes = freeBytes;
        path = directory.path();
        requireRoom(DISK_RESERVE_BYTES / 2);
        try {
            queue = SingleChronicleQueueBuilder.binary(directory.intervals())
                    .blockSize(blockSize)
                    .timeProvider(neverBack(clock))
                    .build();
        } catch (RuntimeException | InternalError e) {
            throw cannotWrite(e);
        }
        appender = queue.createAppender();
        // It is opened in the background, and then handed to the recorder.
        appender.singleThreadedCheckDisabled(true);
    }

    /** A clock that is set back past midnight would put later entries into an earlier file. */
    private static TimeProvider neverBack(TimeProvider clock) {
        AtomicLong latest = new AtomicLong();
        return () -> latest.accumulateAndGet(clock.currentTimeMillis(), Math::max);
    }

    /** Readers come through here too, so that the properties are set before Chronicle loads. */
    static Wire wire(byte[] document) {
        return WireType.BINARY_LIGHT.apply(Bytes.wrapForRead(document));
    }

    static int checksum(byte[] octets, int length) {
        CRC32C crc = new CRC32C();
        crc.update(octets, 0, length);
        return (int) crc.getValue();
    }

    public void append(Entry entry) throws IOException {
        scratch.clear();
        EntryCodec.write(scratch, entry);
        byte[] octets = scratch.bytes().toByteArray();
        requireRoom(entry instanceof Entry.End ? -DISK_RESERVE_BYTES / 2 : octets.length);
        try (DocumentContext document = appender.writingDocument()) {
            document.wire().bytes().write(octets);
            document.wire().write(CHECKSUM).int32(checksum(octets, octets.length));
        } catch (RuntimeException | InternalError e) {
            throw cannotWrite(e);
        }
    }

    private void requireRoom(long bytes) throws IOException {
        if (freeBytes.getAsLong() < DISK_RESERVE_BYTES + bytes) {
            throw new FileSystemException(path.toString(), null, "the disk is full");
        }
    }

    private IOException cannotWrite(Throwable error) {
        Throwable cause = error;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return new IOException(path + ": cannot write the queue: " + cause.getMessage(), error);
    }

    @Override
    public void close() {
        try (queue) {
            appender.close();
        }
    }
}
