package io.iuload.capture;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import org.agrona.CloseHelper;

/**
 * Finds the RANAP PDUs in captures. Several files are read as one, in the order of time. Memory follows the open
 * connections, not the size of the files.
 */
public final class CaptureReader {

    private static final int PACKETS_PER_REPORT = 1 << 14;

    /** Receives each PDU, and the end of each connection. */
    public interface Listener {
        void onPdu(CapturedPdu pdu);

        /** Tells that a connection has ended. It is {@code cut} if it was still open at the end of the capture. */
        default void onEnd(CapturedConnection connection, long epochNanos, boolean cut) {}
    }

    /** Is told from time to time how far the reading has come. The total is 0 for a pipe. */
    public interface Progress {
        Progress NONE = (octets, total, pdus) -> {};

        void onProgress(long octets, long total, long pdus);
    }

    private record UnopenedFile(Path path, long firstNanos) {}

    private final CaptureSummary summary = new CaptureSummary();
    private final PacketEndpoints endpoints = new PacketEndpoints();
    private final CapturedPdu pdu = new CapturedPdu();
    private final Slice packet = new Slice();
    private final PriorityQueue<PacketFile> openFiles =
            new PriorityQueue<>(Comparator.<PacketFile>comparingLong(file -> file.nanos));
    private final Deque<UnopenedFile> unopened = new ArrayDeque<>();
    private final OpenConnections connections;
    private final AdaptationLayers adaptationLayers;
    private final FrameReader frames;
    private final Progress progress;
    private long totalOctets;
    private long closedFileOctets;

    public CaptureReader(Listener listener, Progress progress) {
        this.progress = progress;
        connections = new OpenConnections(endpoints, summary, pdu, listener);
        adaptationLayers = new AdaptationLayers(endpoints, summary, connections);
        frames = new FrameReader(endpoints, summary, adaptationLayers);
    }

    /** Returns whether the stream starts as a capture does, or is compressed and so may be one. It consumes nothing. */
    public static boolean recognises(BufferedInputStream in) throws IOException {
        in.mark(Integer.BYTES);
        byte[] start = new byte[Integer.BYTES];
        // A short line that someone has typed must not wait for the next one. Only pcapng begins with a line feed.
        for (int i = 0, next = 0; i < start.length && next >= 0 && (i < 2 || next != '\n'); i++) {
            next = in.read();
            start[i] = (byte) next;
        }
        in.reset();
        return FileWindow.isGzip(start)
                || PacketFile.isMagic(ByteBuffer.wrap(start).getInt());
    }

    /** A file is opened only when its time comes, so that a ring buffer of thousands needs no more than one does. */
    public CaptureSummary read(List<Path> files) throws IOException {
        List<UnopenedFile> found = new ArrayList<>();
        for (Path path : files) {
            if (Files.isRegularFile(path)) {
                totalOctets += Files.size(path);
                try (PacketFile file = open(path)) {
                    found.add(new UnopenedFile(path, file.next() ? file.nanos : Long.MIN_VALUE));
                }
            } else {
                found.add(new UnopenedFile(path, Long.MIN_VALUE));
            }
        }
        found.sort(Comparator.comparingLong(UnopenedFile::firstNanos));
        unopened.addAll(found);
        return merge();
    }

    public CaptureSummary read(String name, InputStream in, long size) throws IOException {
        totalOctets = size;
        startReading(PacketFile.open(name, in));
        return merge();
    }

    private static PacketFile open(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            throw new FileSystemException(path.toString(), null, "is a directory");
        }
        return PacketFile.open(path.toString(), Files.newInputStream(path));
    }

    private CaptureSummary merge() throws IOException {
        try {
            while (!openFiles.isEmpty() || !unopened.isEmpty()) {
                if (openFiles.isEmpty()
                        || (!unopened.isEmpty() && unopened.element().firstNanos() < openFiles.element().nanos)) {
                    startReading(open(unopened.remove().path()));
                } else {
                    readWhileEarliest(openFiles.remove());
                }
            }
        } finally {
            CloseHelper.quietCloseAll(openFiles);
        }
        frames.finish();
        adaptationLayers.finish();
        connections.finish();
        return summary;
    }

    /** Reads this file for as long as no other file has an earlier packet. */
    private void readWhileEarliest(PacketFile file) throws IOException {
        long untilNanos = Math.min(
                openFiles.isEmpty() ? Long.MAX_VALUE : openFiles.element().nanos,
                unopened.isEmpty() ? Long.MAX_VALUE : unopened.element().firstNanos());
        boolean more;
        pdu.file = file.name;
        do {
            dissect(file);
            more = file.next();
        } while (more && file.nanos <= untilNanos);
        requeueOrClose(file, more);
    }

    private void startReading(PacketFile file) throws IOException {
        requeueOrClose(file, file.next());
    }

    private void requeueOrClose(PacketFile file, boolean hasPacket) throws IOException {
        if (hasPacket) {
            openFiles.add(file);
            return;
        }
        closedFileOctets += file.in.storedOctetsRead();
        file.close();
        if (file.damage != null) {
            summary.addDamageWarning(String.format(
                    Locale.ROOT,
                    "%s %s after packet %,d; using what comes before",
                    file.name,
                    file.damage,
                    file.packetNumber));
        }
    }

    private void dissect(PacketFile file) {
        endpoints.nanos = file.nanos;
        pdu.packetNumber = file.packetNumber;
        summary.firstNanos = Math.min(summary.firstNanos, file.nanos);
        summary.lastNanos = Math.max(summary.lastNanos, file.nanos);
        try {
            frames.read(file.linkType, packet.wrap(file.in.buffer.byteArray(), file.offset, file.length));
        } catch (Slice.Overrun e) {
            summary.countUnreadable("packets that are malformed or cut by the snapshot length");
        }
        if (++summary.packets % PACKETS_PER_REPORT == 0) {
            long octets = closedFileOctets
                    + file.in.storedOctetsRead()
                    + openFiles.stream()
                            .mapToLong(each -> each.in.storedOctetsRead())
                            .sum();
            progress.onProgress(octets, totalOctets, summary.pdus);
        }
    }
}
