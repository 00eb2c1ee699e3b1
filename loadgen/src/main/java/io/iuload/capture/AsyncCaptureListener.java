package io.iuload.capture;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Lets a listener work on a thread of its own while the reader goes on. The listener gets the same events in the same
 * order. What it throws reaches the reader a few batches later.
 */
public final class AsyncCaptureListener implements CaptureReader.Listener, AutoCloseable {
    private static final int BATCH_EVENTS = 2048;
    private static final int BATCH_OCTETS = 1 << 16;
    private static final int MAX_PENDING_BATCHES = 64;

    /** This length marks an event that is the end of a connection, and no PDU. */
    private static final int END_OF_CONNECTION = -1;

    private final CaptureReader.Listener listener;
    private final ExecutorService executor = Executors.newSingleThreadExecutor(task -> new Thread(task, "listener"));
    private final Deque<Future<Batch>> pending = new ArrayDeque<>();
    private Batch batch = new Batch();

    public AsyncCaptureListener(CaptureReader.Listener listener) {
        this.listener = listener;
    }

    @Override
    public void onPdu(CapturedPdu pdu) {
        batch.addPdu(pdu);
        if (batch.isFull()) {
            submitBatch();
        }
    }

    @Override
    public void onEnd(CapturedConnection connection, long epochNanos, boolean cut) {
        batch.addEnd(connection, epochNanos, cut);
        if (batch.isFull()) {
            submitBatch();
        }
    }

    /** Returns when the listener has handled every event. */
    public void finish() {
        submitBatch();
        while (!pending.isEmpty()) {
            awaitOldestBatch();
        }
    }

    private void submitBatch() {
        Batch full = batch;
        pending.add(executor.submit(() -> full.deliver(listener)));
        batch = pending.size() < MAX_PENDING_BATCHES ? new Batch() : awaitOldestBatch();
    }

    private Batch awaitOldestBatch() {
        try {
            return pending.remove().get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IllegalStateException(e.getCause());
        }
    }

    @Override
    public void close() {
        executor.shutdownNow();
    }

    /** Holds events in one array for each field, so that few cache lines go from one core to the other. */
    private static final class Batch {
        private final @Nullable CapturedConnection[] connections = new CapturedConnection[BATCH_EVENTS];
        private final String[] files = new String[BATCH_EVENTS];
        private final long[] packetNumbers = new long[BATCH_EVENTS];
        private final long[] epochNanos = new long[BATCH_EVENTS];
        private final int[] lengths = new int[BATCH_EVENTS];

        private final boolean[] fromCaller = new boolean[BATCH_EVENTS];
        private final boolean[] cut = new boolean[BATCH_EVENTS];

        private byte[] octets = new byte[2 * BATCH_OCTETS];
        private int count;
        private int usedOctets;

        void addPdu(CapturedPdu pdu) {
            int length = pdu.octets.capacity();
            if (usedOctets + length > octets.length) {
                octets = Arrays.copyOf(octets, usedOctets + length);
            }
            pdu.octets.getBytes(0, octets, usedOctets, length);
            usedOctets += length;
            files[count] = pdu.file;
            packetNumbers[count] = pdu.packetNumber;
            fromCaller[count] = pdu.fromCaller;
            add(pdu.connection, pdu.epochNanos, length);
        }

        void addEnd(CapturedConnection connection, long nanos, boolean isCut) {
            cut[count] = isCut;
            add(connection, nanos, END_OF_CONNECTION);
        }

        private void add(@Nullable CapturedConnection connection, long nanos, int length) {
            connections[count] = connection;
            epochNanos[count] = nanos;

            lengths[count++] = length;
        }

        boolean isFull() {
            return count == BATCH_EVENTS || usedOctets >= BATCH_OCTETS;
        }

        /** Passes all events to the listener, and leaves the batch empty. */
        Batch deliver(CaptureReader.Listener listener) {
            CapturedPdu pdu = new CapturedPdu();
            for (int i = 0, at = 0; i < count; i++) {
                at += deliver(listener, i, at, pdu);
            }
            count = 0;
            usedOctets = 0;
            return this;
        }

        private int deliver(CaptureReader.Listener listener, int i, int at, CapturedPdu pdu) {
            CapturedConnection connection = connections[i];
            if (connection != null && lengths[i] == END_OF_CONNECTION) {
                listener.onEnd(connection, epochNanos[i], cut[i]);
                return 0;
            }
            pdu.octets.wrap(octets, at, lengths[i]);
            pdu.connection = connection;
            pdu.fromCaller = fromCaller[i];
            pdu.epochNanos = epochNanos[i];
            pdu.file = files[i];
            pdu.packetNumber = packetNumbers[i];
            listener.onPdu(pdu);
            return lengths[i];
        }
    }
}
