package io.iuload.capture;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AsyncCaptureListenerTest {
    private static final class Log implements CaptureReader.Listener {
        private final List<List<Object>> events = new ArrayList<>();

        @Override
        public void onPdu(CapturedPdu pdu) {
            int last = pdu.octets().capacity() - 1;
            events.add(List.of(
                    pdu.place(),
                    pdu.epochNanos(),
                    pdu.isFromCaller(),
                    last,
                    pdu.octets().getByte(last)));
        }

        @Override
        public void onEnd(CapturedConnection connection, long nanos, boolean cut) {
            events.add(List.of(connection.isIuh(), nanos, cut));
        }
    }

    /** Enough to use each batch again, with a PDU that is longer than a batch. */
    private static void play(CaptureReader.Listener listener) {
        CapturedPdu pdu = new CapturedPdu();
        for (int i = 0; i < 30_000; i++) {
            byte[] octets = new byte[i == 7 ? 1 << 19 : 1 + i % 200];
            octets[octets.length - 1] = (byte) i;
            pdu.octets.wrap(octets);
            pdu.epochNanos = i;
            pdu.packetNumber = i;
            pdu.fromCaller = i % 3 == 0;
            listener.onPdu(pdu);
            listener.onEnd(new CapturedConnection(i % 5 == 0, false), i, i % 2 == 0);
        }
    }

    private static void playThroughHandover(CaptureReader.Listener listener) {
        try (AsyncCaptureListener handover = new AsyncCaptureListener(listener)) {
            play(handover);
            handover.finish();
        }
    }

    @Test
    void theListenerHearsTheSame() {
        Log direct = new Log();
        Log handed = new Log();
        play(direct);
        playThroughHandover(handed);
        assertEquals(direct.events, handed.events);
    }

    @Test
    void whatTheListenerThrowsReachesTheReader() {
        assertThrows(
                OutOfMemoryError.class,
                () -> playThroughHandover(pdu -> {
                    throw new OutOfMemoryError();
                }));
    }
}
