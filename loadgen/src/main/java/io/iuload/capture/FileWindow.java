package io.iuload.capture;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.agrona.concurrent.UnsafeBuffer;

/** A window that slides over a file, so that a packet is read in place. It undoes gzip. */
final class FileWindow implements Closeable {
    private static final int WINDOW_OCTETS = 1 << 18;

    final UnsafeBuffer buffer = new UnsafeBuffer(new byte[WINDOW_OCTETS]);

    /** The next octet of the file is at this index of the buffer. */
    int position;

    private final InputStream in;
    private int end;
    private long storedOctets;
    private boolean gzipDamaged;

    FileWindow(InputStream source) throws IOException {
        PushbackInputStream counted = new PushbackInputStream(source, 2) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                storedOctets += Math.max(0, count);
                return count;
            }

            @Override
            public int available() {
                // A gzip stream looks for a further member only if this is not 0, and a pipe cannot be asked.
                return 1;
            }
        };
        byte[] start = source.readNBytes(2);
        counted.unread(start);
        in = isGzip(start) ? unzip(counted) : counted;
    }

    static boolean isGzip(byte[] start) {
        return start.length >= 2 && start[0] == 0x1F && start[1] == (byte) 0x8B;
    }

    private static InputStream unzip(InputStream zipped) throws IOException {
        try {
            return new GZIPInputStream(zipped, 1 << 16);
        } catch (EOFException | ZipException e) {
            return InputStream.nullInputStream();
        }
    }

    /** Makes that many octets follow {@link #position}, which may move. Returns false if the file ends first. */
    boolean ensureAvailable(int count) throws IOException {
        return end - position >= count || fill(count);
    }

    private boolean fill(int count) throws IOException {
        byte[] old = buffer.byteArray();
        byte[] window = count > old.length ? new byte[count] : old;
        System.arraycopy(old, position, window, 0, end - position);
        buffer.wrap(window);
        end -= position;
        position = 0;
        try {
            while (end < count && !gzipDamaged) {
                int read = in.read(window, end, window.length - end);
                if (read < 0) {
                    break;
                }
                end += read;
            }
        } catch (EOFException | ZipException e) {
            gzipDamaged = true;
        }
        return end >= count;
    }

    /** After {@link #ensureAvailable} has failed, returns whether the file ended in the middle of something. */
    boolean isCutShort() {
        return gzipDamaged || position < end;
    }

    /** Returns how much of the file has been read, counted before decompression. */
    long storedOctetsRead() {
        return storedOctets;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
