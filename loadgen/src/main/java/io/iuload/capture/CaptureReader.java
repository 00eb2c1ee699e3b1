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

    /** Hears of each PDU, and of the end of each connection. */
    public interface Listener {
        void onPdu(CapturedPdu pdu);

        /** It is cut if it was still open at the end of the capture. */
        default void onEnd(Connection connection, long nanos, boolean cut) {}
    }

    /** Hears now and then how far the reading has come. The total is 0 for a pipe. */
    public interface Progress {
        Progress NONE = (octets, total, pdus) -> {};

        void onProgress(long octets, long total, long pdus);
    }

    private record Waiting(Path path, long firstNanos) {}

    private final Findings findings = new Findings();
    private final Hop hop = new Hop();
    private final CapturedPdu pdu = new CapturedPdu();
    private final Slice packet = new Slice();
    private final PriorityQueue<PacketFile> reading =
            new PriorityQueue<>(Comparator.<PacketFile>comparingLong(file -> file.nanos));
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private final OpenConnections connections;
    private final Adaptations adaptations;
    private final Frames frames;
    private final Progress progress;
    private long total;
    private long finished;

    public CaptureReader(Listener listener, Progress progress) {
        this.progress = progress;
        connections = new OpenConnections(hop, findings, pdu, listener);
        adaptations = new Adaptations(hop, findings, connections);
        frames = new Frames(hop, findings, adaptations);
    }

    /** Whether it starts as a capture does, or is compressed and so may be one. It takes nothing from the stream. */
    public static boolean recognises(BufferedInputStream in) throws IOException {
        in.mark(Integer.BYTES);
        byte[] start = new byte[Integer.BYTES];
        // A short line that someone has typed must not wait for the next one. Only pcapng begins with a line feed.
        for (int i = 0, next = 0; i < start.length && next >= 0 && (i < 2 || next != '\n'); i++) {
            next = in.read();
            start[i] = (byte) next;
        }
        in.reset();
        return Octets.isGzip(start) || PacketFile.isMagic(ByteBuffer.wrap(start).getInt());
    }

    /** A file is opened only when its time comes, so that a ring buffer of thousands needs no more than one does. */
    public Findings read(List<Path> files) throws IOException {
        List<Waiting> found = new ArrayList<>();
        for (Path path : files) {
            if (Files.isRegularFile(path)) {
                total += Files.size(path);
                try (PacketFile file = open(path)) {
                    found.add(new Waiting(path, file.next() ? file.nanos : Long.MIN_VALUE));
                }
            } else {
                found.add(new Waiting(path, Long.MIN_VALUE));
            }
        }
        found.sort(Comparator.comparingLong(Waiting::firstNanos));
        waiting.addAll(found);
        return merge();
    }

    public Findings read(String name, InputStream in, long size) throws IOException {
        total = size;
        advance(PacketFile.open(name, in));
        return merge();
    }

    private static PacketFile open(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            throw new FileSystemException(path.toString(), null, "is a directory");
        }
        return PacketFile.open(path.toString(), Files.newInputStream(path));
    }

    private Findings merge() throws IOException {
        try {
            while (!reading.isEmpty() || !waiting.isEmpty()) {
                if (reading.isEmpty()
                        || (!waiting.isEmpty() && waiting.element().firstNanos() < reading.element().nanos)) {
                    advance(open(waiting.remove().path()));
                } else {
                    readOn(reading.remove());
                }
            }
        } finally {
            CloseHelper.quietCloseAll(reading);
        }
        frames.finish();
        adaptations.finish();
        connections.finish();
        return findings;
    }

    /** For as long as no other file has an earlier packet. */
    private void readOn(PacketFile file) throws IOException {
        long turnEnds = Math.min(
                reading.isEmpty() ? Long.MAX_VALUE : reading.element().nanos,
                waiting.isEmpty() ? Long.MAX_VALUE : waiting.element().firstNanos());
        boolean more;
        pdu.file = file.name;
        do {
            dissect(file);
            more = file.next();
        } while (more && file.nanos <= turnEnds);
        queue(file, more);
    }

    private void advance(PacketFile file) throws IOException {
        queue(file, file.next());
    }

    private void queue(PacketFile file, boolean hasPacket) throws IOException {
        if (hasPacket) {
            reading.add(file);
            return;
        }
        finished += file.in.position();
        file.close();
        if (file.damage != null) {
            findings.damage(String.format(
                    Locale.ROOT,
                    "%s %s after packet %,d; using what comes before",
                    file.name,
                    file.damage,
                    file.number));
        }
    }

    private void dissect(PacketFile file) {
        hop.nanos = file.nanos;
        pdu.packet = file.number;
        findings.firstNanos = Math.min(findings.firstNanos, file.nanos);
        findings.lastNanos = Math.max(findings.lastNanos, file.nanos);
        try {
            frames.read(file.linkType, packet.wrap(file.in.buffer.byteArray(), file.offset, file.length));
        } catch (Slice.Overrun e) {
            findings.lose("packets that are malformed or cut by the snapshot length");
        }
        if (++findings.packets % PACKETS_PER_REPORT == 0) {
            long octets = finished
                    + file.in.position()
                    + reading.stream().mapToLong(each -> each.in.position()).sum();
            progress.onProgress(octets, total, findings.pdus);
        }
    }
}
