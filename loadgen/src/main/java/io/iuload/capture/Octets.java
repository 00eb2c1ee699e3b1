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
final class Octets implements Closeable {
    private static final int WINDOW = 1 << 18;

    final UnsafeBuffer buffer = new UnsafeBuffer(new byte[WINDOW]);

    /** Where the next octet is in the buffer. */
    int at;

    private final InputStream in;
    private int end;
    private long stored;
    private boolean broken;

    Octets(InputStream source) throws IOException {
        PushbackInputStream counted = new PushbackInputStream(source, 2) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                stored += Math.max(0, count);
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

    /** Makes that many octets follow {@link #at}, which may move. Returns false if the file ends first. */
    boolean need(int count) throws IOException {
        return end - at >= count || fill(count);
    }

    private boolean fill(int count) throws IOException {
        byte[] old = buffer.byteArray();
        byte[] window = count > old.length ? new byte[count] : old;
        System.arraycopy(old, at, window, 0, end - at);
        buffer.wrap(window);
        end -= at;
        at = 0;
        try {
            while (end < count && !broken) {
                int read = in.read(window, end, window.length - end);
                if (read < 0) {
                    break;
                }
                end += read;
            }
        } catch (EOFException | ZipException e) {
            broken = true;
        }
        return end >= count;
    }

    /** After a {@link #need} that failed: whether the file ended inside something. */
    boolean isCutShort() {
        return broken || at < end;
    }

    /** How much of the file, as it is stored, has been read. */
    long position() {
        return stored;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
