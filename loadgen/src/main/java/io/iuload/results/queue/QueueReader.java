package io.iuload.results.queue;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import net.openhft.chronicle.wire.Wire;
import org.jspecify.annotations.Nullable;

/**
 * Reads a run's queue up to its end, or up to the first damage, and changes nothing. It walks the documents itself,
 * because Chronicle's tailer maps whole blocks and so gives nothing of a file that was cut short.
 *
 * <pre>
 * | not complete: 1 | metadata: 1 | length: 30 | document | padding to 4 octets |
 * </pre>
 */
public final class QueueReader implements AutoCloseable {
    private static final int END_OF_FILE = 0xC0000000;
    private static final int METADATA = 0x40000000;
    static final int MAX_DOCUMENT_BYTES = 1 << 24;

    /** The reader looks this far past what seems to be the end, for documents that follow a wiped part of the file. */
    private static final int LOOK_AHEAD_BYTES = 1 << 20;

    private final Deque<Path> files;
    private final Deque<Entry> decoded = new ArrayDeque<>();
    private Path path;
    private FileChannel file;
    private long position;
    private boolean checksummed;
    private boolean ended;
    private String damage = "";

    public QueueReader(RunDirectory directory) throws IOException {
        files = new ArrayDeque<>(directory.queueFiles());
        path = files.remove();
        file = FileChannel.open(path);
    }

    /** Returns null at the end. */
    public @Nullable Entry next() throws IOException {
        while (decoded.isEmpty() && !ended) {
            readDocument();
        }
        return decoded.poll();
    }

    /** Says why the reading stopped short. It is empty if it did not. */
    public String damage() {
        return damage;
    }

    private void readDocument() throws IOException {
        ByteBuffer word = read(position, new byte[Integer.BYTES]);
        if (word.limit() < Integer.BYTES) {
            stop("the file is cut short");
            return;
        }
        int header = word.getInt();
        int length = header & ~END_OF_FILE;
        if (header == 0 && isFollowedByData()) {
            // A live run has just written it, or else it was wiped.
            if (read(position, new byte[Integer.BYTES]).getInt() == 0) {
                stop("a part of the file is blank");
            }
        } else if (header == 0 || header == END_OF_FILE) {
            nextFile();
        } else if (length > MAX_DOCUMENT_BYTES || (header < 0 && !files.isEmpty())) {
            stop("a document has no valid length");
        } else if (header < 0) {
            // It is being written, or was when the run was killed.
            ended = true;
        } else {
            if ((header & METADATA) == 0) {
                decode(length);
            }
            position += Integer.BYTES + ((length + 3) & ~3);
        }
    }

    private void decode(int length) throws IOException {
        byte[] document = new byte[length];
        if (read(position + Integer.BYTES, document).limit() < length) {
            stop("the file is cut short");
            return;
        }
        try {
            if (isIntact(document)) {
                EntryCodec.read(QueueWriter.wire(document), decoded::add);
            } else {
                stop("a document does not match its checksum");
            }
        } catch (UnsupportedOperationException e) {
            throw new FileSystemException(path.toString(), null, e.getMessage());
        } catch (RuntimeException e) {
            stop("a document cannot be decoded");
        }
    }

    /** Older runs have no checksums, but a run has them on all its documents or on none. */
    private boolean isIntact(byte[] document) {
        Wire wire = QueueWriter.wire(document);
        try {
            wire.read().skipValue();
            int length = (int) wire.bytes().readPosition();
            if (!checksummed && !wire.hasMore()) {
                return true;
            }
            checksummed = true;
            return wire.read(QueueWriter.CHECKSUM).int32() == QueueWriter.checksum(document, length);
        } catch (RuntimeException e) {
            return false;
        }
    }

    private boolean isFollowedByData() throws IOException {
        ByteBuffer rest = read(position, new byte[LOOK_AHEAD_BYTES]);
        return rest.mismatch(ByteBuffer.allocate(rest.limit())) >= 0;
    }

    private void nextFile() throws IOException {
        ended = files.isEmpty();
        if (!ended) {
            file.close();
            path = files.remove();
            file = FileChannel.open(path);
            position = 0;
        }
    }

    private void stop(String cause) {
        damage = "the queue is damaged at byte " + position + " of " + path.getFileName() + ": " + cause;
        ended = true;
    }

    /** Reads less than is asked for only at the end of the file. */
    private ByteBuffer read(long from, byte[] into) throws IOException {
        ByteBuffer buffer = ByteBuffer.wrap(into).order(LITTLE_ENDIAN);
        for (int read = 0; read >= 0 && buffer.hasRemaining(); ) {
            read = file.read(buffer, from + buffer.position());
        }
        return buffer.flip();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
