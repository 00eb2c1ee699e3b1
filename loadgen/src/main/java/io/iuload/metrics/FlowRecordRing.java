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
public final class FlowRecordRing {
    private static final int RING_BYTES = 1 << 23;
    private static final int IMSI_OFFSET = 0;
    private static final int START_OFFSET = 8;
    private static final int END_OFFSET = 16;
    private static final int WAITED_OFFSET = 24;
    private static final int SLOWEST_OFFSET = 32;
    private static final int FLOW_OFFSET = 40;
    private static final int PROCEDURE_OFFSET = 44;
    private static final int OUTCOME_OFFSET = 48;
    private static final int CAUSE_OFFSET = 52;
    private static final int RECORD_BYTES = CAUSE_OFFSET + Integer.BYTES;

    private final Catalog catalog;
    private final RingBuffer ring = new OneToOneRingBuffer(
            new UnsafeBuffer(ByteBuffer.allocateDirect(RING_BYTES + RingBufferDescriptor.TRAILER_LENGTH)));
    private final MutableDirectBuffer buffer = ring.buffer();
    private int at;

    FlowRecordRing(Catalog catalog) {
        this.catalog = catalog;
    }

    /**
     * Returns false if there is no room. Otherwise {@link #times}, {@link #slowest} and {@link #commit} must follow.
     */
    public boolean claim(int flow, long packedImsi) {
        at = ring.tryClaim(1, RECORD_BYTES);
        if (at >= 0) {
            buffer.putLong(at + IMSI_OFFSET, packedImsi);
            buffer.putInt(at + FLOW_OFFSET, flow);
        }
        return at >= 0;
    }

    /** The start and the end are by the worker's own clock. */
    public FlowRecordRing times(long startNanos, long endNanos, long waitedNanos) {
        buffer.putLong(at + START_OFFSET, startNanos);
        buffer.putLong(at + END_OFFSET, endNanos);
        buffer.putLong(at + WAITED_OFFSET, waitedNanos);
        return this;
    }

    /** A time of 0 says that no procedure was timed. */
    public FlowRecordRing slowest(int procedure, long nanos) {
        buffer.putLong(at + SLOWEST_OFFSET, nanos);
        buffer.putInt(at + PROCEDURE_OFFSET, procedure);
        return this;
    }

    public void commit(Count outcome, int cause) {
        buffer.putInt(at + OUTCOME_OFFSET, outcome.ordinal());
        buffer.putInt(at + CAUSE_OFFSET, cause);
        ring.commit(at);
    }

    void drain(long loadStartNanos, Consumer<FlowRecord> reader) {
        ring.read((type, in, offset, length) -> {
            long slowestNanos = in.getLong(offset + SLOWEST_OFFSET);
            int cause = in.getInt(offset + CAUSE_OFFSET);
            reader.accept(new FlowRecord(
                    catalog.flows().get(in.getInt(offset + FLOW_OFFSET)),
                    Evidence.imsiDigits(in.getLong(offset + IMSI_OFFSET)),
                    in.getLong(offset + START_OFFSET) - loadStartNanos,
                    in.getLong(offset + END_OFFSET) - loadStartNanos,
                    in.getLong(offset + WAITED_OFFSET),
                    slowestNanos == 0 ? "" : catalog.procedures().get(in.getInt(offset + PROCEDURE_OFFSET)),
                    slowestNanos,
                    Count.values()[in.getInt(offset + OUTCOME_OFFSET)].key(),
                    cause == 0 ? "" : catalog.causes().get(cause)));
        });
    }
}
