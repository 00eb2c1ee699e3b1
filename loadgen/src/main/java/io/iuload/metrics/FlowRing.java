package io.iuload.metrics;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/**
 * Carries a record of each flow from its worker to the recorder. The worker never waits for room.
 *
 * <pre>
 * | IMSI | start | end | waited | slowest | flow | slowest procedure | outcome | cause |
 * </pre>
 */
public final class FlowRing {
    private static final int RING_BYTES = 1 << 23;
    private static final int INTS = 5 * Long.BYTES;
    private static final int RECORD_BYTES = INTS + 4 * Integer.BYTES;

    private final Catalog catalog;
    private final RingBuffer ring = new OneToOneRingBuffer(
            new UnsafeBuffer(ByteBuffer.allocateDirect(RING_BYTES + RingBufferDescriptor.TRAILER_LENGTH)));
    private final MutableDirectBuffer buffer = ring.buffer();
    private int at;

    FlowRing(Catalog catalog) {
        this.catalog = catalog;
    }

    /**
     * Returns false if there is no room. Otherwise {@link #times}, {@link #slowestNanos} and {@link #commit} must follow.
     */
    public boolean claim(int flow, long packedImsi) {
        at = ring.tryClaim(1, RECORD_BYTES);
        if (at >= 0) {
            buffer.putLong(at, packedImsi);
            buffer.putInt(at + INTS, flow);
        }
        return at >= 0;
    }

    /** The start and the end are by the worker's own clock. */
    public FlowRing times(long startNanos, long endNanos, long waitedNanos) {
        buffer.putLong(at + 8, startNanos);
        buffer.putLong(at + 16, endNanos);
        buffer.putLong(at + 24, waitedNanos);
        return this;
    }

    /** A time of 0 says that no procedure was timed. */
    public FlowRing slowest(int procedure, long nanos) {
        buffer.putLong(at + 32, nanos);
        buffer.putInt(at + INTS + 4, procedure);
        return this;
    }

    public void commit(Count outcome, int cause) {
        buffer.putInt(at + INTS + 8, outcome.ordinal());
        buffer.putInt(at + INTS + 12, cause);
        ring.commit(at);
    }

    void drain(long loadStartNanos, Consumer<FlowRecord> reader) {
        ring.read((type, in, offset, length) -> {
            long slowestNanos = in.getLong(offset + 32);
            int cause = in.getInt(offset + INTS + 12);
            reader.accept(new FlowRecord(
                    catalog.flows().get(in.getInt(offset + INTS)),
                    Evidence.imsiDigits(in.getLong(offset)),
                    in.getLong(offset + 8) - loadStartNanos,
                    in.getLong(offset + 16) - loadStartNanos,
                    in.getLong(offset + 24),
                    slowestNanos == 0 ? "" : catalog.procedures().get(in.getInt(offset + INTS + 4)),
                    slowestNanos,
                    Count.values()[in.getInt(offset + INTS + 8)].key(),
                    cause == 0 ? "" : catalog.causes().get(cause)));
        });
    }
}
