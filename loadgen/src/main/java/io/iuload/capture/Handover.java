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
 * Lets a listener work on a thread of its own while the reader goes on. It hears the same in the same order, and what it
 * throws reaches the reader a few batches later.
 */
public final class Handover implements CaptureReader.Listener, AutoCloseable {
    private static final int EVENTS = 2048;
    private static final int OCTETS = 1 << 16;
    private static final int BATCHES = 64;

    /** In place of a PDU's length. */
    private static final int END = -1;

    private final CaptureReader.Listener listener;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> new Thread(task, "listener"));
    private final Deque<Future<Batch>> handed = new ArrayDeque<>();
    private Batch batch = new Batch();

    public Handover(CaptureReader.Listener listener) {
        this.listener = listener;
    }

    @Override
    public void onPdu(CapturedPdu pdu) {
        batch.add(pdu);
        if (batch.isFull()) {
            hand();
        }
    }

    @Override
    public void onEnd(Connection connection, long nanos, boolean cut) {
        batch.add(connection, nanos, cut, END);
        if (batch.isFull()) {
            hand();
        }
    }

    /** Returns when the listener has heard everything. */
    public void finish() {
        hand();
        while (!handed.isEmpty()) {
            takeBack();
        }
    }

    private void hand() {
        Batch full = batch;
        handed.add(thread.submit(() -> full.tell(listener)));
        batch = handed.size() < BATCHES ? new Batch() : takeBack();
    }

    private Batch takeBack() {
        try {
            return handed.remove().get();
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
        thread.shutdownNow();
    }

    /** A column for each field, so that few cache lines go from one core to the other. */
    private static final class Batch {
        private final @Nullable Connection[] connections = new Connection[EVENTS];
        private final String[] files = new String[EVENTS];
        private final long[] packets = new long[EVENTS];
        private final long[] times = new long[EVENTS];
        private final int[] lengths = new int[EVENTS];

        /** Whether a PDU is from the caller, or an end is cut. */
        private final boolean[] flags = new boolean[EVENTS];

        private byte[] octets = new byte[2 * OCTETS];
        private int count;
        private int used;

        void add(CapturedPdu pdu) {
            int length = pdu.octets.capacity();
            if (used + length > octets.length) {
                octets = Arrays.copyOf(octets, used + length);
            }
            pdu.octets.getBytes(0, octets, used, length);
            used += length;
            files[count] = pdu.file;
            packets[count] = pdu.packet;
            add(pdu.connection, pdu.nanos, pdu.fromCaller, length);
        }

        void add(@Nullable Connection connection, long nanos, boolean flag, int length) {
            connections[count] = connection;
            times[count] = nanos;
            flags[count] = flag;
            lengths[count++] = length;
        }

        boolean isFull() {
            return count == EVENTS || used >= OCTETS;
        }

        /** Leaves it empty. */
        Batch tell(CaptureReader.Listener listener) {
            CapturedPdu pdu = new CapturedPdu();
            for (int i = 0, at = 0; i < count; i++) {
                at += tell(listener, i, at, pdu);
            }
            count = 0;
            used = 0;
            return this;
        }

        private int tell(CaptureReader.Listener listener, int i, int at, CapturedPdu pdu) {
            Connection connection = connections[i];
            if (connection != null && lengths[i] == END) {
                listener.onEnd(connection, times[i], flags[i]);
                return 0;
            }
            pdu.octets.wrap(octets, at, lengths[i]);
            pdu.connection = connection;
            pdu.fromCaller = flags[i];
            pdu.nanos = times[i];
            pdu.file = files[i];
            pdu.packet = packets[i];
            listener.onPdu(pdu);
            return lengths[i];
        }
    }
}
