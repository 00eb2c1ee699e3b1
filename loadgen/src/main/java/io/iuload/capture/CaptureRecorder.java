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
public final class CaptureRecorder implements AutoCloseable {
    private static final int RING_BYTES = 1 << 25;
    private static final int SENT = 1;
    private static final int RECEIVED = 2;
    private static final int LINK_OFFSET = Long.BYTES;
    private static final int HEADER_BYTES = LINK_OFFSET + Integer.BYTES;

    private final PcapWriter writer;
    private final NanoClock clock;
    private final long epochOffsetNanos;
    private final List<RingBuffer> rings = new ArrayList<>();
    private final AtomicLong droppedMessages = new AtomicLong();
    private final MessageHandler handler = this::write;
    private @Nullable IOException failure;
    private int linkCount;

    public CaptureRecorder(Path file, NanoClock clock) throws IOException {
        writer = new PcapWriter(file);
        this.clock = clock;
        epochOffsetNanos = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis()) - clock.nanoTime();
    }

    /** Makes taps for the links of one thread. */
    public Supplier<Tap> taps() {
        RingBuffer ring = new OneToOneRingBuffer(
                new UnsafeBuffer(ByteBuffer.allocateDirect(RING_BYTES + RingBufferDescriptor.TRAILER_LENGTH)));
        rings.add(ring);
        int thread = rings.size() - 1;
        int first = linkCount;
        return () -> {
            int link = linkCount++;
            writer.addLink(thread, link - first);
            return (sent, buffer, offset, length) -> offer(ring, link, sent, buffer, offset, length);
        };
    }

    private void offer(RingBuffer ring, int link, boolean sent, DirectBuffer buffer, int offset, int length) {
        int at = ring.tryClaim(sent ? SENT : RECEIVED, HEADER_BYTES + length);
        if (at < 0) {
            droppedMessages.incrementAndGet();
            return;
        }
        ring.buffer().putLong(at, clock.nanoTime());
        ring.buffer().putInt(at + LINK_OFFSET, link);
        ring.buffer().putBytes(at + HEADER_BYTES, buffer, offset, length);
        ring.commit(at);
    }

    /** Writes what the rings hold to the file, and returns the number of messages. Only one thread may call it. */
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
            long epochNanos = epochOffsetNanos + ring.getLong(at);
            writer.write(
                    epochNanos,
                    ring.getInt(at + LINK_OFFSET),
                    type == SENT,
                    ring,
                    at + HEADER_BYTES,
                    length - HEADER_BYTES);
        } catch (IOException e) {
            failure = e;
        }
    }

    /**
     * Returns how many messages were left out because the file could not keep up. The load never waits for the file.
     */
    public long droppedMessages() {
        return droppedMessages.get();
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
