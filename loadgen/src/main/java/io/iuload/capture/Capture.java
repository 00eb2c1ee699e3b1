package io.iuload.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.NanoClock;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * Carries messages from the workers to a pcap file, through one ring for each worker.
 *
 * <pre>
 * | time in nanoseconds | link | M3UA message |
 * </pre>
 */
public final class Capture implements AutoCloseable {
    private static final int RING_BYTES = 1 << 25;
    private static final int SENT = 1;
    private static final int RECEIVED = 2;
    private static final int LINK = Long.BYTES;
    private static final int HEADER = LINK + Integer.BYTES;

    private final PcapWriter writer;
    private final NanoClock clock;
    private final long epochOffset;
    private final List<RingBuffer> rings = new ArrayList<>();
    private final AtomicLong lost = new AtomicLong();
    private final MessageHandler handler = this::write;
    private @Nullable IOException failure;
    private int links;

    public Capture(Path file, NanoClock clock) throws IOException {
        writer = new PcapWriter(file);
        this.clock = clock;
        epochOffset = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis()) - clock.nanoTime();
    }

    /** Makes taps for the links of one thread. */
    public Supplier<Tap> taps() {
        RingBuffer ring = new OneToOneRingBuffer(
                new UnsafeBuffer(ByteBuffer.allocateDirect(RING_BYTES + RingBufferDescriptor.TRAILER_LENGTH)));
        rings.add(ring);
        int thread = rings.size() - 1;
        int first = links;
        return () -> {
            int link = links++;
            writer.addLink(thread, link - first);
            return (sent, buffer, offset, length) -> offer(ring, link, sent, buffer, offset, length);
        };
    }

    private void offer(RingBuffer ring, int link, boolean sent, DirectBuffer buffer, int offset, int length) {
        int at = ring.tryClaim(sent ? SENT : RECEIVED, HEADER + length);
        if (at < 0) {
            lost.incrementAndGet();
            return;
        }
        ring.buffer().putLong(at, clock.nanoTime());
        ring.buffer().putInt(at + LINK, link);
        ring.buffer().putBytes(at + HEADER, buffer, offset, length);
        ring.commit(at);
    }

    /** The recorder's side. */
    public int drain() {
        int count = 0;
        for (RingBuffer ring : rings) {
            count += ring.read(handler);
        }
        return count;
    }

    private void write(int type, MutableDirectBuffer ring, int at, int length) {
        if (failure != null) {
            return;
        }
        try {
            long time = epochOffset + ring.getLong(at);
            writer.write(time, ring.getInt(at + LINK), type == SENT, ring, at + HEADER, length - HEADER);
        } catch (IOException e) {
            failure = e;
        }
    }

    /** Messages left out because the file could not keep up. The load never waits for it. */
    public long lost() {
        return lost.get();
    }

    /** Throws what went wrong in writing, if anything did. */
    @Override
    public void close() throws IOException {
        try (writer) {
            while (drain() > 0) {
                Thread.onSpinWait();
            }
        }
        if (failure != null) {
            throw failure;
        }
    }
}
